/** Gates with a smallest move stand at a whole number of moves, and so pass a little more or less than the rules want. */
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import { hasOpenings, inOrderOfUse } from '../schema/gates.ts';
import type { Clock, Directive } from '../scope/scope.ts';
import { largestOpening, WIDE_OPEN } from './gate-flow.ts';
import { holdingLaw, isHolding, stancesOf } from './held-gates.ts';
import { UNLIMITED_FLOW } from './level-pool.ts';
import { shareAmongOutlets, stancesFor } from './outlet-flows.ts';
import type { FilledPool } from './pool.ts';
import { FLOW_TOLERANCE, settleRelease, type Release } from './release.ts';
import { chooseCourse, type Wanted } from './rule-stack.ts';

/** The nearer of two releases, unless it breaks a limit that the wanted one keeps. The highest such limit decides. */
function prefersMore(
  graph: Graph,
  entries: readonly Directive[],
  wanted: Wanted,
  [less, exact, more]: readonly Node[],
): Condition {
  const exceeds = (a: Node, b: Node): Condition => graph.less(graph.add(b, FLOW_TOLERANCE), a);
  const nearer = graph.less(graph.subtract(more, exact), graph.subtract(exact, less));
  return entries.reduceRight((lower, { limit }, index) => {
    if (limit === 'exactly') return lower;
    const bound = wanted.releases[index];
    const breaks = (release: Node): Condition =>
      limit === 'atLeast' ? exceeds(bound, release) : exceeds(release, bound);
    const decides = graph.and(
      wanted.inForce[index],
      graph.and(breaks(limit === 'atLeast' ? less : more), graph.not(breaks(exact))),
    );
    return limit === 'atLeast' ? graph.or(decides, lower) : graph.and(graph.not(decides), lower);
  }, nearer);
}

/** The flow of held gates follows the level, and the limits on a flow that the wanted release keeps hold at every instant. */
function keptLimits(graph: Graph, entries: readonly Directive[], wanted: Wanted): Record<'least' | 'most', Node> {
  let [least, most] = [graph.node(0), graph.node(UNLIMITED_FLOW)];
  entries.forEach(({ limit, measure, setting }, index) => {
    if (limit === 'exactly' || measure !== 'flow' || setting) return;
    const bound = wanted.releases[index];
    const [low, high] = limit === 'atLeast' ? [bound, wanted.value] : [wanted.value, bound];
    const isKept = graph.and(wanted.inForce[index], graph.lessOrEqual(low, graph.add(high, FLOW_TOLERANCE)));
    if (limit === 'atLeast') least = graph.select(isKept, graph.max(least, bound), least);
    else most = graph.select(isKept, graph.min(most, bound), most);
  });
  return { least, most };
}

/** The step is settled as if the gates could stand anywhere, and then again with them held at the move above or below. */
export function settleInMoves(clock: Clock, pool: FilledPool, entries: readonly Directive[], wanted: Wanted): Release {
  const { graph } = clock;
  const trial = settleRelease(clock, pool, wanted);
  const stepped = inOrderOfUse(pool.reservoir)
    .flat()
    .filter((outlet) => hasOpenings(outlet) && outlet.smallestMove !== undefined);
  // Gates do not open for a power.
  if (stepped.length === 0 || wanted.measure === 'power') return trial;

  const flows = shareAmongOutlets(graph, pool, trial);
  const releases = stepped.map((outlet) => flows.get(outlet)?.released ?? graph.node(0));
  const level = graph.multiply(graph.add(pool.level, pool.levelAt(trial.variables.storage)), 0.5);
  let release = trial.variables.release;
  const isWideOpen = graph.less(trial.capacity, graph.add(release, FLOW_TOLERANCE));
  const stances = stepped.flatMap((outlet, index) => {
    const { flow, inService } = pool.outlets.gates(outlet);
    const { smallestMove = 0 } = outlet;
    const capacity = graph.max(graph.multiply(flow.added(level, WIDE_OPEN), inService), 1e-12);
    // Gates that were fully open all through the step stay so, though the mean level gives them another capacity.
    const filled = graph.select(isWideOpen, 1, graph.min(graph.divide(releases[index], capacity), 1));
    const { wide, count, opening } = stancesFor(graph, pool, outlet, level, filled);
    const below = graph.multiply(
      graph.unary('floor', graph.add(graph.divide(opening, smallestMove), 1e-6)),
      smallestMove,
    );
    const above = graph.min(graph.add(below, smallestMove), largestOpening(outlet));
    const moving = graph.min(count, graph.subtract(inService, wide));
    const releaseAt = (other: Node): Node =>
      graph.add(release, graph.multiply(graph.subtract(flow.added(level, other), flow.added(level, opening)), moving));
    const [less, more] = [releaseAt(below), releaseAt(above)];
    const goesUp = prefersMore(graph, entries, wanted, [less, release, more]);
    release = graph.select(goesUp, more, less);
    return stancesOf(graph, pool.outlets, outlet, graph.select(goesUp, above, below), count, wide);
  });

  const inMoves = graph.sum(releases);
  const law = holdingLaw({ stances, turbines: trial.besideGates, outlets: graph.excess(trial.gated, inMoves) });
  // Openings that a rule has set stand as they are.
  const areSet = isHolding(graph, wanted.law?.held, wanted.law?.inForce ?? graph.truth(false));
  const isRounded = graph.and(graph.less(FLOW_TOLERANCE, inMoves), graph.not(areSet));
  const { least, most } = keptLimits(graph, entries, wanted);
  const course = { setting: most, law: { ...law, inForce: isRounded, least } };
  const { rounded } = graph.when(isRounded, () => ({ rounded: pool.releaseUnder(law, least, most) }), {
    rounded: wanted.value,
  });
  const settled = settleRelease(clock, pool, {
    measure: 'flow',
    value: rounded,
    ...chooseCourse(graph, isRounded, course, wanted),
  });
  const change = graph.unary('abs', graph.subtract(settled.variables.release, trial.variables.release));
  const bound = { ...trial.bound, smallestMove: graph.and(isRounded, graph.less(FLOW_TOLERANCE, change)) };
  return { ...settled, wanted: trial.wanted, bound };
}
