import { CALENDAR_DAYS, type Calendar } from './calendar.ts';

/** Each day takes the value of `lag` days before it. */
export function lagged(values: Float64Array, lag: number): Float64Array {
  const shifted = new Float64Array(values.length).fill(NaN);
  if (Math.abs(lag) >= values.length) return shifted;
  if (lag >= 0) shifted.set(values.subarray(0, values.length - lag), lag);
  else shifted.set(values.subarray(-lag));
  return shifted;
}

/** Otherwise one missing day would cost a whole window of samples. */
const LEAST_SHARE_PRESENT = 0.75;

/** The mean over the `days` that end on each day, where at least three quarters of them have a value. */
export function trailingMeans(values: Float64Array, days: number): Float64Array {
  if (days === 1) return values;
  const means = new Float64Array(values.length);
  for (let index = 0, total = 0, count = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) [total, count] = [total + values[index], count + 1];
    if (index >= days && !Number.isNaN(values[index - days]))
      [total, count] = [total - values[index - days], count - 1];
    means[index] = count >= LEAST_SHARE_PRESENT * days ? total / count : NaN;
  }
  return means;
}

/** The time of year as a point on a circle, so that 31 December lies next to 1 January. */
export function seasonWave({ days }: Calendar, wave: 'sine' | 'cosine'): Float64Array {
  const of = wave === 'sine' ? Math.sin : Math.cos;
  return Float64Array.from(days, (day) => of((2 * Math.PI * day) / CALENDAR_DAYS));
}
