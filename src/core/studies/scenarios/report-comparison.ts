import type { AnySeries } from '../../base/series.ts';
import { isUnderADay, type TimeZone } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { plainColumns } from '../../base/tables.ts';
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
  detailRun,
  EXCEEDANCES,
  groupLedger,
  simulate,
  SYNTHETIC_OPENING,
  traceWithBand,
  warningsOfScenarios,
  type RunDetail,
} from '../../engine/runs.ts';
import { page, renderSection, type ReportSection, type SectionChart } from '../../exchange/reports.ts';
import { reportScenario, succeeded, type ScenarioReport } from './report.ts';
import {
  balanceTerms,
  coverDifferentDates,
  describeDifferentSteps,
  keepEveryRule,
  objectivesTable,
  recipesTable,
  ruleTables,
  sourcesTable,
} from './tables.ts';

export interface ComparedScenario {
  readonly report: ScenarioReport;
  readonly system: RunDetail;
  /** By reservoir; of an ensemble, the median. */
  readonly levels: ReadonlyMap<string, Float64Array>;
}

/** Runs afresh, so that a report never shows a result that is out of date. */
export function runForComparison(base: Model, stored: readonly AnySeries[], scenario: string): ComparedScenario {
  const report = succeeded(scenario, reportScenario(base, stored, scenario));
  const { model, series, period } = resolveScenario(base, stored, choose(base.scenarios, scenario, 'scenario'));
  const names = ofKind(model.elements, 'reservoir').map(({ name }) => name);
  const { runs } = simulate(
    model,
    series,
    names.map((name) => variableOf(name, 'level')),
    { period },
  );
  const levels = new Map(
    names.map((name, index) => [name, traceWithBand(runs.map(({ found }) => found[index])).values]),
  );
  return { report, system: succeeded(scenario, detailRun(base, stored, { scenario })), levels };
}

function scenariosSection(reports: readonly ScenarioReport[]): ReportSection {
  const synthetic = [
    ...new Set(reports.flatMap(({ series }) => series.filter((each) => each.synthetic).map(({ name }) => name))),
  ];
  const notices = [
    synthetic.length > 0 && `These results rest on synthetic series, not on a record: ${listInWords(synthetic)}.`,
    coverDifferentDates(reports) && 'The scenarios cover different dates, so the weather differs too.',
    describeDifferentSteps(reports),
    ...warningsOfScenarios(reports).filter(
      (line) => synthetic.length === 0 || !line.includes(`. ${SYNTHETIC_OPENING}`),
    ),
  ];
  return {
    title: 'Scenarios',
    notices: notices.filter((text) => typeof text === 'string'),
    tables: [recipesTable(reports)],
  };
}

function objectivesSection(reports: readonly ScenarioReport[]): ReportSection {
  const [title, scores] = ['Objectives', objectivesTable(reports)];
  if (scores.rows.length === 0) return { title, paragraphs: ['The project has no objectives.'] };
  const name = `Differences from ${reports[0].scenario}`;
  const differences = reports.length > 1 ? [{ ...objectivesTable(reports, true), name, note: undefined }] : [];
  return { title, tables: [{ ...scores, name: title }, ...differences] };
}

function rulesSection(reports: readonly ScenarioReport[]): ReportSection {
  const paragraphs = keepEveryRule(reports) ? ['Every rule was kept, in every scenario.'] : [];
  return { title: 'Rules', paragraphs, tables: ruleTables(reports) };
}

function balanceSection(all: readonly ComparedScenario[], waterYearStart: number): ReportSection {
  const totals = all.map(({ system: { ledger } }) => ({
    terms: balanceTerms(ledger),
    whole: groupLedger(ledger, 'whole', waterYearStart)[0],
  }));
  const fullestFirst = totals.map(({ terms }) => terms).sort((a, b) => b.length - a.length);
  const quantities = new Map(fullestFirst.flat().map(({ label, quantity }) => [label, quantity]));
  const rows = [...quantities].flatMap(([label, quantity]) => {
    const values = totals.map(({ terms, whole }) => terms.find((term) => term.label === label)?.read(whole));
    const isSome = values.some((value = 0) => Math.abs(value) > 1e-9);
    return isSome ? [[label, ...values].map((value) => ({ value, quantity }))] : [];
  });
  const title = 'Water and energy over the whole run';
  const columns = plainColumns('Whole system', ...all.map(({ report }) => report.scenario));
  return {
    title,
    tables: [{ name: title, columns, rows: [...rows, ['Days', ...totals.map(({ whole }) => whole.days)]] }],
  };
}

function plotsSection(all: readonly ComparedScenario[], zone: TimeZone): ReportSection {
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
    clock: all.some(({ system }) => isUnderADay(system.view.step)) ? { zone } : undefined,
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
  const table = sourcesTable(reports);
  return table.rows.length > 0
    ? { title: 'Data', tables: [table] }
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
          objectivesSection(reports),
          balanceSection(all, model.waterYearStart),
          rulesSection(reports),
          plotsSection(all, model.timeZone),
          sourcesSection(reports),
        ];
  const title = `${all.length > 0 ? 'Scenario comparison' : 'Report'}: ${model.name}`;
  const sections = [...compared, ...more].map((section) => renderSection(section, model));
  return page(title, `Written by Headrace on ${date}.`, sections);
}
