/**
 * How numbers and dates are written for people. The window adopts the computer's locale when it starts. The backend
 * never does, so that commands, files and saved results are the same on every computer.
 */

export type DecimalMark = '.' | ',';
type DatePart = 'year' | 'month' | 'day';

export interface Notation {
  readonly decimalMark: DecimalMark;
  readonly dateOrder: readonly DatePart[];
  readonly dateSeparator: string;
}

export const INTERNATIONAL: Notation = { decimalMark: '.', dateOrder: ['year', 'month', 'day'], dateSeparator: '-' };

let inUse = INTERNATIONAL;

export const notation = (): Notation => inUse;

export function adoptNotation(adopted: Notation): void {
  inUse = adopted;
}

/** Digits stay Latin and the calendar Gregorian, as in every gauge's file. */
export function notationFor(locale: string): Notation {
  const parts = new Intl.DateTimeFormat(locale, { calendar: 'gregory', numberingSystem: 'latn' }).formatToParts(0);
  const isDatePart = (type: string): type is DatePart => INTERNATIONAL.dateOrder.some((part) => part === type);
  const dateOrder = parts.map(({ type }): string => type).filter(isDatePart);
  const separator = /[-/.]/.exec(parts.map(({ value }) => value).join(''))?.[0];
  const hasComma = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).format(0.5).includes(',');
  return {
    ...(separator && dateOrder.length === 3 ? { dateOrder, dateSeparator: separator } : INTERNATIONAL),
    decimalMark: hasComma ? ',' : '.',
  };
}

/** A number that is written with a point. */
export const localNumber = (written: string): string => written.replace('.', inUse.decimalMark);

/** A text that begins with an ISO date, such as `2024-10-31 14:30`. Any other is left as it is. */
export function localDate(text: string): string {
  return text.replace(/^(\d{4}|YYYY)-(\d\d|MM)-(\d\d|DD)(?= |$)/, (_, year: string, month: string, day: string) =>
    inUse.dateOrder.map((part) => ({ year, month, day })[part]).join(inUse.dateSeparator),
  );
}

/** Puts the year first in a text that begins with a date in the locale's order. One of two digits would be a guess. */
export function yearFirst(typed: string): string {
  if (inUse.dateOrder[0] === 'year') return typed;
  return typed.replace(/^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})(?!\d)/, (_, first: string, second: string, year: string) =>
    (inUse.dateOrder[0] === 'day' ? [year, second, first] : [year, first, second]).join('-'),
  );
}
