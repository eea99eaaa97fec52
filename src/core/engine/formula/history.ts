/** LAG and MEAN. Their second operand is a duration, which keeps its meaning at any step or is refused. */
import { range } from '../../base/arrays.ts';
import { describeStep } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { LIMITS } from '../schema/limits.ts';
import type { Clock } from '../scope/scope.ts';
import type { Expression } from './parse.ts';
import { FormulaError } from './tokens.ts';

export const HISTORY_HELP = new Map<string, readonly [usage: string, meaning: string]>([
  ['LAG', ['LAG(value, 3 days)', 'The value that long ago.']],
  ['MEAN', ['MEAN(value, 7 days)', 'The moving mean, up to and including this step.']],
]);

export interface Duration {
  readonly count: number;
  readonly unit: 'day' | 'month';
}

const LONGEST = { day: 3660, month: 120 };

export function durationOf(source: Expression, { step }: Clock): Duration {
  if (source.type !== 'number' || source.unit?.quantity !== 'days') {
    throw new FormulaError('A fixed duration is needed here, such as 7 days.', source);
  }
  const unit = Number.isNaN(source.unit.factor) ? 'month' : 'day';
  const count = source.value * (unit === 'month' ? 1 : source.unit.factor);
  if (unit === 'month' && step.unit !== 'month')
    throw new FormulaError('Months need a monthly step. Use days.', source);
  if (!Number.isInteger(count) || count < 1 || count > LONGEST[unit]) {
    throw new FormulaError(`This must be a whole number of ${unit}s, from 1 to ${LONGEST[unit]}.`, source);
  }
  return { count, unit };
}

export function stepsIn({ count, unit }: Duration, { step }: Clock, source: Expression): number {
  const steps = step.unit === 'day' ? count / step.count : unit === 'month' ? count : NaN;
  if (!Number.isInteger(steps)) {
    throw new FormulaError(
      `Simulated values come once each ${describeStep(step)}: use a whole number of steps.`,
      source,
    );
  }
  if (steps > LIMITS.stepsBack) {
    throw new FormulaError(`Simulated values can be kept for ${LIMITS.stepsBack} steps at most.`, source);
  }
  return steps;
}

/** Until there is enough history, the first value. */
export function lagged(clock: Clock, node: Node, steps: number): Node {
  return range(steps).reduce((later) => clock.previous(later), node);
}

/** Until there is enough history, over the steps there are. */
export function movingMean({ graph, days }: Clock, node: Node, steps: number): Node {
  const window = (latest: Node): Node => {
    const values = [latest];
    while (values.length < steps) {
      const state = graph.state(0);
      graph.setNext(state, values[values.length - 1]);
      values.push(state);
    }
    return graph.sum(values);
  };
  return graph.divide(window(graph.multiply(node, days)), window(days));
}
