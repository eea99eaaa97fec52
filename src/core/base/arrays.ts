export type Numbers = ArrayLike<number> & Iterable<number>;

export function sum(values: Numbers): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

export function extent(values: Numbers): [lowest: number, highest: number] {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let index = 0, { length } = values; index < length; index++) {
    const value = values[index];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return [lowest, highest];
}

/** Where the bounds cross, `highest` wins. */
export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}

/** Rounded to so many significant digits. */
export function toDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** The built-in `filter` makes an object of each value that it keeps, which for a million is 50 MB. */
export function filterValues(values: Float64Array, isKept: (value: number) => boolean): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) if (isKept(values[index])) kept[count++] = values[index];
  return count === kept.length ? kept : kept.slice(0, count);
}
