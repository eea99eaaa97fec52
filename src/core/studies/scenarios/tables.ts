/** The tables that compare scenarios. With `asDifferences`, each scenario is shown less the first. */
import { plainColumns, type Cell, type Column, type Table } from '../../base/tables.ts';
import { describeStep, isUnderADay } from '../../base/time.ts';
import { capitalised, formatPowerOfTen, listInWords, plural, type Quantity } from '../../base/units.ts';
import { describeBounds, VARIABLES } from '../../engine/model.ts';
import { BAND_PERCENTILE, scoreCell, toneOfChange, type Ledger, type LedgerRow } from '../../engine/runs.ts';
import type { ScenarioReport } from './report.ts';
import { listSources } from './sources.ts';

export function coverDifferentDates(reports: readonly ScenarioReport[]): boolean {
  return new Set(reports.map(({ period }) => describeBounds(period))).size > 1;
}

/** Each scenario's step, where they differ. */
export function describeDifferentSteps(runs: readonly Pick<ScenarioReport, 'scenario' | 'step'>[]): string | undefined {
  const known = runs.flatMap(({ scenario, step }) => (step ? { scenario, step: describeStep(step) } : []));
  if (new Set(known.map(({ step }) => step)).size < 2) return undefined;
  const each = listInWords(known.map(({ scenario, step }) => `“${scenario}” every ${step}`));
  return `The scenarios run at different steps: ${each}. A longer step evens out peaks and short shortfalls.`;
}

/** Each scenario, and then the recorded operation of each period that has any. */
function scoreColumns(reports: readonly ScenarioReport[]): { label: string; scores: ScenarioReport['objectives'] }[] {
  const periods = new Map(reports.map((report) => [report.period.name, report]));
  const records = [...periods.values()].filter(({ objectives }) =>
    objectives.some(({ recorded }) => !Number.isNaN(recorded)),
  );
  return [
    ...reports.map(({ scenario, objectives }) => ({ label: scenario, scores: objectives })),
    ...records.map(({ period, objectives }) => ({
      label: periods.size > 1 ? `Recorded, ${period.name}` : 'Recorded operation',
      scores: objectives.map((score) => ({ ...score, value: score.recorded, low: undefined, high: undefined })),
    })),
  ];
}

export function objectivesTable(reports: readonly ScenarioReport[], asDifferences = false): Table {
  const columns = scoreColumns(reports);
  const objectives = new Map(
    columns.flatMap(({ scores }) => scores.map((score) => [`${score.id} ${score.quantity}`, score])),
  );
  const rows = [...objectives.values()].map(({ id, name, quantity, direction }) => {
    const scores = columns.map((column) => column.scores.find((each) => each.id === id && each.quantity === quantity));
    const cells = scores.map((score, at): Cell => {
      if (!score || !asDifferences || at === 0) return score && scoreCell(score);
      const change = score.value - (scores[0]?.value ?? NaN);
      const tone = toneOfChange(change, score.value, direction);
      return { value: change, quantity, signed: true, tone, note: tone && (tone === 'good' ? 'better' : 'worse') };
    });
    return [{ value: name, quantity, note: direction === 'maximise' ? '↑' : '↓' }, ...cells];
  });
  const notes = [
    '↑ higher is better, ↓ lower is better.',
    coverDifferentDates(reports) &&
      'The scenarios cover different dates: the weather differs, and a longer period has greater extremes.',
    describeDifferentSteps(reports),
    reports.some(({ memberCount }) => memberCount > 1) &&
      `An ensemble shows its mean, and its members’ ${BAND_PERCENTILE}th to ${100 - BAND_PERCENTILE}th percentile.`,
  ];
  return {
    name: 'Objectives by scenario',
    columns: plainColumns('Objective', ...columns.map(({ label }) => label)),
    rows,
    note: notes.filter(Boolean).join(' '),
  };
}

