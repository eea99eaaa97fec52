import type { Bounds } from '../../schema/fields.ts';

export function outOfBounds(
  value: number,
  { min = -Infinity, max = Infinity, aboveMin, whole }: Bounds,
  show: (value: number) => string,
): string | undefined {
  if (aboveMin ? value <= min : value < min)
    return `${show(value)} must be ${aboveMin ? 'more than' : 'at least'} ${show(min)}.`;
  if (value > max) return `${show(value)} must be at most ${show(max)}.`;
  return whole && !Number.isInteger(value) ? `${show(value)} must be a whole number.` : undefined;
}
