// Years that do not begin in January.
import { range } from '../../../base/arrays.ts';
import { AmbiguityError, type ReadingContext } from '../hints.ts';
import { fold, WORDS } from '../cells/words.ts';
import { countReversals } from './date-repairs.ts';

/** How many years before its label a year that crosses New Year begins. */
export function yearsBeforeLabel(heading: string, label: string, { hints, warn }: ReadingContext): number {
  // Such as 1990/91, whose first year is that of its first month.
  if (/\d[-/– ]+\d/.test(label)) return 0;
  if (hints.yearLabel) return hints.yearLabel === 'end' ? 1 : 0;
  if (WORDS.waterYear.test(fold(heading))) {
    warn('Each water year was taken to be named for the year in which it ends (--year-label).');
    return 1;
  }
  throw new AmbiguityError({
    text: 'The months of each year run across New Year, and it is ambiguous which year names them.',
    hint: 'yearLabel',
    answers: [
      { value: 'start', label: 'the year of its first month' },
      { value: 'end', label: 'the year of its last month' },
    ],
  });
}

/** The month that puts the rows in order, if January does not, from the label of the year and the month of each row. */
export function firstMonthOfYear(years: Float64Array, months: Float64Array): number {
  const labels = years.map((year, row) => (months[row] >= 1 && months[row] <= 12 ? 12 * year + months[row] - 1 : NaN));
  const changes = labels.filter((label, row) => label !== labels[row - 1] && !Number.isNaN(label));
  const reversals = range(12).map((first) =>
    countReversals(changes.map((label) => label + (label % 12 < first ? 12 : 0))),
  );
  const fewest = Math.min(...reversals);
  // A few rows in no order may fall into one by chance.
  const telling = changes.length > 12 || changes.some((label, index) => Math.abs(changes[index - 1] - label) === 11);
  return telling && fewest <= reversals[0] / 2 ? reversals.indexOf(fewest) + 1 : 1;
}