export function recipesTable(reports: readonly ScenarioReport[]): Table {
  const hasSteps =
    describeDifferentSteps(reports) !== undefined || reports.some(({ step }) => step && isUnderADay(step));
  return {
    name: 'What produced each result',
    columns: plainColumns(
      'Scenario',
      'Made from',
      'From',
      'To',
      ...(hasSteps ? ['Step'] : []),
      'Members',
      'Balance error',
    ),
    rows: reports.map(({ scenario, recipe, period, step, memberCount, balanceError }) => [
      scenario,
      recipe,
      [period.start, period.startTime].join(' ').trim(),
      [period.end, period.endTime].join(' ').trim(),
      ...(hasSteps ? [step && describeStep(step)] : []),
      memberCount,
      formatPowerOfTen(balanceError),
    ]),
  };
}

export function sourcesTable(reports: readonly ScenarioReport[]): Table {
  return {
    name: 'The series that they read',
    columns: plainColumns('Series', 'Source', 'Filled in'),
    rows: listSources(reports).map(({ name, source, uses }) => {
      const filled = uses.flatMap(({ filledDays, period }) =>
        filledDays ? `${plural(filledDays, 'day')} of “${period}”` : [],
      );
      return [name, source, listInWords([...new Set(filled)]) || undefined];
    }),
  };
}

const RULE_MEASURES = [
  {
    name: 'Days on which a rule was not kept',
    inHours: 'Hours in which a rule was not kept',
    key: 'daysMissed',
    quantity: 'days',
  },
  {
    name: 'Of those, days lost to a higher rule',
    inHours: 'Of those, hours lost to a higher rule',
    key: 'daysOverruled',
    quantity: 'days',
  },
  { name: 'The volume by which it was missed', key: 'volumeMissed', quantity: 'volume' },
  { name: 'Share of the time that each rule or limit governs', key: 'share', quantity: 'fraction' },
] as const;

export function keepEveryRule(reports: readonly ScenarioReport[]): boolean {
  return !reports.some(({ rules }) => rules.some(({ daysMissed }) => daysMissed > 0));
}

/** Those that have any rows. */
export function ruleTables(reports: readonly ScenarioReport[], asDifferences = false): Table[] {
  const byScenario = reports.map(
    ({ rules }) => new Map(rules.map((rule) => [JSON.stringify([rule.reservoir, rule.ruleId ?? [rule.name]]), rule])),
  );
  const rules = [...new Map(byScenario.flatMap((own) => [...own]))];
  const isTimed = reports.some(({ step }) => step && isUnderADay(step));
  return RULE_MEASURES.flatMap((measure) => {
    const { key, quantity } = measure;
    const inHours = isTimed && 'inHours' in measure;
    const name = inHours ? measure.inHours : measure.name;
    const rows = rules.flatMap(([id, rule]) => {
      const values = byScenario.map((own) => own.get(id)?.[key]).map((each) => (Number.isNaN(each) ? undefined : each));
      if (!values.some(Boolean) && !(key === 'share' && rule.ruleId !== undefined)) return [];
      const cells = values.map((value, at): Cell =>
        value === undefined || !asDifferences || at === 0 ? value : { value: value - (values[0] ?? 0), signed: true },
      );
      // A policy that an earlier release saved may hold the rule under a former name.
      const names = new Set(byScenario.flatMap((own) => own.get(id)?.name ?? []));
      return [[rule.reservoir, [...names].join(' / '), ...cells]];
    });
    const scenarios = reports.map(({ scenario }): Column => ({ label: scenario, quantity, inHours, digits: 3 }));
    return rows.length > 0 ? { name, columns: [...plainColumns('Reservoir', 'Rule'), ...scenarios], rows } : [];
  });
}

interface BalanceTerm {
  readonly label: string;
  readonly quantity: Quantity;
  read(row: LedgerRow): number;
}

/** The terms of a water balance that this ledger has, and its energy. */
export function balanceTerms(ledger: Ledger): BalanceTerm[] {
  const all: BalanceTerm[] = [
    { label: 'Storage at the start', quantity: 'volume', read: (row) => row.startStorage },
    ...ledger.terms.map((term, at): BalanceTerm => ({
      label: capitalised(VARIABLES[term].label),
      quantity: 'volume',
      read: (row) => row.volumes[at],
    })),
    { label: 'Storage at the end', quantity: 'volume', read: (row) => row.endStorage },
    { label: 'Energy', quantity: 'energy', read: (row) => row.energy },
  ];
  return all.filter(({ read }) => ledger.months.some((row) => !Number.isNaN(read(row))));
}
