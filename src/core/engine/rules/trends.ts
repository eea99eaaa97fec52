/**
 * Whether a lake or its inflow is rising or falling. It turns only once it is a margin back from its last high or low.
 * A change from one step to the next would depend on the step's length, and a rule that turned the lake would chatter.
 */
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import { remember } from '../scope/clock.ts';
import type { Pool, Scope } from '../scope/scope.ts';
import { TRENDS, USUAL_MARGINS, type Trend, type When } from './condition.ts';

/** 1 while rising, −1 while falling, and 0 until it has first moved by the margin. */
function followDirection(scope: Scope, name: string, value: Node, marginAt: (extreme: Node) => Operand): Node {
  const { graph, memory } = scope;
  const [before, remembered] = [
    memory.carry(`direction of ${name}`, 0),
    memory.carry(`last high or low of ${name}`, 0),
  ];
  const extreme = graph.select(scope.isFirstStep, value, remembered);
  const exceedsMargin = (high: Node, low: Node): Condition => graph.less(marginAt(extreme), graph.subtract(high, low));
  const direction = graph.select(
    exceedsMargin(value, extreme),
    1,
    graph.select(exceedsMargin(extreme, value), -1, before),
  );
  const goesFurther = graph.less(0, graph.multiply(direction, graph.subtract(value, extreme)));
  graph.setNext(before, direction);
  graph.setNext(remembered, graph.select(goesFurther, value, extreme));
  return direction;
}

const directionsByPool = new WeakMap<Pool, Map<string, Node>>();

export interface TrendTest {
  readonly trend: Trend;
  readonly direction: Node;
  readonly holds: Condition;
}

/** One for each trend that a condition names. */
export function testTrends(scope: Scope, pool: Pool, when: When): TrendTest[] {
  const { graph } = scope;
  const known = directionsByPool.get(pool) ?? new Map<string, Node>();
  directionsByPool.set(pool, known);
  return TRENDS.filter((trend) => when[trend] !== undefined).map((trend) => {
    const margin = when[`${trend}Margin`] ?? USUAL_MARGINS[trend];
    const name = `the ${trend} of “${pool.reservoir.name}”, with a margin of ${margin}`;
    const direction = remember(known, name, () =>
      trend === 'lake'
        ? followDirection(scope, name, pool.level, () => margin)
        : followDirection(scope, name, pool.inflow, (extreme) => graph.multiply(graph.unary('abs', extreme), margin)),
    );
    return { trend, direction, holds: when[trend] === 'rising' ? graph.less(0, direction) : graph.less(direction, 0) };
  });
}
