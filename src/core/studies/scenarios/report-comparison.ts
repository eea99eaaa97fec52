import { describeProblem, InputError } from '../../base/errors.ts';
import type { AnySeries, Series } from '../../base/series.ts';
import {
  capitalised,
  formatNumber,
  formatPowerOfTen,
  formatShown,
  listInWords,
  withUnit,
  type Quantity,
  type UnitSystem,
} from '../../base/units.ts';
import {
  choose,
  ofKind,
  resolveScenario,
  variableOf,
  VARIABLES,
  type Model,
  type Variable,
} from '../../engine/model.ts';
import {
  BAND_PERCENTILE,
  detailRun,
  EXCEEDANCES,
  groupLedger,
  simulate,
  SYNTHETIC_OPENING,
  traceOf,
  warningsOfScenarios,
  type Attempt,
  type RunDetail,
} from '../../engine/runs.ts';
import { page, sectionOf, type ReportSection, type SectionChart } from '../../exchange/reports.ts';
import { reportScenario, type ScenarioReport } from './report.ts';
import { listSources } from './sources.ts';

export interface ComparedScenario {
  readonly report: ScenarioReport;
  readonly system: RunDetail;
  /** By reservoir; of an ensemble, the median. */
  readonly levels: ReadonlyMap<string, Float64Array>;
}

/** Runs afresh, so that a report never shows a result that is out of date. */
export function runForComparison(base: Model, stored: readonly AnySeries[], scenario: string): ComparedScenario {
  function succeeded<Result extends object>(attempt: Attempt<Result>): Result {
    if (!('problems' in attempt)) return attempt;
    throw new InputError(
      `The scenario “${scenario}” cannot run. ${attempt.problems.slice(0, 3).map(describeProblem).join(' ')}`,
    );
  }
  const report = succeeded(reportScenario(base, stored, scenario));
  const { model, series, period } = resolveScenario(base, stored, choose(base.scenarios, scenario, 'scenario'));
  const names = ofKind(model.elements, 'reservoir').map(({ name }) => name);
  const { runs } = simulate(
    model,
    series,
    names.map((name) => variableOf(name, 'level')),
    { period },
  );
  const levels = new Map(names.map((name, index) => [name, traceOf(runs.map(({ found }) => found[index])).values]));
  return { report, system: succeeded(detailRun(base, stored, { scenario })), levels };
}

const ABSENT = '–';
const namesOf = (all: readonly ComparedScenario[]): string[] => all.map(({ report }) => report.scenario);

function shown(value: number | undefined, quantity: Quantity, units: UnitSystem): string {
  return value === undefined || Number.isNaN(value) ? ABSENT : formatShown(value, quantity, units);
}

function scenariosSection(reports: readonly ScenarioReport[]): ReportSection {
  const synthetic = [
    ...new Set(reports.flatMap(({ series }) => series.filter((each) => each.synthetic).map(({ name }) => name))),
  ];
  const notices = [
    synthetic.length > 0 && `These results rest on synthetic series, not on a record: ${listInWords(synthetic)}.`,
    new Set(reports.map(({ period }) => period.start + period.end)).size > 1 &&
      'The scenarios cover different dates, so the weather differs too.',
    ...warningsOfScenarios(reports).filter(
      (line) => synthetic.length === 0 || !line.includes(`. ${SYNTHETIC_OPENING}`),
    ),
  ];
  const rows = reports.map(({ scenario, recipe, period, memberCount, balanceError }) => [
    scenario,
    recipe,
    period.start,
    period.end,
    String(memberCount),
    formatPowerOfTen(balanceError),
  ]);
  return {
    title: 'Scenarios',
    notices: notices.filter((text) => text !== false),
    tables: [{ headings: ['Scenario', 'Made from', 'From', 'To', 'Members', 'Balance error'], rows, words: true }],
  };
}

