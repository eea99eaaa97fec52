/** Holds what the rules want to what is physically possible, and ends a reservoir's step. */
import { byPlace, type Condition, type Graph, type Node } from '../../numerics/kernel.ts';
import type { Variable } from '../schema/variables.ts';
import type { Clock } from '../scope/scope.ts';
import { UNLIMITED_FLOW, type Operation, type Routed } from './level-pool.ts';
import { settleFlows } from './plant-tables.ts';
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
  'smallestMove',
] as const;
export type PhysicalLimit = (typeof PHYSICAL_LIMITS)[number];

export interface Release {
  readonly variables: Variables & Record<'storage' | 'peakLevel' | 'release' | 'outflow' | 'power', Node>;
  /** What goes to the reservoir's own destination, and not through a plant. */
  readonly toRiver: Node;
  readonly plants: readonly Record<'turbine' | 'power' | 'head', Node>[];
  /** How the works were run: what the gated outlets passed, the turbines' flow beside them, and the free outlets'. */
  readonly operation: Operation;
  readonly gated: Node;
  readonly besideGates: Node;
  readonly freeFlow: Node;
  readonly wanted: Node;
  /** What turbines, gates and bypass could have passed together. */
  readonly capacity: Node;
  /** What there was above the dead level. Where that ran out, less what spilled. */
  readonly releasable: Node;
  /** Whether a plant's power, and not its full flow, is what keeps its turbines from taking more. */
  readonly isAtInstalledPower: Condition;
  /** The first of these that holds is the limit that bound. */
  readonly bound: Record<PhysicalLimit, Condition>;
}

/** m³/s below which two flows are the same but for rounding. */
export const FLOW_TOLERANCE = 1e-6;

type Ending = Record<'storage' | 'spill' | 'overtopping' | 'overflow', Node>;

/** `kept` is the storage after the release. What the free outlets leave above the ceiling overflows. */
function endStep({ graph, flowOf, volumeOf }: Clock, pool: FilledPool, kept: Node, routed: Routed): Ending {
  const storage = graph.subtract(kept, volumeOf(graph.add(routed.spillway, routed.overtopping)));
  const overflow = flowOf(graph.excess(storage, pool.ceiling));
  return {
    storage: graph.clamp(storage, pool.emptyStorage, pool.ceiling),
    spill: graph.sum([routed.spillway, routed.overtopping, overflow]),
    overtopping: graph.add(routed.overtopping, pool.reservoir.crestLevel === undefined ? 0 : overflow),
    overflow,
  };
}

/** A lake at its ceiling passes all that comes in. One that is not routed has a steady outflow. */
function peakOutflow(
  { graph, flowOf }: Clock,
  pool: FilledPool,
  routed: Routed,
  { overflow }: Ending,
  outflow: Node,
): Node {
  if (!pool.isRouted) return outflow;
  const passing = graph.select(
    graph.less(FLOW_TOLERANCE, overflow),
    flowOf(graph.subtract(pool.water, pool.storage)),
    0,
  );
  return graph.max(graph.max(outflow, graph.add(pool.bypass, routed.peakOutflow)), passing);
}

/** The most that each plant takes, at the head that a release beyond the bypass leaves it. */
function intakesBeside(graph: Graph, pool: FilledPool, release: Node): Node[] {
  const { storage, outflow } = pool.foresee(graph.add(pool.bypass, release));
  return pool.turbines.map((each) => each.intakeAt(pool.headwater(each, storage), outflow));
}

