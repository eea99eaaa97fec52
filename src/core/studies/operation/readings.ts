/** All that dispatch needs to know of a run of the simulator. */
import { sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { meanOverSteps, type Day, type Timeline } from '../../base/time.ts';
import { intakesOn, ofKind, shareDrawn, variableOf, wholePlant, type Variable } from '../../engine/model.ts';
import type { Prepared } from '../../engine/runs.ts';
import {
  allProbes,
  knownProbe,
  mapProbe,
  namedProbes,
  traceProbe,
  type FilledPool,
  type Probe,
} from '../../engine/simulation.ts';
import { demandWithinLicence } from '../../engine/users.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Basin } from './basin.ts';
import { evenly } from './envelope.ts';
import { boundsOverHours } from './hours.ts';
import type { Limit } from './limit.ts';
import { quantityOfLimit } from './limits.ts';

type Steps<Key extends string> = Readonly<Record<Key, Float64Array>>;

/** One member's values by step. Lists follow the model's order of their kind. */
export interface Readings extends Steps<'power' | 'load' | 'importPrice' | 'exportPrice' | 'exportLimit'> {
  /** `spill` is all that goes neither through turbines nor where it is meant to: see `spillSites`. */
  readonly reservoirs: readonly (Steps<
    'storage' | 'level' | 'release' | 'outflow' | 'spill' | 'inflow' | 'power' | 'loss' | 'bypass'
  > & {
    /** The gates' capacity at `GATE_POINTS` storages from the floor to full. */
    readonly gates: readonly Float64Array[];
  })[];
  readonly plants: readonly Steps<'turbine' | 'power' | 'spill'>[];
  readonly inflows: readonly Float64Array[];
  readonly reaches: readonly Float64Array[];
  readonly channels: readonly Float64Array[];
  readonly diversions: readonly Steps<'demand' | 'leaves'>[];
  /** A bound is NaN where its rule's conditions do not hold. */
  readonly limits: readonly Steps<'bound' | 'value'>[];
}

export const GATE_POINTS = 33;

/** Mean flows belong to the middles of their steps. */
export const daysBetweenSteps = ({ days }: Timeline, step: number): number =>
  (days[step] + (days[step - 1] ?? days[0])) / 2;

/** `releases` are those of the step before the run, where known. */
export function readingsProbe(
  { stores, settings, limits }: Basin,
  { model, system }: Prepared,
  releases: readonly (number | undefined)[] = [],
): Probe<Readings> {
  const { scope, decisions } = system;
  const { graph, timeline } = scope;
  const trace = (node: Node): Probe<Float64Array> => {
    const value = graph.constantOf(node);
    return value === undefined ? traceProbe(node) : knownProbe(new Float64Array(timeline.count).fill(value));
  };
  const signalNode = (element: string | undefined, variable: Variable): Node =>
    scope.signal(variableOf(element, variable));
  const read = (element: string | undefined, variable: Variable): Probe<Float64Array> =>
    trace(signalNode(element, variable));
  const reservoirPool = (name = ''): FilledPool => required(decisions.get(name), `reservoir ${name}`).pool;
  const exportPrice = scope.amount(settings.exportPrice, 'price');

  const reservoirs = stores.map(({ name, floor, full }) => {
    const pool = reservoirPool(name);
    const hasPlant = pool.turbines.length > 0;
    const gatesAt = (storage: number): Node =>
      pool.outlets.has('gated') ? pool.gateFlowAt(storage) : graph.node(hasPlant ? 0 : Infinity);
    const { evaporation, seepage, rain } = pool.losses;
    const drawn = intakesOn(model.elements, pool.reservoir).map((intake) =>
      graph.multiply(signalNode(intake.name, 'delivered'), shareDrawn(intake)),
    );
    return namedProbes({
      storage: read(name, 'storage'),
      level: read(name, 'level'),
      release: read(name, 'release'),
      outflow: read(name, 'outflow'),
      inflow: read(name, 'inflow'),
      power: read(name, 'power'),
      spill: trace(
        graph.add(signalNode(name, 'spill'), hasPlant ? graph.excess(signalNode(name, 'outlet'), pool.bypass) : 0),
      ),
      loss: trace(graph.sum([graph.subtract(graph.add(evaporation, seepage), rain), ...drawn])),
      bypass: trace(graph.max(scope.amount(pool.reservoir.bypass, 'flow'), 0)),
      gates: allProbes(evenly(floor, full, GATE_POINTS).map((storage) => trace(gatesAt(storage)))),
    });
  });
  function valueProbe({ element, variable, ramp }: Limit): Probe<Float64Array> {
    if (!ramp) return read(element, variable);
    if (variable === 'storage') {
      const change = graph.subtract(signalNode(element, 'level'), reservoirPool(element).level);
      return trace(graph.divide(graph.multiply(change, ramp), scope.days));
    }
    const before = releases[stores.findIndex(({ name }) => name === element)] ?? NaN;
    return mapProbe(read(element, variable), (flows) =>
      flows.map((flow, step) => (ramp * (flow - (flows[step - 1] ?? before))) / daysBetweenSteps(timeline, step)),
    );
  }
  function limitProbe(limit: Limit): Probe<Steps<'bound' | 'value'>> {
    // A rule sees the levels at the start of the step.
    const decision = limit.followsState ? decisions.get(limit.owner ?? '') : undefined;
    const amount = (decision?.scope ?? scope).amount(limit.amount, limit.byLevel ? 'level' : quantityOfLimit(limit));
    const holds = decision?.entries.find(({ rule }) => rule.id === limit.rule?.id)?.holds;
    const parts = namedProbes({
      bound: trace(limit.byLevel ? reservoirPool(limit.element).storageAt(amount) : amount),
      value: valueProbe(limit),
      holds: trace(graph.select(holds ?? graph.truth(true), 1, 0)),
    });
    return mapProbe(parts, ({ bound, value, holds: held }) => ({
      bound: bound.map((at, step) => (held[step] > 0 && !Number.isNaN(value[step]) ? at : NaN)),
      value,
    }));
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
      ofKind(model.elements, 'diversion').map((user) => {
        const asked = demandWithinLicence(scope, user, signalNode(user.name, 'demand'));
        // An intake's draw is taken as it was simulated.
        const demand = user.reservoir === undefined ? asked : signalNode(user.name, 'delivered');
        return namedProbes({ demand: trace(demand), leaves: trace(scope.amount(user.leaves, 'flow')) });
      }),
    ),
    limits: mapProbe(allProbes(limits.map(limitProbe)), (found) => {
      const bounds = boundsOverHours(
        limits,
        found.map(({ bound }) => bound),
        timeline,
      );
      return found.map(({ value }, index) => ({ bound: bounds[index], value }));
    }),
  });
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
    ...ofKind(model.elements, 'plant')
      .map(wholePlant)
      .flatMap(({ name, fullFlow, reservoir }, index) =>
        reservoir === undefined ? { name, fullFlow, spill: plants[index].spill } : [],
      ),
  ];
}