function objectivesSection(reports: readonly ScenarioReport[], units: UnitSystem): ReportSection {
  const keyOf = ({ id, quantity }: ScenarioReport['objectives'][number]): string => `${id} ${quantity}`;
  const objectives = [...new Map(reports.flatMap((report) => report.objectives.map((score) => [keyOf(score), score])))];
  if (objectives.length === 0) return { title: 'Objectives', paragraphs: ['The project has no objectives.'] };
  const records = [...new Map(reports.map((report) => [report.period.name, report])).values()].filter((report) =>
    report.objectives.some(({ recorded }) => !Number.isNaN(recorded)),
  );
  const scoreIn = (report: ScenarioReport, key: string): ScenarioReport['objectives'][number] | undefined =>
    report.objectives.find((score) => keyOf(score) === key);
  const scores = objectives.map(([key, { name, quantity, direction }]) => [
    `${withUnit(name, quantity, units)} ${direction === 'maximise' ? '↑' : '↓'}`,
    ...reports.map((report) => {
      const { value = NaN, low, high, limit = NaN } = scoreIn(report, key) ?? {};
      const band = low === undefined ? '' : ` (${shown(low, quantity, units)} to ${shown(high, quantity, units)})`;
      return (
        shown(value, quantity, units) +
        band +
        ((direction === 'maximise' ? value < limit : value > limit) ? ', past its limit' : '')
      );
    }),
    ...records.map((report) => shown(scoreIn(report, key)?.recorded, quantity, units)),
  ]);
  const differences = objectives.map(([key, { name, quantity, direction }]) => [
    withUnit(name, quantity, units),
    ...reports.slice(1).map((report) => {
      const change = (scoreIn(report, key)?.value ?? NaN) - (scoreIn(reports[0], key)?.value ?? NaN);
      const text = shown(change, quantity, units);
      return text === ABSENT || text === '0'
        ? text
        : `${change > 0 ? '+' : ''}${text}, ${change > 0 === (direction === 'maximise') ? 'better' : 'worse'}`;
    }),
  ]);
  const names = reports.map(({ scenario }) => scenario);
  const ensemble = reports.some(({ memberCount }) => memberCount > 1)
    ? ` An ensemble shows its mean, and its members’ ${BAND_PERCENTILE}th to ${100 - BAND_PERCENTILE}th percentile.`
    : '';
  return {
    title: 'Objectives',
    tables: [
      {
        headings: ['Objective', ...names, ...records.map(({ period }) => `Recorded, ${period.name}`)],
        rows: scores,
        note: `↑ higher is better, ↓ lower is better.${ensemble}`,
      },
      ...(reports.length > 1
        ? [{ title: `Differences from ${names[0]}`, headings: ['Objective', ...names.slice(1)], rows: differences }]
        : []),
    ],
  };
}

function rulesSection(all: readonly ComparedScenario[], units: UnitSystem): ReportSection {
  const own = all.map(
    ({ report }) =>
      new Map(report.rules.map((rule) => [JSON.stringify([rule.reservoir, rule.name, rule.ruleId]), rule])),
  );
  const rules = [...new Map(own.flatMap((each) => [...each]))];
  const tables = (
    [
      ['Days on which a rule was not kept', 'daysMissed', 'number'],
      ['Of those, days lost to a higher rule', 'daysOverruled', 'number'],
      ['The volume by which it was missed', 'volumeMissed', 'volume'],
      ['Share of the time that each rule or limit governs', 'share', 'fraction'],
    ] as const
  ).map(([title, field, quantity]) => ({
    title: withUnit(title, quantity, units),
    headings: ['Reservoir and rule', ...namesOf(all)],
    rows: rules
      .filter(([key]) => own.some((each) => each.get(key)?.[field]))
      .map(([key, { reservoir, name }]) => [
        `${reservoir}: ${name}`,
        ...own.map((each) => shown(each.get(key)?.[field], quantity, units)),
      ]),
  }));
  const paragraphs = tables[0].rows.length === 0 ? ['Every rule was kept, in every scenario.'] : [];
  return { title: 'Rules', paragraphs, tables: tables.filter(({ rows }) => rows.length > 0) };
}

