/** Holds what the rules want to what is physically possible, and ends a reservoir's step. */
import type { Condition, Node } from '../../numerics/kernel.ts';
import type { Variable } from '../schema/variables.ts';
import type { Clock } from '../scope/scope.ts';
import { FREE_TYPES } from './outlets.ts';
import type { FilledPool } from './pool.ts';
import type { Wanted } from './rule-stack.ts';

export type Variables = Partial<Record<Variable, Node>>;

/** Why a release differs from what the rules want. */
export const PHYSICAL_LIMITS = [
  'water',
  'installedPower',
  'capacity',
  'minimumLevel',
  'minimumLoad',
  'bypass',
] as const;
export type PhysicalLimit = (typeof PHYSICAL_LIMITS)[number];

export interface Release {
  readonly variables: Variables & Record<'storage' | 'release' | 'outflow' | 'power', Node>;
  /** What goes to the reservoir's own destination, and not through a plant. */
  readonly toRiver: Node;
  readonly plants: readonly Record<'turbine' | 'power' | 'head', Node>[];
  readonly wanted: Node;
  /** What turbines, gates and bypass could have passed together. */
  readonly capacity: Node;
  /** Whether a plant's power, and not its full flow, is what keeps its turbines from taking more. */
  readonly isAtInstalledPower: Condition;
  /** The first of these that holds is the limit that bound. */
  readonly bound: Record<PhysicalLimit, Condition>;
}

/** m³/s below which two flows are the same but for rounding. */
export const FLOW_TOLERANCE = 1e-6;

const ALL_TYPES = ['gated', ...FREE_TYPES] as const;

function gateCapacity(clock: Clock, pool: FilledPool, otherRelease: Node): Node {
  const { graph } = clock;
  if (!pool.outlets.has('gated')) return graph.node(pool.turbines.length > 0 ? 0 : Infinity);
  if (pool.reservoir.capacityAt === 'start') return pool.gateFlowAt(pool.storage);
  const end = graph.subtract(pool.water, clock.volumeOf(otherRelease));
  return pool.outlets.meanFlow('gated', ALL_TYPES, pool.storage, end, pool.ceiling);
}

/** Where the gates stand fully open for the whole step, and the storage that it would end at without them. */
interface OpenGates {
  readonly holds: Condition;
  readonly end: Node;
}

function spillFrom(
  clock: Clock,
  pool: FilledPool,
  kept: Node,
  open: OpenGates | undefined,
): Record<'storage' | 'spill' | 'overtopping', Node> {
  const { graph, flowOf, volumeOf } = clock;
  const flows = { spillway: graph.node(0), overtopping: graph.node(0) };
  let storage = kept;
  for (const type of FREE_TYPES) {
    if (!pool.outlets.has(type)) continue;
    let flow = pool.outlets.meanFlow(type, FREE_TYPES, pool.storage, kept, pool.ceiling);
    // The flow of open gates is not steady: it follows the level, and so is routed together with the free flow.
    if (open)
      flow = graph.select(
        open.holds,
        pool.outlets.meanFlow(type, ALL_TYPES, pool.storage, open.end, pool.ceiling),
        flow,
      );
    flows[type] = graph.min(flow, flowOf(graph.excess(storage, pool.deadStorage)));
    storage = graph.subtract(storage, volumeOf(flows[type]));
  }
  const overflow = flowOf(graph.excess(storage, pool.ceiling));
  return {
    storage: graph.clamp(storage, pool.emptyStorage, pool.ceiling),
    spill: graph.sum([flows.spillway, flows.overtopping, overflow]),
    overtopping: graph.add(flows.overtopping, pool.reservoir.crestLevel === undefined ? 0 : overflow),
  };
}

