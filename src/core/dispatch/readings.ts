/** Runs the full simulator over some steps, and reads all that dispatch needs to know of them. */
import { isoDate, type Day } from '../calendar/dates.ts';
import { meanOverSteps, type Timeline } from '../calendar/timeline.ts';
import { required } from '../errors.ts';
import type { Node } from '../kernel/graph.ts';
import { ofKind } from '../model/elements/index.ts';
import type { Model, Period } from '../model/model.ts';
import { variableOf } from '../model/values.ts';
import type { Variable } from '../model/variables.ts';
import { ruleSchema } from '../rules/registry.ts';
import { prepare, runProbe, type Prepared } from '../runs/prepare.ts';
import type { Series } from '../series/series.ts';
import type { FilledPool } from '../simulation/pool.ts';
import { allProbes, knownProbe, namedProbes, traceProbe, type Probe } from '../simulation/probe.ts';
import { range, sum } from '../statistics/summary.ts';
import type { Basin } from './basin.ts';
import { evenly } from './envelope.ts';
import { quantityOfLimit, type Limit } from './limits.ts';
import { dailySeries } from './outlook-series.ts';

type Steps<Key extends string> = Readonly<Record<Key, Float64Array>>;

/** One member's values by step. Lists follow the model's order of their kind. */
export interface Readings extends Steps<'power' | 'load' | 'importPrice' | 'exportPrice' | 'exportLimit'> {
  /** `spill` is all that goes neither through turbines nor where it is meant to: see `spillSites`. */
  readonly reservoirs: readonly (Steps<'storage' | 'level' | 'release' | 'outflow' | 'spill' | 'loss' | 'bypass'> & {
    /** The gates' capacity at `GATE_POINTS` storages from the floor to full. */
    readonly gates: readonly Float64Array[];
  })[];
  readonly plants: readonly Steps<'turbine' | 'power' | 'spill'>[];
  readonly inflows: readonly Float64Array[];
  readonly reaches: readonly Float64Array[];
  readonly channels: readonly Float64Array[];
  readonly diversions: readonly Steps<'demand' | 'leaves'>[];
  readonly limits: readonly Steps<'bound' | 'value'>[];
}

export const GATE_POINTS = 33;

/** By member, then by reservoir and after those by pump, the flow of each step. */
export type Plan = readonly (readonly ArrayLike<number>[])[];

export interface Stretch {
  readonly timeline: Timeline;
  readonly storages: readonly number[];
  readonly series: readonly Series[];
}

function readingsProbe({ stores, settings, limits }: Basin, { model, system }: Prepared): Probe<Readings> {
  const { scope, decisions } = system;
  const { graph, timeline } = scope;
  const trace = (node: Node): Probe<Float64Array> => {
    const value = graph.constantOf(node);
    return value === undefined ? traceProbe(node) : knownProbe(new Float64Array(timeline.count).fill(value));
  };
  const nodeOf = (element: string | undefined, variable: Variable): Node => scope.signal(variableOf(element, variable));
  const read = (element: string | undefined, variable: Variable): Probe<Float64Array> =>
    trace(nodeOf(element, variable));
  const poolOf = (name = ''): FilledPool => required(decisions.get(name), `reservoir ${name}`).pool;
  const exportPrice = scope.amount(settings.exportPrice, 'price');

  const reservoirs = stores.map(({ name, floor, full }) => {
    const pool = poolOf(name);
    const hasPlant = pool.turbines.length > 0;
    const gatesAt = (storage: number): Node =>
      pool.outlets.has('gated') ? pool.gateFlowAt(storage) : graph.node(hasPlant ? 0 : Infinity);
    const { evaporation, seepage, rain } = pool.losses;
    return namedProbes({
      storage: read(name, 'storage'),
      level: read(name, 'level'),
      release: read(name, 'release'),
      outflow: read(name, 'outflow'),
      spill: trace(graph.add(nodeOf(name, 'spill'), hasPlant ? graph.excess(nodeOf(name, 'outlet'), pool.bypass) : 0)),
      loss: trace(graph.subtract(graph.add(evaporation, seepage), rain)),
      bypass: trace(graph.max(scope.amount(pool.reservoir.bypass, 'flow'), 0)),
      gates: allProbes(evenly(floor, full, GATE_POINTS).map((storage) => trace(gatesAt(storage)))),
    });
  });
  function limitProbe(limit: Limit): Probe<Steps<'bound' | 'value'>> {
    const amount = scope.amount(limit.amount, limit.byLevel ? 'level' : quantityOfLimit(limit));
    const bound = limit.byLevel ? poolOf(limit.element).storageAt(amount) : amount;
    return namedProbes({ bound: trace(bound), value: read(limit.element, limit.variable) });
  }
  return namedProbes<Readings>({
    power: read(undefined, 'power'),
    load: trace(scope.amount(settings.load, 'power')),
    importPrice: trace(graph.max(scope.amount(settings.importPrice, 'price'), exportPrice)),
    exportPrice: trace(exportPrice),
    exportLimit: trace(scope.amount(settings.exportLimit ?? Infinity, 'power')),
    reservoirs: allProbes(reservoirs),
    plants: allProbes(
      ofKind(model.elements, 'plant').map(({ name }) =>
        namedProbes({ turbine: read(name, 'turbine'), power: read(name, 'power'), spill: read(name, 'spill') }),
      ),
    ),
    inflows: allProbes(ofKind(model.elements, 'inflow').map(({ name }) => read(name, 'outflow'))),
    reaches: allProbes(ofKind(model.elements, 'reach').map(({ name }) => read(name, 'inflow'))),
    channels: allProbes(ofKind(model.elements, 'channel').map(({ capacity }) => trace(scope.amount(capacity, 'flow')))),
    diversions: allProbes(
      ofKind(model.elements, 'diversion').map(({ name, leaves }) =>
        namedProbes({ demand: read(name, 'demand'), leaves: trace(scope.amount(leaves, 'flow')) }),
      ),
    ),
    limits: allProbes(limits.map(limitProbe)),
  });
}

