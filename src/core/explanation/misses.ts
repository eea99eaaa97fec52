/** Whether a rule got what it is there for. The summary of violations and the explanation of a day both ask here. */
import type { Node } from '../kernel/graph.ts';
import { variableOf, type VariableSignal } from '../model/values.ts';
import { VARIABLES } from '../model/variables.ts';
import type { Aim, Scope } from '../simulation/scope.ts';
import type { Decision } from '../simulation/sweep.ts';
import { POWER_TOLERANCE } from '../units/quantities.ts';

export interface Judgement extends Aim {
  readonly actual: Node;
  /** The share of the step in which the rule was in force and missed, and by how much, as a mean over the step. */
  readonly share: Node;
  readonly miss: Node;
}

/** Power is met through tables, and a level beside a free spillway by an estimate of its flow. */
function toleranceOf({ graph }: Scope, { variable }: VariableSignal, target: Node): Node | number {
  const { quantity } = VARIABLES[variable];
  return quantity === 'power'
    ? graph.add(graph.multiply(target, POWER_TOLERANCE), 1e-6)
    : quantity === 'level'
      ? 1e-3
      : 1e-6;
}

/**
 * A minimum or a maximum is held against the whole outflow, since the river does not tell spill from release. A rule
 * that sets the release is judged only where no other outranks it.
 */
export function judge({ entries, wanted, pool }: Decision, index: number, settled: Scope): Judgement {
  const { graph } = settled;
  const entry = entries[index];
  const variable = entry.measure === 'power' ? 'power' : entry.limit === 'exactly' ? 'release' : 'outflow';
  const aim = entry.aim ?? { of: variableOf(pool.reservoir.name, variable), limit: entry.limit, target: entry.value };
  const actual = settled.signal(aim.of);
  const isRate = VARIABLES[aim.of.variable].quantity !== 'level';

  const parts = wanted.parts.map(({ weight, value, inForce, governing }) => {
    // Each part of a split step gets the step's flow in proportion to what it wanted.
    const ratio = graph.select(graph.less(0, wanted.value), graph.divide(value, wanted.value), 1);
    const own = isRate && wanted.parts.length > 1 ? graph.multiply(actual, ratio) : actual;
    const short = graph.subtract(aim.target, own);
    const miss = { atLeast: short, atMost: graph.subtract(0, short), exactly: graph.unary('abs', short) }[aim.limit];
    const governs = graph.less(graph.unary('abs', graph.subtract(governing, index)), 0.5);
    const isMissed = graph.and(
      aim.limit === 'exactly' ? governs : inForce[index],
      graph.less(toleranceOf(settled, aim.of, aim.target), miss),
    );
    return [graph.select(isMissed, weight, 0), graph.select(isMissed, graph.multiply(weight, miss), 0)];
  });
  const [share, miss] = [0, 1].map((at) => graph.sum(parts.map((part) => part[at])));
  return { ...aim, actual, share, miss };
}
