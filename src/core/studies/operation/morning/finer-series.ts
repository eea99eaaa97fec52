/** A series with times of day, as a morning knows it. Its daily means would lose the hours that rules go by. */
import { firstTick, minutesInStep, tickIndex, type TimedSeries } from '../../../base/series.ts';
import { MILLISECONDS_PER_DAY, MINUTES_PER_DAY, type Instant } from '../../../base/time.ts';

const DAYS_BEFORE = 31;
/** For rules that look past the end of the run. */
const DAYS_AFTER = 8;

/**
 * What is known by `knownUntil`, and otherwise the same time of the latest week, or else day, that has it. Undefined
 * where that leaves a gap between `from` and `to`. `lackingFrom` is the first time from `from` on that had a stand-in.
 */
export function repeatLastWeek(
  series: TimedSeries,
  [from, to]: readonly [Instant, Instant],
  knownUntil: Instant,
): { series: TimedSeries; lackingFrom?: Instant } | undefined {
  const perDay = MINUTES_PER_DAY / minutesInStep(series.step);
  if (!Number.isInteger(perDay) || series.members.length > 1) return undefined;
  const [stored] = series.members;
  const endsAt = (index: number): Instant => firstTick(series, index + Number(series.sampling !== 'reading'));
  const known = (index: number): number => (endsAt(index) <= knownUntil ? (stored[index] ?? NaN) : NaN);
  function latest(index: number, stride: number): number {
    let earlier = index;
    while (earlier >= 0 && Number.isNaN(known(earlier))) earlier -= stride;
    return earlier < 0 ? NaN : known(earlier);
  }
  const first = Math.max(0, tickIndex(series, from - DAYS_BEFORE * MILLISECONDS_PER_DAY));
  const [start, end] = [from, to].map((instant) => tickIndex(series, instant));
  if (start < 0) return undefined;
  const values = new Float64Array(end + DAYS_AFTER * perDay - first).map((_, offset) => {
    const weekly = latest(first + offset, 7 * perDay);
    return Number.isNaN(weekly) ? latest(first + offset, perDay) : weekly;
  });
  if (values.subarray(start - first).includes(NaN)) return undefined;
  const lacking = values.subarray(start - first, end - first).findIndex((_, at) => Number.isNaN(known(start + at)));
  return {
    series: { ...series, start: firstTick(series, first), members: [values], filled: undefined, corrected: undefined },
    lackingFrom: lacking < 0 ? undefined : Math.max(from, firstTick(series, start + lacking)),
  };
}
