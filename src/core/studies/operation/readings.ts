/** All that dispatch needs to know of a run of the simulator. */
import { sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { isUnderADay, lastDayOfStep, meanOverSteps, type Day, type Timeline } from '../../base/time.ts';
import {
  isReversible,
  ofKind,
  outletsElsewhere,
  variableOf,
  wholePlant,
  type Dated,
  type Outlet,
  type Variable,
} from '../../engine/model.ts';
import type { Prepared } from '../../engine/runs.ts';
import {
  allProbes,
  FREE_TYPES,
  knownProbe,
  namedProbes,
  traceProbe,
  whileInService,
  type FilledPool,
  type Probe,
} from '../../engine/simulation.ts';
import { demandWithinLicence } from '../../engine/users.ts';
import type { Node, Operand } from '../../numerics/kernel.ts';
import type { Basin } from './basin.ts';
import { curtailedPower } from './curtailment.ts';
import { hoursInForce } from './hours.ts';
import { limitsProbe, type LimitReading } from './limit-readings.ts';
import type { Limit } from './limit.ts';

type Steps<Key extends string> = Readonly<Record<Key, Float64Array>>;

/** One member's values by step. Lists follow the model's order of their kind. */
export interface Readings extends Steps<
  'power' | 'curtailed' | 'load' | 'importPrice' | 'exportPrice' | 'exportLimit'
> {
  /** `unused` is the spill, and what passes the gates beside a plant. `loss` is net of rain, and without the intakes. `pumped` is what its reversible units lift into it. */
  readonly reservoirs: readonly (Steps<
    | 'storage'
    | 'level'
    | 'release'
    | 'pumped'
    | 'outflow'
    | 'spill'
    | 'unused'
    | 'inflow'
    | 'power'
    | 'loss'
    | 'bypass'
    | 'ceiling'
    | 'inService'
  > & {
    /** At the store's `ratedStorages`: the gates' capacity, and what spills whatever they do. */
    readonly gates: readonly Float64Array[];
    readonly freeFlows: readonly Float64Array[];
    /** Of each outlet, where some lead elsewhere: what opening it passes at the step's level, and its spill at the highest. */
    readonly outlets: readonly Steps<'capacity' | 'freeFlow'>[];
  })[];
  readonly plants: readonly Steps<'turbine' | 'power' | 'spill' | 'inService'>[];
  readonly pumps: readonly Steps<'flow' | 'capacity'>[];
  readonly inflows: readonly Float64Array[];
  /** What enters each reach. */
  readonly reaches: readonly Float64Array[];
  readonly withinReaches: readonly Steps<'storage' | 'lossShare' | 'inService'>[];
  readonly channels: readonly Float64Array[];
  /** `demand` is within the licence. */
  readonly diversions: readonly Steps<'demand' | 'leaves'>[];
  readonly limits: readonly LimitReading[];
}

/** `releases` are those of the step before the run, where known. */
export function readingsProbe(
  basin: Basin,
  { model, system }: Prepared,
  releases: readonly (number | undefined)[] = [],
): Probe<Readings> {
  const { stores, settings, network } = basin;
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

  const load = scope.amount(settings.load, 'power');
  const exportLimit = scope.amount(settings.exportLimit ?? Infinity, 'power');
  const sellable = graph.add(load, graph.select(graph.less(exportPrice, 0), 0, exportLimit));
  const curtailed = curtailedPower(
    basin,
    system,
    graph.max(sellable, scope.amount(settings.minimumGeneration ?? 0, 'power')),
  );
  const power = graph.subtract(signalNode(undefined, 'power'), curtailed);
  const inService = (...things: readonly Dated[]): Probe<Float64Array> => trace(whileInService(scope, 1, ...things));

  const reservoirs = stores.map(({ name, reservoir, highest, ratedStorages }) => {
    const pool = reservoirPool(name);
    const hasPlant = pool.turbines.length > 0;
    const gatesAt = (storage: number): Node =>
      pool.outlets.has('gated') ? pool.gateFlowAt(storage) : graph.node(hasPlant ? 0 : Infinity);
    const flowThrough = (outlet: Outlet, isGated: boolean, storage: Operand): Probe<Float64Array> => {
      const ratings = pool.outlets.ratings.filter(
        (each) => each.outlet === outlet && (each.type === 'gated') === isGated,
      );
      return trace(graph.sum(ratings.map(({ flowAt }) => flowAt(storage))));
    };
    const { evaporation, seepage, rain } = pool.losses;
    const pastTurbines = hasPlant ? graph.excess(signalNode(name, 'outlet'), pool.bypass) : 0;
    return namedProbes({
      storage: read(name, 'storage'),
      level: read(name, 'level'),
      release: read(name, 'release'),
      pumped: trace(
        graph.sum(
          network
            .plantsOn(name)
            .filter(isReversible)
            .map((plant) => signalNode(plant.name, 'pumped')),
        ),
      ),
      outflow: read(name, 'outflow'),
      inflow: read(name, 'inflow'),
      power: read(name, 'power'),
      spill: read(name, 'spill'),
      unused: trace(graph.add(signalNode(name, 'spill'), pastTurbines)),
      loss: trace(graph.subtract(graph.add(evaporation, seepage), rain)),
      bypass: trace(whileInService(scope, graph.max(scope.amount(reservoir.bypass, 'flow'), 0), reservoir)),
      ceiling: trace(graph.min(pool.ceiling, highest)),
      inService: inService(reservoir),
      gates: allProbes(ratedStorages.map((storage) => trace(gatesAt(storage)))),
      freeFlows: allProbes(
        (pool.outlets.has(...FREE_TYPES) ? ratedStorages : []).map((storage) =>
          trace(pool.outlets.flowAt(FREE_TYPES, storage)),
        ),
      ),
      outlets: allProbes(
        (outletsElsewhere(reservoir).length > 0 ? pool.reservoir.outlets : []).map((outlet) =>
          namedProbes({
            capacity: flowThrough(outlet, true, pool.storage),
            freeFlow: flowThrough(outlet, false, highest),
          }),
        ),
      ),
    });
  });
  const users = ofKind(model.elements, 'diversion');
  const demands = new Map(
    users.map((user) => [user.name, demandWithinLicence(scope, user, signalNode(user.name, 'demand'))]),
  );
  const reaches = ofKind(model.elements, 'reach');
  return namedProbes<Readings>({
    power: trace(power),
    curtailed: trace(curtailed),
    load: trace(load),
    importPrice: trace(graph.max(scope.amount(settings.importPrice, 'price'), exportPrice)),
    exportPrice: trace(exportPrice),
    exportLimit: trace(exportLimit),
    reservoirs: allProbes(reservoirs),
    plants: allProbes(
      ofKind(model.elements, 'plant').map((plant) =>
        namedProbes({
          turbine: read(plant.name, 'turbine'),
          power: read(plant.name, 'power'),
          spill: read(plant.name, 'spill'),
          inService: inService(plant, network.find(plant.reservoir) ?? plant),
        }),
      ),
    ),
    pumps: allProbes(
      ofKind(model.elements, 'pump').map((pump) =>
        namedProbes({ flow: read(pump.name, 'outflow'), capacity: trace(whileInService(scope, pump.capacity, pump)) }),
      ),
    ),
    inflows: allProbes(ofKind(model.elements, 'inflow').map(({ name }) => read(name, 'outflow'))),
    reaches: allProbes(reaches.map(({ name }) => read(name, 'inflow'))),
    withinReaches: allProbes(
      reaches.map((reach) =>
        namedProbes({
          storage: read(reach.name, 'storage'),
          lossShare: trace(scope.amount(reach.lossShare ?? 0, 'fraction')),
          inService: inService(reach),
        }),
      ),
    ),
    channels: allProbes(
      ofKind(model.elements, 'channel').map((channel) =>
        trace(whileInService(scope, scope.amount(channel.capacity, 'flow'), channel)),
      ),
    ),
    diversions: allProbes(
      users.map(({ name, leaves }) =>
        namedProbes({ demand: trace(required(demands.get(name), name)), leaves: trace(scope.amount(leaves, 'flow')) }),
      ),
    ),
    limits: limitsProbe(basin, system, { trace, releases, demands, power, load }),
  });
}

/**
 * A limit's bound by step, NaN where it is not in force. A storage is held at the end of a step. A minimum flow
 * counts for its share of the step's days, and a maximum for the whole of any step that it touches.
 */
export function boundsInForce(limit: Limit, timeline: Timeline, bound: Float64Array): Float64Array {
  const isOnDay = (day: Day): boolean => limit.onDays?.(day, timeline.dates[day - timeline.first]) ?? true;
  // At a step of a day or more, `onDaysOfItsHours` has turned its hours into days.
  const hours = isUnderADay(timeline.step) ? hoursInForce(limit) : undefined;
  if (limit.variable === 'storage' && !hours)
    return bound.map((value, step) => (isOnDay(lastDayOfStep(timeline, step)) ? value : NaN));
  const shares = meanOverSteps(
    timeline,
    (day, minute) => Number(isOnDay(day) && (hours?.holds(day, minute) ?? true)),
    hours?.cuts,
  );
  return bound.map((value, step) =>
    shares[step] < 1e-9 ? NaN : limit.side === 'above' && limit.variable !== 'storage' ? value * shares[step] : value,
  );
}

/** Where the simulator reports a spill: at a reservoir, and past a run-of-river plant. `unused` counts the gates too. */
export function spillSites(
  { stores, network, model }: Basin,
  { reservoirs, plants }: Readings,
): { name: string; fullFlow: number; spill: Float64Array; unused: Float64Array }[] {
  return [
    ...stores.map(({ name }, index) => ({
      name,
      fullFlow: sum(network.plantsOn(name).map(({ fullFlow }) => fullFlow)),
      spill: reservoirs[index].spill,
      unused: reservoirs[index].unused,
    })),
    ...ofKind(model.elements, 'plant')
      .map(wholePlant)
      .flatMap(({ name, fullFlow, reservoir }, index) =>
        reservoir === undefined ? { name, fullFlow, spill: plants[index].spill, unused: plants[index].spill } : [],
      ),
  ];
}