function balanceSection(all: readonly ComparedScenario[], { units, waterYearStart }: Model): ReportSection {
  const totals = all.map(({ system: { ledger } }) => ({
    terms: ledger.terms,
    ...groupLedger(ledger, 'whole', waterYearStart)[0],
  }));
  const row = (
    label: string,
    quantity: Quantity,
    valueOf: (total: (typeof totals)[number]) => number | undefined,
  ): string[] => [withUnit(label, quantity, units), ...totals.map((total) => shown(valueOf(total), quantity, units))];
  const rows = [
    row('Storage at the start', 'volume', ({ startStorage }) => startStorage),
    ...[...new Set(totals.flatMap(({ terms }) => terms))].map((term) =>
      row(capitalised(VARIABLES[term].label), 'volume', ({ terms, volumes }) => volumes[terms.indexOf(term)]),
    ),
    row('Storage at the end', 'volume', ({ endStorage }) => endStorage),
    row('Energy', 'energy', ({ energy }) => energy),
    ['Days', ...totals.map(({ days }) => formatNumber(days))],
  ];
  return {
    title: 'Water and energy over the whole run',
    tables: [
      {
        headings: ['Whole system', ...namesOf(all)],
        rows: rows.filter((cells) => cells.slice(1).some((cell) => cell !== '0' && cell !== ABSENT)),
      },
    ],
  };
}

function plotsSection(all: readonly ComparedScenario[]): ReportSection {
  const duration = (variable: Variable): SectionChart => ({
    title: `Duration curve of the system’s ${VARIABLES[variable].label}`,
    quantity: VARIABLES[variable].quantity,
    across: { name: 'Share of the time exceeded (%)' },
    lines: all.map(({ report, system }) => ({
      name: report.scenario,
      x: EXCEEDANCES.map((share) => 100 * share),
      y: system.distributions.get(variable)?.duration ?? [],
    })),
  });
  const level = (reservoir: string): SectionChart => ({
    title: `Level of ${reservoir}`,
    quantity: 'level',
    across: 'days',
    lines: all.map(({ report, system, levels }) => ({
      name: report.scenario,
      x: system.view.edges.subarray(1),
      y: levels.get(reservoir) ?? [],
    })),
  });
  const durations = (['power', 'outflow'] as const)
    .map(duration)
    .filter(({ lines }) => lines.some(({ y }) => y[0] > 0));
  return {
    title: 'Plots',
    paragraphs: all.some(({ report }) => report.memberCount > 1)
      ? ['For an ensemble, a level is the median of its members, and a duration curve takes in all of them.']
      : [],
    charts: [...durations, ...[...new Set(all.flatMap(({ levels }) => [...levels.keys()]))].map(level)],
  };
}

function sourcesSection(reports: readonly ScenarioReport[]): ReportSection {
  const rows = listSources(reports).map(({ name, source }) => [name, source]);
  return rows.length > 0
    ? { title: 'Data', tables: [{ headings: ['Series', 'Source'], rows, words: true }] }
    : { title: 'Data', paragraphs: ['No series is used.'] };
}

/** `more` follows the comparison. `date` is the day of writing. */
export function comparisonReport(
  model: Model,
  all: readonly ComparedScenario[],
  more: readonly ReportSection[],
  date: string,
): string {
  const reports = all.map(({ report }) => report);
  const compared =
    all.length === 0
      ? []
      : [
          scenariosSection(reports),
          objectivesSection(reports, model.units),
          balanceSection(all, model),
          rulesSection(all, model.units),
          plotsSection(all),
          sourcesSection(reports),
        ];
  const title = `${all.length > 0 ? 'Scenario comparison' : 'Report'}: ${model.name}`;
  const sections = [...compared, ...more].map((section) => sectionOf(section, model.units));
  return page(title, `Written by Headrace on ${date}.`, sections);
}
