/** What a result is computed from, and the parts of it that a study can declare that it reads. */
import { findByName, isTimed, type AnySeries } from '../base/series.ts';
import { choose, withoutNames, type Contents, type Model, type Period, type Scenario } from '../engine/model.ts';
import { resolveSetting } from '../engine/search.ts';
import type { Step } from '../base/time.ts';

export interface Subject {
  /** As its scenario has it. Its `inflowSets` are those that are applied. */
  readonly model: Model;
  readonly scenario?: Scenario;
  /** The project's periods that are run, or else `dates`. */
  readonly periods?: readonly Period[];
  readonly dates?: { readonly from: string; readonly to: string };
  /** The step at which it runs, where that is not the model's. */
  readonly step?: Step;
  /** Those of the project's own that are read. */
  readonly series: readonly AnySeries[];
}

/** A run of a scenario, or of the project as it is. `seriesRead` picks from the stored series. */
export function runSubject(
  { model: base, series: stored }: Contents,
  setting: { readonly scenario?: string; readonly period?: string },
  seriesRead: (model: Model) => readonly AnySeries[],
): Subject & { readonly periods: readonly Period[] } {
  const scenario = setting.scenario === undefined ? undefined : choose(base.scenarios, setting.scenario, 'scenario');
  const inflowSets =
    scenario?.inflows === undefined ? [] : [choose(base.inflowSets, scenario.inflows, 'set of inflows')];
  // The set of inflows stands for the series that it would make, which are dear to compute.
  const scenarios = scenario ? [{ ...scenario, inflows: undefined }] : [];
  const { model, period } = resolveSetting({ ...base, scenarios }, stored, setting);
  const substitutes = inflowSets.flatMap(({ substitutions }) =>
    substitutions.flatMap(({ by }) => findByName(stored, by) ?? []),
  );
  const series = [...new Set([...seriesRead(model), ...substitutes])];
  return { model: { ...model, inflowSets }, scenario, periods: [period], series };
}

/** The project's own system and rules. */
export function ownModel(model: Model): Model {
  return { ...model, policies: [], inflowSets: [], scenarios: [] };
}

export function subjectWithoutNames({ periods = [], ...subject }: Subject, stored: readonly AnySeries[]): Subject {
  const { model, series } = withoutNames({ model: { ...subject.model, periods: [...periods] }, series: stored });
  const read = subject.series.map((each) => series[stored.findIndex(({ name }) => name === each.name)]);
  return { model, periods: model.periods, dates: subject.dates, series: read };
}

/** Without its source, which changes no number. */
export function seriesValues(series: AnySeries): object {
  const { name, quantity, step, start, members, forecasts, filled, synthetic } = series;
  const timing = isTimed(series) && { sampling: series.sampling, times: series.times };
  return { name, quantity, step, start, members, forecasts, filled, synthetic, ...timing };
}

/** For a part of `reads`. It adds nothing where there is none. */
export const zoneIfAny = ({ timeZone }: Model): string[] => (timeZone ? [timeZone] : []);

/** What a part of `reads` gives where a request does not use it. Results saved before it existed then still hold. */
export const NOT_READ = Symbol('not read');

export const READS = {
  system: ({ model }) => model.elements,
  rules: ({ model }) => [model.rules, model.zones, model.parameters.map(({ name, value }) => [name, value])],
  objectives: ({ model }) => [model.objectives, model.objectives.some(({ kind }) => kind === 'revenue') && model.price],
  period: ({ model, periods, dates }) => [periods, dates, model.step, model.waterYearStart, ...zoneIfAny(model)],
  series: ({ model, series }) => [model.inflowSets, model.derivedSeries, series.map(seriesValues)],
} satisfies Record<string, (subject: Subject) => unknown>;
