import type { Direction } from '../../../core/engine/model.ts';

/** Whether a change is for the better. One that rounding could have made is neither. */
export function toneOf(change: number, value: number, direction: Direction): 'good' | 'bad' | undefined {
  if (!(Math.abs(change) > 1e-9 * Math.max(1, Math.abs(value)))) return undefined;
  return change > 0 === (direction === 'maximise') ? 'good' : 'bad';
}

export function breaksLimit({
  value,
  limit,
  direction,
}: {
  value: number;
  limit?: number;
  direction: Direction;
}): boolean {
  return limit !== undefined && toneOf(value - limit, value, direction) === 'bad';
}
