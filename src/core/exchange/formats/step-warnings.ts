// What the user should know of how the dates of a column were taken.
import { civilDate, isoDate } from '../../base/time.ts';
import { SECONDS_PER_DAY, type Column } from './column.ts';
import { dayOfTime, describeFileStep } from './file-step.ts';
import { quote, type Warn } from './hints.ts';
import type { Meaning } from './meaning.ts';
import type { Resampling } from './resample.ts';

const DECADE = 3653 * SECONDS_PER_DAY;
const isoDateAt = (time: number): string => isoDate(dayOfTime(time, false));

export function warnOfStrayDate(times: Float64Array, warn: Warn): void {
  const last = times.length - 1;
  const stray = times[1] - times[0] > DECADE ? 0 : times[last] - times[last - 1] > DECADE ? last : -1;
  if (times.length >= 4 && stray >= 0)
    warn(`The date ${isoDateAt(times[stray])} lies more than ten years from the others. Is it mistyped?`);
}

/** Values two weeks to a month apart, in a column that was read by the day. */
function warnOfSparsePart(name: string, times: Float64Array, warn: Warn): void {
  const isApart = (index: number): boolean => {
    const days = (times[index + 1] - times[index]) / SECONDS_PER_DAY;
    return days >= 13 && days <= 31;
  };
  const first = times.findIndex((_, index) => isApart(index) && isApart(index + 1) && isApart(index + 2));
  if (first >= 0)
    warn(
      `${quote(name)} has one or two values a month from ${isoDateAt(times[first])}, and each was read as that of a single day. If they stand for longer, import that part by itself, by month.`,
    );
}

export function warnOfAmounts({ per, quantity, unit }: Meaning, warn: Warn): void {
  if (per === 'step' && quantity !== 'depthRate')
    warn(`Amounts in ${unit.symbol} were read as the amount in each step, and turned into a mean ${quantity}.`);
}

export function warnOfLikelyEndStamps({ endStamped, tracks: [{ times }] }: Column, seconds: number, warn: Warn): void {
  if (!endStamped && (times[0] - seconds) % SECONDS_PER_DAY === 0 && times[times.length - 1] % SECONDS_PER_DAY === 0)
    warn('The times start just after one midnight and end at another. If each ends its step, say so (--stamps end).');
}

export function warnOfStep(column: Column, resampling: Resampling, meaning: Meaning, warn: Warn): void {
  const { step, aggregation, datedAtEnd } = resampling;
  const [every, { times }] = [describeFileStep(step), column.tracks[0]];
  warnOfAmounts(meaning, warn);
  if (step.unit === 'second') {
    const how = { mean: 'their mean', total: 'their total', last: 'its last value' }[aggregation];
    warn(
      `Values ${step.regular ? `every ${every}` : 'at irregular times'} become daily: each day takes ${how}${column.unit ? '' : ', since their unit is not known'}.`,
    );
    warnOfLikelyEndStamps(column, step.count, warn);
  } else if (column.precision === 'year') {
    warn('Each year was read as January to December. For other years, date each by its first day.');
  } else if (aggregation !== 'last' && every === 'day') {
    warnOfSparsePart(column.name, times, warn);
  } else if (aggregation !== 'last' && every !== 'month') {
    const relation = ['dekad', 'half month'].includes(step.unit) ? 'holds' : datedAtEnd ? 'ends on' : 'starts on';
    warn(`Each value was taken to cover the ${every} that ${relation} its date (--stamps).`);
  } else if (
    step.unit === 'month' &&
    aggregation === 'last' &&
    column.precision === 'day' &&
    civilDate(dayOfTime(times[0], column.endStamped)).day < 28
  ) {
    warn(
      `A monthly level or storage is taken as that at the end of its month. If it is dated at the start of the next, say so (--stamps end).`,
    );
  }
  warnOfStrayDate(times, warn);
}