/** Water that the works cannot pass neither draws the lake down nor raises the tailwater. */
function settleIntakes(
  graph: Graph,
  pool: FilledPool,
  offered: Node,
  operate: (steadyCapacity: Node) => Operation,
): Node[] {
  const estimates = intakesBeside(graph, pool, offered);
  if (estimates.every((intake, index) => intake.id === pool.turbines[index].mostFlow.id)) return estimates;
  function steadyCapacity(intakes: readonly Node[]): Node {
    const turbined = graph.min(graph.sum(intakes), pool.overMinimum);
    return graph.add(turbined, pool.steadyGateCapacity(graph.add(pool.bypass, turbined)));
  }
  const lowest = graph.min(pool.storage, pool.foresee(graph.add(pool.bypass, offered)).storage);
  const routedGates = pool.routesGates ? pool.storageOutflow(false).assuredGateFlow(lowest) : 0;
  const mayFallShort = graph.less(graph.add(steadyCapacity(estimates), routedGates), offered);
  const improve = (intakes: Node[]): Node[] =>
    intakesBeside(graph, pool, pool.route(operate(steadyCapacity(intakes))).release);
  return Object.values(
    graph.when(mayFallShort, () => byPlace(settleFlows(graph, estimates, improve)), byPlace(estimates)),
  );
}

/** The turbines leave to held gates what those pass. */
function leftByHeldGates(graph: Graph, pool: FilledPool, operation: Operation, offered: Node): Node {
  const held = operation.law?.held;
  if (!held) return offered;
  return graph.min(offered, graph.max(held.turbines, graph.subtract(offered, pool.route(operation).held)));
}

