import type { Condition, Graph, Node, Operand } from './graph.ts';

const MOST_ROUNDS = 80;
/** As shares of the bracket that is given. */
const [NUDGE, TOLERANCE] = [1e-8, 1e-11];

/**
 * Where a function that never rises passes through zero, between 0 and `highest`. Newton's steps are taken while they
 * stay in the bracket and each is under half the one before the last; otherwise the bracket is halved.
 */
export function findFallingRoot(
  graph: Graph,
  residualAt: (at: Node) => Node,
  highest: Operand,
  { enters, otherwise }: { readonly enters: Condition; readonly otherwise: Operand },
): Node {
  const [nudge, tolerance] = [NUDGE, TOLERANCE].map((share) => graph.multiply(highest, share));
  const start = graph.select(enters, graph.multiply(highest, 0.5), otherwise);
  return graph.repeat({
    enters,
    mostRounds: MOST_ROUNDS,
    initial: { at: start, low: 0, high: highest, lastMove: highest, moveBefore: highest },
    round({ at, low, high, lastMove, moveBefore }) {
      const residual = residualAt(at);
      const fall = graph.subtract(residual, residualAt(graph.add(at, nudge)));
      const isShort = graph.less(0, residual);
      const [from, to] = [graph.select(isShort, at, low), graph.select(isShort, high, at)];
      const newton = graph.add(at, graph.divide(graph.multiply(residual, nudge), fall));
      const distance = (point: Node): Node => graph.unary('abs', graph.subtract(point, at));
      const isInside = graph.and(graph.lessOrEqual(from, newton), graph.lessOrEqual(newton, to));
      const closesIn = graph.less(distance(newton), graph.multiply(moveBefore, 0.5));
      const next = graph.select(graph.and(isInside, closesIn), newton, graph.multiply(graph.add(from, to), 0.5));
      return {
        next: { at: next, low: from, high: to, lastMove: distance(next), moveBefore: lastMove },
        repeats: graph.less(tolerance, distance(next)),
      };
    },
  }).at;
}
