/** LAG and MEAN. Their second operand is a duration, which keeps its meaning at any step or is refused. */
import { describeStep, MINUTES_PER_DAY, stepLengths } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { LIMITS } from '../schema/limits.ts';
import type { Clock } from '../scope/scope.ts';
import { durationInHours, type Duration } from '../scope/series-expressions.ts';
import type { Expression } from './parse.ts';
import { FormulaError } from './tokens.ts';

export const HISTORY_HELP = new Map<string, readonly [usage: string, meaning: string]>([
  ['LAG', ['LAG(value, 3 days)', 'The value that long ago.']],
  ['MEAN', ['MEAN(value, 7 days)', 'The moving mean, up to and including this step.']],
]);

const LONGEST = { day: 3660, month: 120 };

export function parseDuration(source: Expression, { step }: Clock): Duration {
  if (source.type !== 'number' || source.unit?.quantity !== 'days') {
    throw new FormulaError('A fixed duration is needed here, such as 7 days.', source);
  }
  const unit = Number.isNaN(source.unit.factor) ? 'month' : 'day';
  const count = source.value * (unit === 'month' ? 1 : source.unit.factor);
  if (unit === 'month' && step.unit !== 'month')
    throw new FormulaError('Months need a monthly step. Use days.', source);
  if (unit === 'day' && count <= LONGEST.day) {
    const minutes = Math.round(count * MINUTES_PER_DAY);
    if (minutes >= 1 && Math.abs(count * MINUTES_PER_DAY - minutes) < 1e-6) return durationInHours(minutes / 60);
  }
  if (!Number.isInteger(count) || count < 1 || count > LONGEST[unit]) {
    throw new FormulaError(
      `This must be a whole number of ${unit === 'day' ? 'minutes, hours or days' : 'months'}, up to ${LONGEST[unit]} ${unit}s.`,
      source,
    );
  }
  return { count, unit };
}

export function stepsIn({ count, unit }: Duration, { step }: Clock, source: Expression): number {
  const minutes = unit === 'day' ? count * MINUTES_PER_DAY : count;
  const stepMinutes = Math.round(stepLengths(step)[0] * MINUTES_PER_DAY);
  const steps = step.unit !== 'month' ? minutes / stepMinutes : unit === 'month' ? count : NaN;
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
export function lagged(clock: Clock, name: string, node: Node, steps: number): Node {
  return clock.history(name, node, steps)[steps];
}

/** Until there is enough history, over the steps there are. */
export function movingMean({ graph, days, history }: Clock, name: string, node: Node, steps: number): Node {
  const window = (what: string, latest: Node): Node => graph.sum(history(what, latest, steps - 1, 0));
  return graph.divide(window(name, graph.multiply(node, days)), window(`lengths of the steps in the ${name}`, days));
}
