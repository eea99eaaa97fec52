/** Whether a rule got what it is there for. The summary of violations and the explanation of a day both ask here. */
import { range } from '../../base/arrays.ts';
import { POWER_TOLERANCE } from '../../base/units.ts';
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { variableOf, type VariableSignal } from '../schema/values.ts';
import { VARIABLES } from '../schema/variables.ts';
import type { Aim, Scope } from '../scope/scope.ts';
import type { StackEntry } from '../simulation/directives.ts';
import type { Decision } from '../simulation/sweep.ts';

/** Its nodes hold their values in the step in which the water arrives, `stepsLater` than its release. */
export interface Judgement extends Required<Aim> {
  /** Where the rule was missed in part of a step, on those days. */
  readonly actual: Node;
  /** The share of the step in which the rule was in force and missed, and by how much, as a mean over the step. */
  readonly share: Node;
  readonly miss: Node;
  /** The part of `share` that was lost to a higher rule. */
  readonly overruled: Node;
}

/** Power is met through tables, and a level to a millimetre. */
function toleranceOf({ graph }: Scope, { variable }: VariableSignal, target: Node): Node | number {
  const { quantity } = VARIABLES[variable];
  return quantity === 'power'
    ? graph.add(graph.multiply(target, POWER_TOLERANCE), 1e-6)
    : quantity === 'level'
      ? 1e-3
      : FLOW_TOLERANCE;
}

/** A node's value some steps ago, and 0 before the run. */
function delayed(graph: Graph, node: Node, steps: number): Node {
  if (graph.constantOf(node) === 0) return node;
  return range(steps).reduce((later) => {
    const state = graph.state(0);
    graph.setNext(state, later);
    return state;
  }, node);
}

/**
 * Whether higher rules left the stack at a value that the entry does not allow. They are not to blame where the
 * water, the works or the bypass would have held the release there without them.
 */
function isOverruled(
  { scope, wanted, release }: Decision,
  entry: StackEntry,
  entryRelease: Node,
  settledAt: Node,
): Condition {
  const { graph } = scope;
  const { water, installedPower, capacity, minimumLevel, bypass } = release.bound;
  const asked = entry.measure === 'power' && wanted.measure === 'power' ? entry.value : entryRelease;
  const couldBeMore = graph.not([water, installedPower, capacity, minimumLevel].reduce((a, b) => graph.or(a, b)));
  const heldBack = graph.and(graph.less(graph.add(settledAt, FLOW_TOLERANCE), asked), couldBeMore);
  const forcedUp = graph.and(graph.less(graph.add(asked, FLOW_TOLERANCE), settledAt), graph.not(bypass));
  if (entry.limit === 'atLeast') return heldBack;
  // Where the works could not even pass what a rule allows, it has not lost to one that asked for more.
  const got = release.variables[wanted.measure === 'power' ? 'power' : 'release'];
  const gotLess = graph.and(graph.truth(wanted.parts.length === 1), graph.less(got, asked));
  const pushedPast = graph.and(forcedUp, graph.not(gotLess));
  return entry.limit === 'atMost' ? pushedPast : graph.or(heldBack, pushedPast);
}

/** A plain minimum or maximum is held against the whole outflow, since the river does not tell spill from release. */
export function judge(decision: Decision, index: number, settled: Scope): Judgement {
  const { entries, wanted, pool, release } = decision;
  const { graph } = settled;
  const entry = entries[index];
  const variable = entry.measure === 'power' ? 'power' : entry.limit === 'exactly' ? 'release' : 'outflow';
  const aim = entry.aim ?? { of: variableOf(pool.reservoir.name, variable), limit: entry.limit, target: entry.value };
  const { stepsLater = 0 } = aim;
  const atRelease = (node: Node): Node => delayed(graph, node, stepsLater);
  const [actual, target] = [settled.signal(aim.of), atRelease(aim.target)];

  /** Each part of a split step gets the release in proportion to what it wanted. Spill and side flows stay even. */
  function actualInPart(value: Node): Node {
    const { quantity } = VARIABLES[aim.of.variable];
    if (wanted.parts.length === 1 || quantity === 'level') return actual;
    const ratio = graph.select(graph.less(0, wanted.value), graph.divide(value, wanted.value), 1);
    if (quantity === 'power' || aim.of.variable === 'turbine') return graph.multiply(actual, ratio);
    const ruled = graph.subtract(release.variables.release, graph.select(release.bound.bypass, pool.bypass, 0));
    return graph.add(actual, atRelease(graph.multiply(ruled, graph.subtract(ratio, 1))));
  }

  const parts = wanted.parts.map(({ weight, value, inForce, releases, governing }) => {
    // A split step is released as one mean, so its last opening says nothing of a part that set the gates.
    const setsPart = graph.and(graph.less(weight, 1), graph.lessOrEqual(index, governing));
    const own = entry.law?.held ? graph.select(setsPart, target, actual) : actualInPart(value);
    const short = graph.subtract(target, own);
    const miss = { atLeast: short, atMost: graph.subtract(0, short), exactly: graph.unary('abs', short) }[aim.limit];
    const isMissed = graph.less(toleranceOf(settled, aim.of, target), miss);
    const inForceFor = graph.select(inForce[index], weight, 0);
    const share = graph.select(isMissed, atRelease(inForceFor), 0);
    const outranked = atRelease(graph.select(isOverruled(decision, entry, releases[index], value), inForceFor, 0));
    // A formula may have no value while its rule is not in force.
    const weighted = (node: Node): Node => graph.select(graph.less(0, share), graph.multiply(share, node), 0);
    return [share, weighted(miss), graph.min(share, outranked), weighted(own)];
  });
  const [share, miss, overruled, missedAt] = range(4).map((at) => graph.sum(parts.map((part) => part[at])));
  const whenMissed = graph.select(graph.less(0, share), graph.divide(missedAt, share), actual);
  return { ...aim, stepsLater, target, actual: whenMissed, share, miss, overruled };
}