export function settleRelease(
  clock: Clock,
  pool: FilledPool,
  wanted: Pick<Wanted, 'measure' | 'value' | 'setting' | 'law'>,
): Release {
  const { graph, volumeOf } = clock;
  const { bypass, turbines, reservoir, overMinimum } = pool;
  const isPower = wanted.measure === 'power';
  const asked = isPower ? pool.turbineFlowFor(wanted.value) : graph.excess(wanted.value, bypass);
  const possible = graph.min(asked, graph.subtract(pool.releasable, bypass));
  const law = wanted.law && { ...wanted.law, least: graph.excess(wanted.law.least, bypass) };
  const setting = isPower ? asked : graph.excess(wanted.setting, bypass);
  const operate = (steadyCapacity: Node): Operation => ({ setting, law, steadyCapacity });

  const inLine = reservoir.turbinesInOutlets && pool.outlets.has('gated');
  const offered = inLine ? graph.min(possible, pool.route(operate(pool.steadyGateCapacity(bypass))).release) : possible;
  // A power's flow, and what passes gates in line, are already what the works can take.
  const intakes =
    isPower || inLine ? intakesBeside(graph, pool, offered) : settleIntakes(graph, pool, offered, operate);
  // A flow worked out from one plant's power is within that plant's intake already.
  const isWithinIntake = isPower && turbines.length === 1;
  let left = graph.min(leftByHeldGates(graph, pool, operate(setting), offered), overMinimum);
  const loads = turbines.map((each, index) => {
    const flow = each.usable(isWithinIntake ? left : graph.min(left, intakes[index]));
    left = graph.subtract(left, flow);
    return flow;
  });
  const loaded = graph.sum(loads);
  const besideGates = inLine ? graph.node(0) : loaded;
  const gates = pool.steadyGateCapacity(graph.add(bypass, besideGates));
  const steadyCapacity = graph.add(besideGates, gates);

  // Gates do not open for the sake of power that the turbines cannot make.
  const operation = isPower ? { setting: loaded, steadyCapacity: loaded } : operate(steadyCapacity);
  const routed = pool.route(operation);
  const isRouted = pool.isRouted || law !== undefined;
  // Where spill has taken the water, the turbines run for part of the step.
  const running = isRouted
    ? graph.select(graph.less(routed.release, loaded), graph.divide(routed.release, loaded), 1)
    : 1;
  const flows = loads.map((load) => graph.multiply(load, running));
  const turbined = graph.sum(flows);
  const untaken = graph.excess(isRouted ? routed.release : offered, turbined);
  const hasNoGates = graph.constantOf(gates) === 0 && !pool.routesGates;
  const gated = isPower || hasNoGates ? graph.node(0) : inLine || isRouted ? untaken : graph.min(untaken, gates);
  const outlet = graph.add(bypass, gated);
  const release = graph.add(outlet, turbined);

  const ending = endStep(clock, pool, graph.subtract(pool.water, volumeOf(release)), routed);
  const { storage, spill, overtopping } = ending;
  const outflow = graph.add(release, spill);
  const plants = turbines.map((each, index) => {
    const head = each.headAt(pool.headwater(each, storage), flows[index], outflow);
    const stopped = each.plant.stopsWhenOvertopped ? graph.less(FLOW_TOLERANCE, overtopping) : graph.truth(false);
    return { turbine: flows[index], head, power: graph.select(stopped, 0, each.powerOf(flows[index], head)) };
  });

  const exceeds = (a: Node, b: Node): Condition => graph.less(graph.add(b, FLOW_TOLERANCE), a);
  const wantedFlow = isPower ? graph.add(bypass, asked) : graph.max(wanted.value, 0);
  const openGates = pool.routesGates
    ? graph.excess(
        pool.route({ setting: graph.node(UNLIMITED_FLOW), steadyCapacity: besideGates }).release,
        besideGates,
      )
    : gates;
  const capacity = graph.sum([bypass, openGates, ...(inLine ? [] : intakes)]);
  const releasable = graph.subtract(pool.releasable, graph.add(routed.spillway, routed.overtopping));
  const isShort = exceeds(wantedFlow, release);
  const isAtInstalledPower = turbines.reduce(
    (any, { mostFlow }, index) =>
      graph.or(any, graph.and(exceeds(mostFlow, intakes[index]), graph.not(exceeds(intakes[index], flows[index])))),
    graph.truth(false),
  );
  const turbinesAreFull = graph.not(exceeds(graph.sum(intakes), turbined));
  // Gates that follow the level may be fully open for only a part of the step, and still hold the release back.
  const gatesFellShort = inLine ? exceeds(possible, offered) : graph.and(graph.truth(!isPower), turbinesAreFull);
  const worksAreFull = pool.routesGates ? gatesFellShort : graph.not(exceeds(capacity, release));
  // For a power, gates beside the turbines stay shut.
  const isFull = graph.or(worksAreFull, graph.and(graph.truth(isPower), turbinesAreFull));
  const gatesAreNotTheLimit = inLine ? graph.not(worksAreFull) : graph.truth(true);
  const ranDry = graph.not(exceeds(releasable, release));
  return {
    variables: {
      ...pool.losses,
      inflow: pool.inflow,
      storage,
      level: pool.levelAt(storage),
      peakLevel: graph.max(pool.level, pool.levelAt(storage)),
      peakOutflow: peakOutflow(clock, pool, routed, ending, outflow),
      filling: pool.fillingAt(storage),
      outflow,
      // With no dam, what passes is the river's own flow, and not water lost over the top.
      release: graph.select(pool.isInService, release, outflow),
      outlet: graph.select(pool.isInService, outlet, outflow),
      spill: graph.select(pool.isInService, spill, 0),
      overtopping: graph.select(pool.isInService, overtopping, 0),
      turbine: turbined,
      power: graph.sum(plants.map(({ power }) => power)),
    },
    toRiver: graph.add(outlet, spill),
    plants,
    operation,
    gated: inLine ? graph.add(gated, turbined) : gated,
    besideGates,
    freeFlow: graph.add(routed.spillway, routed.overtopping),
    wanted: wantedFlow,
    capacity,
    releasable: graph.select(ranDry, releasable, pool.releasable),
    isAtInstalledPower: graph.and(isAtInstalledPower, gatesAreNotTheLimit),
    bound: {
      water: graph.and(isShort, ranDry),
      installedPower: graph.and(graph.and(isShort, isFull), graph.and(isAtInstalledPower, gatesAreNotTheLimit)),
      capacity: graph.and(isShort, isFull),
      minimumLevel: graph.and(isShort, graph.not(exceeds(overMinimum, turbined))),
      minimumLoad: isShort,
      bypass: exceeds(release, wantedFlow),
      smallestMove: graph.truth(false),
    },
  };
}
