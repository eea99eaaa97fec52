// A column beside the dates that numbers the hours, half-hours or quarter-hours of each day, as markets do.
import { InputError } from '../../../base/errors.ts';
import { calendarIn } from '../../../base/time.ts';
import { wholeNumber } from '../cells/number-text.ts';
import { cellText, type Row } from '../cells/sheet.ts';
import { among, fold, WORDS } from '../cells/words.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { commonest, mayChangeClocks } from '../file-step.ts';
import type { ReadingContext } from '../hints.ts';
import type { Times } from './date-column.ts';

const HOUR = 3600;
const PERIODS_IN_A_DAY = [24, 48, 96, 288];
const PERIOD = among(
  'periods?|periodo|periode|intervals?|intervalo|slot|block|sp|tp|mtu|isp|ptu|hh|he|hr|hours?|hora|heure|stunde|[a-z]*hourly|halfhour|settlementperiod|periodid|viertelstunde',
);

/** Under a plain heading such as "Hour", numbers up to 25 are hours on the clock, and 0100 is a time. */
export function numbersPeriods(heading: string, rows: readonly Row[], date: number, column: number): boolean {
  const words = fold(heading);
  if (!PERIOD.test(words) || WORDS.lead.test(words)) return false;
  const body = rows.filter((row) => /\d/.test(cellText(row[date])));
  const numbers = body.map((row) => wholeNumber(row[column])).filter((number) => number >= 0);
  const highest = Math.max(...numbers);
  const countsOn = numbers.filter((number, at) => Math.abs(number - numbers[at - 1]) <= 1).length;
  const sharesDates = new Set(body.map((row) => cellText(row[date]))).size <= body.length / 2;
  const isPlainHour = WORDS.hour.test(words) && highest <= 25;
  return (
    sharesDates &&
    !isPlainHour &&
    highest >= 23 &&
    highest <= 300 &&
    numbers.length > 0.9 * body.length &&
    countsOn > 0.8 * numbers.length
  );
}

/** Each period is dated at its start. A day on which the clocks change has an hour's periods more, or fewer. */
export function addPeriods(rows: readonly Row[], dates: Times, column: number, { hints, warn }: ReadingContext): Times {
  const numbers = Float64Array.from(rows, (row) => wholeNumber(row[column]));
  let day = NaN;
  // A date may be written only beside its first period.
  const days = dates.times.map((time, row) => {
    const isRepeated = Number.isNaN(time) && rows[row].slice(0, column).every((cell) => cellText(cell) === '');
    if (!isRepeated) day = Math.floor(time / SECONDS_PER_DAY);
    return Number.isNaN(numbers[row]) ? NaN : day;
  });
  const first = numbers.some((number, row) => number === 0 && !Number.isNaN(days[row])) ? 0 : 1;
  const counts = new Map<number, number>();
  days.forEach((each, row) => {
    if (!Number.isNaN(each)) counts.set(each, Math.max(counts.get(each) ?? 0, numbers[row] - first + 1));
  });
  const usual = commonest(
    [...counts.values()].flatMap((count) => PERIODS_IN_A_DAY.find((each) => Math.abs(count - each) <= each / 24) ?? []),
  ).value;
  const highest = [...counts.values()].reduce((most, count) => Math.max(most, count), 0);
  if (Number.isNaN(usual) || highest > usual + usual / 24)
    throw new InputError(
      `The periods of a day are numbered up to ${highest + first - 1}, which does not say how long they are. Give each its time of day.`,
    );
  const [length, perHour] = [SECONDS_PER_DAY / usual, usual / 24];
  warn(
    `The numbers beside the dates were read as periods of ${length / 60} minutes, of which number ${first} starts at midnight.`,
  );
  const calendar = calendarIn(hints.timeZone ?? hints.projectZone);
  const times = days.map((each, row) => {
    if (Number.isNaN(each)) return NaN;
    const [midnight, elapsed] = [each * SECONDS_PER_DAY, (numbers[row] - first) * length];
    const extraHours = ((counts.get(each) ?? usual) - usual) / perHour;
    if (extraHours === 0) return midnight + elapsed;
    const [start, end] = [midnight, midnight + SECONDS_PER_DAY].map(
      (time) => calendar.instantsAt(1000 * time).at(0) ?? NaN,
    );
    if ((end - start) / 1000 === SECONDS_PER_DAY + extraHours * HOUR)
      return (start + calendar.offsetAt(start + 1000 * elapsed).offset) / 1000 + elapsed;
    if (Math.abs(extraHours) !== 1 || !mayChangeClocks(each)) {
      if (elapsed < SECONDS_PER_DAY) return midnight + elapsed;
      throw new InputError(
        `Row ${row + 1} has period ${numbers[row]} on a day of ${usual}, when the clocks do not change.`,
      );
    }
    // With no zone to tell, the hour from one to two is the one that is repeated or skipped.
    return midnight + elapsed - (elapsed >= (extraHours > 0 ? 2 : 1) * HOUR ? extraHours * HOUR : 0);
  });
  return { ...dates, times, endStamped: false, format: `${dates.format}, with periods of ${length / 60} minutes` };
}
