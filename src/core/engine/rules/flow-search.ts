/** Finds, within a step, the flow at which a shortfall that shrinks with it comes to nothing. */
import type { Condition, Graph, Node } from '../../numerics/kernel.ts';
import { UNLIMITED_FLOW } from '../physics/level-pool.ts';

/** In m³/s. */
const CLOSE_ENOUGH = 1e-10;
/** After these, every other round halves the bracket, which is sure to end at a jump too. */
const SECANT_ROUNDS = 8;
const MOST_ROUNDS = 160;

/** Whether a flow is a real one, and does not stand for "no flow is too much" or "none is enough". */
export function isFiniteFlow(graph: Graph, flow: Node): Condition {
  const most = UNLIMITED_FLOW / 10;
  // A formula with no value must still reach the check that names it.
  return graph.boundsOf(flow)[1] < most ? graph.truth(true) : graph.not(graph.lessOrEqual(most, flow));
}

/** The secant method from 0 upwards, kept within a bracket. It gives `UNLIMITED_FLOW` where the shortfall never ends. */
export function searchFlow(graph: Graph, shortfallAt: (flow: Node) => Node): Node {
  return graph.repeat({
    mostRounds: MOST_ROUNDS,
    // A loop on constants alone is folded, and a formula would then be refused for dividing by the first trial.
    initial: { flow: 0, lastFlow: graph.state(0), lastShortfall: 0, low: 0, high: Infinity, round: 0 },
    round({ flow, lastFlow, lastShortfall, round, ...bracket }) {
      const shortfall = shortfallAt(flow);
      // A formula that has no value at a trial flow counts as falling short.
      const isEnough = graph.lessOrEqual(shortfall, 0);
      const [low, high] = [graph.select(isEnough, bracket.low, flow), graph.select(isEnough, flow, bracket.high)];
      const isFound = [
        graph.lessOrEqual(graph.unary('abs', shortfall), CLOSE_ENOUGH),
        graph.lessOrEqual(graph.subtract(high, low), graph.multiply(graph.add(low, 1), 1e-13)),
        graph.lessOrEqual(UNLIMITED_FLOW, low),
      ].reduce((a, b) => graph.or(a, b));

      const slope = graph.divide(graph.subtract(flow, lastFlow), graph.subtract(lastShortfall, shortfall));
      const secant = graph.add(flow, graph.multiply(shortfall, graph.select(graph.less(round, 0.5), 1, slope)));
      const isEven = graph.lessOrEqual(graph.multiply(round, 0.5), graph.unary('floor', graph.multiply(round, 0.5)));
      const takesSecant = graph.and(
        graph.and(graph.less(low, secant), graph.less(secant, graph.min(high, UNLIMITED_FLOW))),
        graph.or(graph.less(round, SECANT_ROUNDS), isEven),
      );
      const further = graph.min(graph.add(graph.multiply(flow, 4), graph.max(1, shortfall)), UNLIMITED_FLOW);
      const safe = graph.select(graph.less(high, Infinity), graph.multiply(graph.add(low, high), 0.5), further);
      return {
        repeats: graph.not(isFound),
        next: {
          flow: graph.select(isFound, flow, graph.select(takesSecant, secant, safe)),
          lastFlow: flow,
          lastShortfall: shortfall,
          low,
          high,
          round: graph.add(round, 1),
        },
      };
    },
  }).flow;
}
