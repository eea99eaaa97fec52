// A running total, such as that of a rain gauge, as the amount in each step.
import { toDigits } from '../../../base/arrays.ts';
import { plural } from '../../../base/units.ts';
import { quantile } from '../../../numerics/statistics.ts';
import { isoTime } from '../cells/serial.ts';
import { SECONDS_PER_DAY, type Track } from '../column.ts';
import { quote, type Warn } from '../hints.ts';
import { timeAfter, type Duration } from './duration.ts';

const MEAN_MONTH = 30.436875 * SECONDS_PER_DAY;

/** The total starts again from zero at `anchor`, and after every `interval` before and since. */
export interface Accumulation {
  readonly anchor?: number;
  readonly interval?: Duration;
}

/** The latest time before `time` at which the total was zero, if the file tells. */
function lastRestart(time: number, { anchor, interval }: Accumulation): number {
  if (anchor === undefined) return -Infinity;
  if (!interval) return anchor < time ? anchor : -Infinity;
  let count = Math.ceil((time - anchor) / (interval.months * MEAN_MONTH + interval.seconds)) + 1;
  while (timeAfter(anchor, interval, count) >= time) count--;
  return timeAfter(anchor, interval, count);
}

/** Each amount is dated at the end of its step. One that cannot be known is a gap. */
export function amountsInSteps(name: string, track: Track, accumulation: Accumulation, warn: Warn): Track {
  const { times, values } = track;
  const { anchor, interval } = accumulation;
  const usualStep =
    times.length > 1
      ? quantile(
          times.subarray(1).map((time, at) => time - times[at]),
          0.5,
        )
      : NaN;
  // A total that starts again at every step is already the amount in it.
  if (interval && interval.months * 28 * SECONDS_PER_DAY + interval.seconds <= usualStep) return track;
  const count = (test: (value: number, before: number) => boolean): number =>
    values.filter((value, index) => test(value, values[index - 1])).length;
  const [falls, rises] = [count((value, before) => value < before), count((value, before) => value > before)];
  if (anchor === undefined && falls >= 3 && falls > rises / 2) {
    warn(`${quote(name)} is said to be a running total, but often falls. It was read as the amount in each step.`);
    return track;
  }
  const unexplained: number[] = [];
  const amounts = values.map((value, index) => {
    const before = index > 0 ? times[index - 1] : times[0] - usualStep;
    const restart = lastRestart(times[index], accumulation);
    if (restart >= before) return restart === before ? value : NaN;
    const amount = toDigits(value - values[index - 1], 12);
    if (amount < 0) unexplained.push(times[index]);
    // What gathered over absent readings cannot be shared among their days.
    const spansAbsent = times[index] - before > Math.max(1.5 * usualStep, SECONDS_PER_DAY);
    return amount < 0 || (spansAbsent && amount > 0) ? NaN : amount;
  });
  warn(`${quote(name)} is a running total. The amount in each step was taken as its rise since the reading before.`);
  if (unexplained.length > 0)
    warn(
      `The running total ${quote(name)} falls ${plural(unexplained.length, 'time')}, first at ${isoTime(unexplained[0])}, as when a gauge is emptied. Those steps are gaps.`,
    );
  const first = Number.isNaN(amounts[0]) && amounts.length > 1 ? 1 : 0;
  // What rose in an hour that came twice is in the amount after it.
  return { ...track, repeats: undefined, times: times.subarray(first), values: amounts.subarray(first) };
}