export function periodOfStretch({ stores }: Basin, { timeline, storages }: Stretch): Period {
  const starts = stores.map(({ name }, index) => ({ reservoir: name, storage: storages[index] }));
  return { name: 'Dispatch', start: isoDate(timeline.first), end: isoDate(timeline.last), storages: starts };
}

function observe(basin: Basin, model: Model, stretch: Stretch, members: number): Readings[] {
  const prepared = prepare(model, stretch.series, { period: periodOfStretch(basin, stretch), noise: false });
  return runProbe(prepared, readingsProbe(basin, prepared), range(members));
}

export function underRules(basin: Basin, stretch: Stretch, members = 1): Readings[] {
  return observe(basin, basin.model, stretch, members);
}

/** Every reservoir passes its inflow, so that what hangs on a level, such as evaporation, is read at today's. */
export function survey(basin: Basin, stretch: Stretch, members: number): Readings[] {
  const rules = basin.stores.map(({ name }, index) =>
    ruleSchema.parse({ kind: 'pass-inflow', id: `pass-${index}`, name: 'Pass', reservoir: name, limit: 'exactly' }),
  );
  const elements = basin.model.elements.map((element) => (element.kind === 'pump' ? { ...element, flow: 0 } : element));
  return observe(basin, { ...basin.model, rules, elements }, stretch, members);
}

export function underPlan(basin: Basin, stretch: Stretch, plan: Plan): Readings[] {
  const { timeline } = stretch;
  // No user can type this name.
  const flowOf = (index: number): { kind: 'series'; name: string } => ({ kind: 'series', name: `\0plan ${index}` });
  const planned = plan[0].map((_, index) => {
    const members = plan.map((flows) => {
      const daily = new Float64Array(timeline.dates.length);
      timeline.days.forEach((_, step) =>
        daily.fill(Math.max(0, flows[index][step]), timeline.edges[step] - timeline.first),
      );
      return daily;
    });
    return dailySeries(flowOf(index).name, 'flow', timeline.first, members);
  });
  const rules = basin.stores.map(({ name }, index) =>
    ruleSchema.parse({
      kind: 'release',
      id: `plan-${index}`,
      name: 'Plan',
      reservoir: name,
      limit: 'exactly',
      flow: flowOf(index),
    }),
  );
  const pumps = ofKind(basin.model.elements, 'pump');
  const elements = basin.model.elements.map((element) =>
    element.kind === 'pump' ? { ...element, flow: flowOf(rules.length + pumps.indexOf(element)) } : element,
  );
  return observe(
    basin,
    { ...basin.model, rules, elements },
    { ...stretch, series: [...planned, ...stretch.series] },
    plan.length,
  );
}

/**
 * A limit's bound by step, NaN where it is not in force. A storage is held at the end of a step. A minimum flow
 * counts for its share of the step's days, and a maximum for the whole of any step that it touches.
 */
export function boundsInForce(limit: Limit, timeline: Timeline, bound: Float64Array): Float64Array {
  const holds = (day: Day): number => Number(limit.onDays?.(day, timeline.dates[day - timeline.first]) ?? true);
  if (limit.variable === 'storage')
    return bound.map((value, step) => (holds(timeline.edges[step + 1] - 1) ? value : NaN));
  const shares = meanOverSteps(timeline, holds);
  return bound.map((value, step) =>
    shares[step] < 1e-9 ? NaN : limit.side === 'above' ? value * shares[step] : value,
  );
}

/** Where water can be lost to power: past a reservoir's turbines or over its top, and past a run-of-river plant. */
export function spillSites(
  { stores, network, model }: Basin,
  { reservoirs, plants }: Readings,
): { name: string; fullFlow: number; spill: Float64Array }[] {
  return [
    ...stores.map(({ name }, index) => ({
      name,
      fullFlow: sum(network.plantsOn(name).map(({ fullFlow }) => fullFlow)),
      spill: reservoirs[index].spill,
    })),
    ...ofKind(model.elements, 'plant').flatMap(({ name, fullFlow, reservoir }, index) =>
      reservoir === undefined ? { name, fullFlow, spill: plants[index].spill } : [],
    ),
  ];
}
