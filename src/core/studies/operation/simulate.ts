/** Runs the full simulator over some steps: under the rules, under a plan, or at today's levels. */
import { range } from '../../base/arrays.ts';
import type { Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { isoDate, isUnderADay, type Day, type Timeline } from '../../base/time.ts';
import {
  beneathObligations,
  isReversible,
  ofKind,
  ruleConstraints,
  ruleSchema,
  type Model,
  type Rule,
} from '../../engine/model.ts';
import { noticesProbe, prepare, runProbe, type RunOptions, type SavedState } from '../../engine/runs.ts';
import { weightedMean } from '../../inflows/ensembles.ts';
import type { Basin } from './basin.ts';
import { startingFrom } from './gauges/catch-up.ts';
import { timesOfRun } from './gauges/replay.ts';
import { cutsDays } from './hours.ts';
import { dailySeries } from './outlook-series.ts';
import { readingsProbe, type Readings } from './readings.ts';

/** By member, then by reservoir and after those by pump, the flow of each step. Reversible units pump a negative one. */
export type Plan = readonly (readonly ArrayLike<number>[])[];

export const steadyPlan = ({ days }: Timeline, flows: readonly number[]): Plan[number] =>
  flows.map((flow) => days.map(() => flow));

export interface Stretch {
  readonly timeline: Timeline;
  readonly storages: readonly number[];
  /** Of each reservoir in the step before, where that is known. */
  readonly releases?: readonly (number | undefined)[];
  readonly series: readonly AnySeries[];
  /** What else the system remembers at its start. The storages and the releases above take the place of its own. */
  readonly from?: SavedState;
  /** The days of a step that is decided already. There a plan stands as it is, above the obligations. */
  readonly decided?: readonly [first: Day, last: Day];
}

/** A rule that looks ahead sees the mean of the forecast. An archive keeps its members. */
export function onMeanForecast(stretch: Stretch, weights: readonly number[]): Stretch {
  const series = stretch.series.map((each) =>
    each.members.length > 1 && !('forecasts' in each && each.forecasts)
      ? { ...each, members: [weightedMean(each.members, weights)] }
      : each,
  );
  return { ...stretch, series };
}

export function stretchRunOptions({ stores }: Basin, { timeline, storages, releases, from }: Stretch): RunOptions {
  const starts = stores.map(({ name }, index) => ({ reservoir: name, storage: storages[index] }));
  const times = timesOfRun(timeline.instants[0], timeline.instants[timeline.count], timeline.timeZone);
  const state =
    from &&
    startingFrom(
      from,
      starts.map((start, index) => ({ ...start, lastRelease: releases?.[index] })),
    );
  return { period: { name: 'Dispatch', ...times, storages: starts }, noise: false, from: state };
}

/** The model with the stretch's initial releases, since the project's own belong to another date. */
export function withInitialReleases({ model, stores }: Basin, { releases }: Stretch): Model {
  const elements = model.elements.map((element) =>
    element.kind === 'reservoir'
      ? { ...element, initialRelease: releases?.[stores.findIndex(({ name }) => name === element.name)] }
      : element,
  );
  return { ...model, elements };
}

function observe(basin: Basin, model: Model, stretch: Stretch, members: number): Readings[] {
  const prepared = prepare(model, stretch.series, stretchRunOptions(basin, stretch));
  return runProbe(prepared, readingsProbe(basin, prepared, stretch.releases), range(members));
}

export function underRules(basin: Basin, stretch: Stretch, members = 1): Readings[] {
  return observe(basin, withInitialReleases(basin, stretch), stretch, members);
}

/** Rules whose limits depend on the state. They stay in the stack, if only outranked, so the simulator says when they apply. */
const conditionalRules = ({ limits }: Basin): Rule[] => [
  ...new Set(limits.flatMap(({ rule, followsState }) => (rule && followsState ? rule : []))),
];

/** The id or name of a plan's rule or series. No user can type a NUL, so it cannot clash with theirs. */
const planName = (index: number): string => `\0plan ${index}`;

function ruleForEach({ stores }: Basin, id: string, settings: (index: number) => object): Rule[] {
  return stores.map(({ name }, index) =>
    ruleSchema.parse({
      id: `dispatch-${id}-${index}`,
      name: 'Plan',
      reservoir: name,
      limit: 'exactly',
      ...settings(index),
    }),
  );
}

/** Every reservoir passes its inflow, so that what hangs on a level, such as evaporation, is read at today's. */
export function survey(basin: Basin, stretch: Stretch, members: number): Readings[] {
  const model = withInitialReleases(basin, stretch);
  const rules = [...ruleForEach(basin, 'survey', () => ({ kind: 'pass-inflow' })), ...conditionalRules(basin)];
  const elements = model.elements.map((element) => (element.kind === 'pump' ? { ...element, flow: 0 } : element));
  return observe(basin, { ...model, rules, elements }, stretch, members);
}

/**
 * The obligations that the simulator holds a step's mean release to. A flow for certain hours is met by how the day's
 * release is spread, which a steady plan does not say.
 */
export function enforcedObligations({ obligations, model, network }: Basin): Rule[] {
  const isSpreadToSuit = (rule: Rule): boolean =>
    ruleConstraints(rule, network).some(
      ({ variable, between }) => variable !== 'level' && cutsDays({ hours: rule.when.hours, between }),
    );
  return obligations.filter((rule) => isUnderADay(model.step) || !isSpreadToSuit(rule));
}

/** By member, the flow of each step, of which only a positive one counts. */
function plannedSeries(name: string, timeline: Timeline, members: readonly ArrayLike<number>[]): AnySeries {
  const byDay = members.map((flows) => {
    const daily = new Float64Array(timeline.dates.length);
    timeline.days.forEach((_, step) => daily.fill(Math.max(0, flows[step]), timeline.edges[step] - timeline.first));
    return daily;
  });
  return dailySeries(name, 'flow', timeline.first, byDay);
}

/** m³/s. A release that is less negative than this is a rounding error or a nudge. */
export const LEAST_PUMPING = 0.01;

function plannedPumping(
  { stores, network }: Basin,
  timeline: Timeline,
  plan: Plan,
): { rule: Rule; series: AnySeries }[] {
  return stores.flatMap(({ name: reservoir }, index) => {
    if (!network.plantsOn(reservoir).some(isReversible)) return [];
    const lifted = plan.map((member) => Array.from(member[index], (flow) => (flow < -LEAST_PUMPING ? -flow : 0)));
    if (!lifted.flat().some((flow) => flow > 0)) return [];
    const name = `${planName(index)} pumping`;
    const flow = { kind: 'series', name };
    return {
      rule: ruleSchema.parse({ kind: 'pump-back', id: `dispatch-pump-${index}`, name: 'Plan', reservoir, flow }),
      series: plannedSeries(name, timeline, lifted),
    };
  });
}

/** The model and the series in which a plan takes the place of the strategies. `watched` rules stay, and change nothing. */
export function withPlan(
  basin: Basin,
  stretch: Stretch,
  plan: Plan,
  watched: readonly Rule[] = conditionalRules(basin),
): { model: Model; stretch: Stretch } {
  const { timeline } = stretch;
  const pumping = plannedPumping(basin, timeline, plan);
  const plannedFlowSeries = (index: number): { kind: 'series'; name: string } => ({
    kind: 'series',
    name: planName(index),
  });
  const flows = plan[0].map((_, index) =>
    plannedSeries(
      planName(index),
      timeline,
      plan.map((member) => member[index]),
    ),
  );
  const model = withInitialReleases(basin, stretch);
  const [first, last] = stretch.decided?.map(isoDate) ?? [];
  const decided = stretch.decided
    ? ruleForEach(basin, 'decided', (index) => ({ kind: 'override', first, last, flow: plannedFlowSeries(index) }))
    : [];
  const proposal = ruleForEach(basin, 'plan', (index) => ({ kind: 'release', flow: plannedFlowSeries(index) }));
  const rules = [
    ...new Set([
      ...decided,
      ...beneathObligations(enforcedObligations(basin), proposal),
      ...pumping.map(({ rule }) => rule),
      ...watched,
    ]),
  ];
  const pumps = ofKind(model.elements, 'pump');
  const elements = model.elements.map((element) =>
    element.kind === 'pump'
      ? { ...element, flow: plannedFlowSeries(basin.stores.length + pumps.indexOf(element)) }
      : element,
  );
  return {
    model: { ...model, rules, elements },
    stretch: { ...stretch, series: [...flows, ...pumping.map(({ series }) => series), ...stretch.series] },
  };
}

/** Whatever is planned passes through the obligations and the physics. */
export function underPlan(basin: Basin, stretch: Stretch, plan: Plan): Readings[] {
  const run = withPlan(basin, stretch, plan);
  return observe(basin, run.model, run.stretch, plan.length);
}

/** What the simulator has to say of a plan, such as a table that is read past its end. With no plan, of the rules. */
export function noticesUnder(basin: Basin, stretch: Stretch, plan?: Plan, member = 0): Problem[] {
  const run = plan ? withPlan(basin, stretch, plan) : { model: withInitialReleases(basin, stretch), stretch };
  const prepared = prepare(run.model, run.stretch.series, stretchRunOptions(basin, stretch));
  return runProbe(prepared, noticesProbe(prepared), [member])[0];
}