export function settleRelease(clock: Clock, pool: FilledPool, wanted: Pick<Wanted, 'measure' | 'value'>): Release {
  const { graph, volumeOf } = clock;
  const { bypass, turbines, reservoir, overMinimum } = pool;
  const asked = wanted.measure === 'power' ? pool.turbineFlowFor(wanted.value) : graph.excess(wanted.value, bypass);
  const spare = graph.subtract(pool.releasable, bypass);
  const possible = graph.min(asked, spare);
  const inLine = reservoir.turbinesInOutlets && pool.outlets.has('gated');
  const offered = inLine ? graph.min(possible, gateCapacity(clock, pool, bypass)) : possible;

  const foreseen = pool.foresee(graph.add(bypass, offered));
  const intakes = turbines.map((each) => each.intakeAt(pool.headwater(each, foreseen.storage), foreseen.outflow));
  // A flow worked out from one plant's power is within that plant's intake already.
  const isWithinIntake = wanted.measure === 'power' && turbines.length === 1;
  let left = graph.min(offered, overMinimum);
  const flows = turbines.map((each, index) => {
    const flow = each.usable(isWithinIntake ? left : graph.min(left, intakes[index]));
    left = graph.subtract(left, flow);
    return flow;
  });
  const turbined = graph.sum(flows);
  const beside = inLine ? bypass : graph.add(bypass, turbined);
  const gates = gateCapacity(clock, pool, beside);
  const untaken = graph.constantOf(gates) === 0 ? gates : graph.excess(offered, turbined);
  // Gates do not open for the sake of power that the turbines cannot make.
  const gated = wanted.measure === 'power' ? graph.node(0) : inLine ? untaken : graph.min(untaken, gates);
  const outlet = graph.add(bypass, gated);
  const release = graph.add(outlet, turbined);

  const followsLevel = pool.outlets.gatesFollowLevel && reservoir.capacityAt === 'step';
  const open = {
    holds: graph.lessOrEqual(graph.add(beside, gates), graph.add(release, FLOW_TOLERANCE)),
    end: graph.subtract(pool.water, volumeOf(beside)),
  };
  const kept = graph.subtract(pool.water, volumeOf(release));
  const { storage, spill, overtopping } = spillFrom(clock, pool, kept, followsLevel ? open : undefined);
  const outflow = graph.add(release, spill);
  const plants = turbines.map((each, index) => {
    const head = each.headAt(pool.headwater(each, storage), flows[index], outflow);
    const stopped = each.plant.stopsWhenOvertopped ? graph.less(FLOW_TOLERANCE, overtopping) : graph.truth(false);
    return { turbine: flows[index], head, power: graph.select(stopped, 0, each.powerOf(flows[index], head)) };
  });

  const exceeds = (a: Node, b: Node): Condition => graph.less(graph.add(b, FLOW_TOLERANCE), a);
  const wantedFlow = wanted.measure === 'power' ? graph.add(bypass, asked) : graph.max(wanted.value, 0);
  const capacity = graph.sum([bypass, gates, ...(inLine ? [] : intakes)]);
  const isShort = exceeds(wantedFlow, release);
  const isAtInstalledPower = turbines.reduce(
    (any, { mostFlow }, index) =>
      graph.or(any, graph.and(exceeds(mostFlow, intakes[index]), graph.not(exceeds(intakes[index], flows[index])))),
    graph.truth(false),
  );
  // For a power, gates beside the turbines stay shut.
  const turbinesAreFull = graph.and(
    graph.truth(wanted.measure === 'power'),
    graph.not(exceeds(graph.sum(intakes), turbined)),
  );
  const isFull = graph.or(graph.not(exceeds(capacity, release)), turbinesAreFull);
  const gatesAreNotTheLimit = inLine ? exceeds(capacity, release) : graph.truth(true);
  return {
    variables: {
      ...pool.losses,
      inflow: pool.inflow,
      storage,
      level: pool.levelAt(storage),
      filling: pool.fillingAt(storage),
      release,
      outflow,
      outlet,
      spill,
      overtopping,
      turbine: turbined,
      power: graph.sum(plants.map(({ power }) => power)),
    },
    toRiver: graph.add(outlet, spill),
    plants,
    wanted: wantedFlow,
    capacity,
    isAtInstalledPower: graph.and(isAtInstalledPower, gatesAreNotTheLimit),
    bound: {
      water: graph.and(isShort, graph.not(exceeds(pool.releasable, release))),
      installedPower: graph.and(graph.and(isShort, isFull), graph.and(isAtInstalledPower, gatesAreNotTheLimit)),
      capacity: graph.and(isShort, isFull),
      minimumLevel: graph.and(isShort, graph.not(exceeds(overMinimum, turbined))),
      minimumLoad: isShort,
      bypass: exceeds(release, wantedFlow),
    },
  };
}
