// What stays the same in the names of the files of one source: gauge_2019.csv, gauge_2020 (1).csv.
import { fold, monthNumber } from './cells/words.ts';

const YEAR = '(?:19|20)\\d\\d';
const DATE = new RegExp(
  `(?<!\\d)(?:${YEAR}(?:[-_. ]?(?:0[1-9]|1[0-2])(?:[-_. ]?[0-3]\\d(?:[-_.t ]?\\d\\d(?:[-_.:h]?\\d\\d){0,2}z?)?)?)?|(?:[0-3]?\\d[-_.]){1,2}${YEAR}|[0-3]\\d[0-3]\\d${YEAR}|[0-3]?\\d[a-z]{3}${YEAR})(?!\\d)`,
  'g',
);

/** Its words and other numbers, in lower case. */
export function withoutDates(text: string): string {
  const words = text
    .toLowerCase()
    .replace(DATE, ' ')
    .split(/[^\p{L}\p{N}]+/u);
  return words.filter((word) => word !== '' && (/\d/.test(word) || monthNumber(fold(word)) === undefined)).join(' ');
}

/** Without its ending, or the number that a browser gives to a second download. */
export function fileStem(name: string): string {
  return name.replace(/\.[a-z][a-z\d]{0,5}$/i, '').replace(/ ?\(\d+\)$/, '');
}

export function namePattern(name: string): string {
  return withoutDates(fileStem(name));
}

export function describeFiles(names: readonly string[]): string {
  return names.length <= 2 ? names.join(' and ') : `${names[0]} and ${names.length - 1} more files`;
}
