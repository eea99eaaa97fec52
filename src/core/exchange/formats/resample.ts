// From the times of a file to whole days or months. Everything here is still in the file's unit.
import { stepIndex, type Aggregation, type Series } from '../../base/series.ts';
import { calendarIn, civilDate, dayOf, startOfMonth, type Day, type TimeZone } from '../../base/time.ts';
import type { DatedTrack } from './clocks.ts';
import { SECONDS_PER_DAY, type FileStep } from './column.ts';
import { dayOfTime, mayChangeClocks } from './file-step.ts';

export interface Resampling {
  readonly step: FileStep;
  readonly aggregation: Aggregation;
  readonly endStamped: boolean;
  /** Dates mark the last day of a step of several days or months. */
  readonly datedAtEnd: boolean;
  readonly timeZone?: TimeZone;
}

/** In days, from the start of one to the start of another. */
export function trueLength(first: Day, next: Day, timeZone: TimeZone): number {
  const { startOfDay } = calendarIn(timeZone);
  return (startOfDay(next) - startOfDay(first)) / (1000 * SECONDS_PER_DAY);
}

/** A day's mean needs values for this share of the day. */
const LEAST_COVER = 0.5;

/** The first and the last day of the step that a time stands for. */
export function spanOfTime(time: number, { step, aggregation, endStamped, datedAtEnd }: Resampling): [Day, Day] {
  const day = dayOfTime(time, endStamped);
  if (step.unit === 'month') {
    const first = startOfMonth(day, datedAtEnd ? 1 - step.count : 0);
    return [first, startOfMonth(first, step.count) - 1];
  }
  if (step.unit === 'second' || aggregation === 'last') return [day, day];
  if (step.unit === 'day') return datedAtEnd ? [day - step.count + 1, day] : [day, day + step.count - 1];
  const date = civilDate(day);
  if (step.unit === 'half month') {
    const sixteenth = dayOf(date.year, date.month, 16);
    return day < sixteenth ? [sixteenth - 15, sixteenth - 1] : [sixteenth, startOfMonth(day, 1) - 1];
  }
  const first = dayOf(date.year, date.month, date.day > 20 ? 21 : date.day > 10 ? 11 : 1);
  return [first, date.day > 20 ? startOfMonth(day, 1) - 1 : first + 9];
}

function gatherDays(track: DatedTrack, resampling: Resampling, start: Day, result: Float64Array): Day[] {
  const { times, values, steady = times } = track;
  const { step, aggregation, endStamped, timeZone } = resampling;
  const regular = step.unit === 'second' && step.regular;
  const [totals, covers] = [new Float64Array(result.length), new Float64Array(result.length)];
  const broken = new Uint8Array(result.length);
  /** The time between the readings of a day: 0 before its second, and NaN if it varies. */
  const spacings = new Float64Array(result.length);
  for (let index = 0; index < times.length; index++) {
    const day = dayOfTime(times[index], endStamped) - start;
    if (Number.isNaN(values[index])) {
      broken[day] = 1;
      continue;
    }
    const [before, after] = [
      steady[index] - (steady[index - 1] ?? -Infinity),
      (steady[index + 1] ?? Infinity) - steady[index],
    ];
    // A reading holds until the next; one that stands a day from its neighbours is that day's value.
    const alone =
      Math.min(before, after) >= SECONDS_PER_DAY &&
      (before === SECONDS_PER_DAY || after === SECONDS_PER_DAY || !regular);
    const room = endStamped
      ? times[index] - (day + start) * SECONDS_PER_DAY
      : (day + start + 1) * SECONDS_PER_DAY - times[index];
    const weight = alone ? SECONDS_PER_DAY : regular ? step.count : Math.min(endStamped ? before : after, room);
    if (covers[day] > 0) spacings[day] = spacings[day] === 0 || spacings[day] === before ? before : NaN;
    covers[day] += weight;
    if (aggregation === 'last') totals[day] = values[index];
    else totals[day] += aggregation === 'total' ? values[index] : values[index] * weight;
  }
  const needed =
    covers.some((cover) => cover >= LEAST_COVER * SECONDS_PER_DAY) && regular ? LEAST_COVER * SECONDS_PER_DAY : 1;
  const partial: Day[] = [];
  covers.forEach((cover, day) => {
    // Part of a record may be at a longer step than the rest.
    const spanned = regular && (cover / step.count) * spacings[day] === SECONDS_PER_DAY ? SECONDS_PER_DAY : cover;
    const isWhole = (): boolean => {
      if (timeZone === undefined) return spanned >= SECONDS_PER_DAY - (mayChangeClocks(start + day) ? 3600 : 0);
      const length = Math.round(SECONDS_PER_DAY * trueLength(start + day, start + day + 1, timeZone));
      // Local times may give 24 hours to every day.
      return spanned >= (track.steady ? length : Math.min(length, SECONDS_PER_DAY));
    };
    const complete = !broken[day] && (!regular || isWhole());
    if (cover === 0 || (aggregation === 'total' && !complete) || (aggregation === 'mean' && spanned < needed)) return;
    result[day] = aggregation === 'mean' ? totals[day] / cover : totals[day];
    if (aggregation === 'mean' && !complete) partial.push(start + day);
  });
  return partial;
}

/** The values of a track on the steps of a series, and the days whose mean rests on part of the day. */
export function resample(
  track: DatedTrack,
  resampling: Resampling,
  grid: Pick<Series, 'step' | 'start'>,
  count: number,
): { values: Float64Array; partial: Day[] } {
  const values = new Float64Array(count).fill(NaN);
  const { step, aggregation, endStamped, datedAtEnd } = resampling;
  if (step.unit === 'second') return { values, partial: gatherDays(track, resampling, grid.start, values) };
  const { times } = track;
  if (step.unit === 'day' && step.count === 1) {
    for (let index = 0; index < times.length; index++)
      values[dayOfTime(times[index], endStamped) - grid.start] = track.values[index];
    return { values, partial: [] };
  }
  times.forEach((time, index) => {
    let [first, last] = spanOfTime(time, resampling);
    const neighbour = times[index + (datedAtEnd ? -1 : 1)];
    const apart = Math.round(Math.abs(neighbour - time) / SECONDS_PER_DAY);
    // The last week of a year may be a little longer or shorter than the others.
    if (step.unit === 'day' && aggregation !== 'last' && apart < 1.5 * step.count) {
      if (datedAtEnd) first = last - apart + 1;
      else last = first + apart - 1;
    }
    const [from, to] = [Math.max(stepIndex(grid, first), 0), stepIndex(grid, last)];
    for (let place = aggregation === 'last' ? to : from; place <= to && place < count; place++) {
      const days = grid.step === 'day' ? 1 : startOfMonth(grid.start, place + 1) - startOfMonth(grid.start, place);
      values[place] =
        aggregation === 'total' && to > from ? (track.values[index] * days) / (last - first + 1) : track.values[index];
    }
  });
  return { values, partial: [] };
}
