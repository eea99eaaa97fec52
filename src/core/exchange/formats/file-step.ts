import { civilDate } from '../../base/time.ts';
import { SECONDS_PER_DAY, type Column, type FileStep } from './column.ts';

const JUDGED = 20_000;

export function commonest(numbers: readonly number[] | Float64Array): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const [value, count] = [...counts].reduce(
    (best, entry) => (entry[1] > best[1] || (entry[1] === best[1] && entry[0] < best[0]) ? entry : best),
    [NaN, 0],
  );
  return { value, share: count / numbers.length };
}

function differences(numbers: readonly number[]): number[] {
  return numbers.slice(1).map((number, index) => number - numbers[index]);
}

/** The day that a time belongs to. Midnight at the end of a step closes the day before. */
export function dayOfTime(time: number, endStamped: boolean): number {
  return Math.floor((endStamped ? time - 1 : time) / SECONDS_PER_DAY);
}

/** Clocks change on a Sunday in spring and in autumn, which then has 23 or 25 hours. */
export function mayChangeClocks(day: number): boolean {
  return ((day % 7) + 7) % 7 === 3 && [3, 4, 9, 10, 11].includes(civilDate(day).month);
}

export function detectStep({ tracks, precision, endStamped, step: stated }: Column): FileStep {
  if (stated) return stated;
  if (precision === 'year') return { unit: 'month', count: 12 };
  const sharesDay = ({ times }: Column['tracks'][number]): boolean =>
    times.some((time, index) => index > 0 && dayOfTime(time, endStamped) === dayOfTime(times[index - 1], endStamped));
  const withinDays = precision === 'day' ? tracks.filter(sharesDay) : [];
  const { times } = (withinDays.length > 0 ? withinDays : tracks).reduce((longest, track) =>
    track.times.length > longest.times.length ? track : longest,
  );
  if (withinDays.length > 0) {
    const stride = Math.ceil(times.length / JUDGED);
    const gaps: number[] = [];
    for (let index = 1; index < times.length; index += stride) gaps.push(times[index] - times[index - 1]);
    const { value, share } = commonest(gaps);
    const regular =
      share >= 0.8 && value < SECONDS_PER_DAY && SECONDS_PER_DAY % value === 0 && gaps.every((gap) => gap >= value);
    return { unit: 'second', count: Math.min(value, SECONDS_PER_DAY), regular };
  }
  const days = Array.from(times.subarray(0, JUDGED), (time) => dayOfTime(time, endStamped));
  const gaps = differences(days);
  if (precision === 'day' && (gaps.length === 0 || gaps.includes(1))) {
    // A year of weeks may end in a week of one day.
    const usual = commonest(gaps);
    return { unit: 'day', count: usual.value === 7 && usual.share > 0.95 ? 7 : 1 };
  }
  const dates = days.map(civilDate);
  const isEnd = (index: number): boolean => civilDate(days[index] + 1).day === 1;
  const months = differences(dates.map(({ year, month }) => 12 * year + month));
  const sameDay =
    dates.every(({ day }, index) => day === dates[0].day || (isEnd(index) && day < dates[0].day)) ||
    dates.every(({ day }) => day >= 28) ||
    dates.every(({ day }) => day >= 14 && day <= 17);
  if (precision === 'month' || (sameDay && !months.includes(0))) {
    const count = [12, 6, 3].find(
      (each) => months.length > 1 && months.includes(each) && months.every((gap) => gap % each === 0),
    );
    return { unit: 'month', count: count ?? 1 };
  }
  const dekads =
    dates.every(({ day }) => [1, 11, 21].includes(day)) ||
    dates.every(({ day }, index) => day === 10 || day === 20 || isEnd(index));
  if (dekads && days.length >= 4) return { unit: 'dekad', count: 1 };
  const { value, share } = commonest(gaps);
  if (days.length >= 3 && share >= 0.75 && value > 2 && value <= 31) return { unit: 'day', count: value };
  // Such as the last working day of each month.
  const monthly =
    gaps.length >= 4 && !months.includes(0) && gaps.filter((gap) => gap >= 26 && gap <= 35).length >= 0.8 * gaps.length;
  return { unit: monthly ? 'month' : 'day', count: 1 };
}

/** Series are stored by day or by month. */
export function isStoredStep({ unit, count }: FileStep): boolean {
  return count === 1 && (unit === 'day' || unit === 'month');
}

export function describeFileStep(step: FileStep): string {
  const counted = (count: number, unit: string): string => (count === 1 ? unit : `${count} ${unit}s`);
  if (step.unit !== 'second')
    return step.unit === 'month' && step.count === 12
      ? 'year'
      : step.unit === 'day' && step.count === 7
        ? 'week'
        : counted(step.count, step.unit);
  if (!step.regular) return 'irregular';
  return step.count % 3600 === 0
    ? counted(step.count / 3600, 'hour')
    : step.count % 60 === 0
      ? counted(step.count / 60, 'minute')
      : counted(step.count, 'second');
}
