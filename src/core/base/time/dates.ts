/** Dates are whole days since 1970-01-01 in the Gregorian calendar. No time zone is ever involved. */
export type Day = number;

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

export const MILLISECONDS_PER_DAY = 86_400_000;
export const MONTH_NAMES = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];
export const SHORT_MONTH_NAMES = MONTH_NAMES.map((name) => name.slice(0, 3));

/** A month or a day out of range carries over, so month 13 is next January. */
export function dayOf(year: number, month: number, day: number): Day {
  return new Date(0).setUTCFullYear(year, month - 1, day) / MILLISECONDS_PER_DAY;
}

export function civilDate(day: Day): CivilDate {
  const date = new Date(day * MILLISECONDS_PER_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** The day, if the calendar has that date. */
export function validDay(year: number, month: number, day: number): Day | undefined {
  const result = dayOf(year, month, day);
  const back = civilDate(result);
  return back.month === month && back.day === day && year >= 1 && year <= 9999 ? result : undefined;
}

export function parseIsoDate(text: string): Day | undefined {
  const match = /^(\d{4})-(\d{2})-(\d{2})$/.exec(text);
  return match ? validDay(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
}

/** For text that a schema has already accepted. */
export function toDay(isoDate: string): Day {
  return parseIsoDate(isoDate) ?? NaN;
}

export function isoDate(day: Day): string {
  return new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
}

export function startOfMonth(day: Day, monthsLater = 0): Day {
  const { year, month } = civilDate(day);
  return dayOf(year, month + monthsLater, 1);
}

/** A date that comes every year, written `MM-DD`. */
export function splitMonthDay(monthDay: string): [month: number, day: number] {
  return [Number(monthDay.slice(0, 2)), Number(monthDay.slice(3))];
}

export function monthDayOf(day: Day): string {
  return isoDate(day).slice(5);
}

export function isMonthDay(text: string): boolean {
  return parseIsoDate(`2000-${text}`) !== undefined;
}

export function describeMonthDay(monthDay: string, monthNames: readonly string[] = MONTH_NAMES): string {
  const [month, day] = splitMonthDay(monthDay);
  return `${day} ${monthNames[month - 1]}`;
}
