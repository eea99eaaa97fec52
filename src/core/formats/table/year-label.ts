// Years that do not begin in January.
import { AmbiguityError, type ReadingContext } from '../hints.ts';
import { fold, WORDS } from './words.ts';

/** Such as 1990/91, whose first year is that of its first month. */
export function namesTwoYears(label: string): boolean {
  return /\d[-/– ]+\d/.test(label);
}

/** How many years before its label a year that crosses New Year begins. */
export function yearsBeforeLabel(heading: string, label: string, { hints, warn }: ReadingContext): number {
  if (namesTwoYears(label)) return 0;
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

/** The month in which the label of the year changes, from the label and the month of each row, in either order. */
export function firstMonthOfYear(years: Float64Array, months: Float64Array): number {
  const runs: { year: number; month: number }[] = [];
  years.forEach((year, row) => {
    const [month, last] = [months[row], runs.at(-1)];
    if (month >= 1 && month <= 12 && year > 0 && (last?.year !== year || last.month !== month))
      runs.push({ year, month });
  });
  const pairs = runs.slice(1).map((run, index) => [runs[index], run]);
  const changes = pairs.filter(([a, b]) => Math.abs(a.year - b.year) === 1);
  // Within one label, only the order of the months can tell.
  const inOrder = pairs.every(([a, b]) => a.year === b.year && b.month === (a.month % 12) + 1);
  if (inOrder && runs.length <= 12 && runs.slice(1).some(({ month }) => month === 1)) return runs[0].month;
  const starts = changes.flatMap(([a, b]) => (b.month - a.month === b.year - a.year ? Math.max(a.month, b.month) : []));
  const [usual = []] = [...Map.groupBy(starts, Number).values()].sort((a, b) => b.length - a.length);
  return usual.length > changes.length / 2 ? usual[0] : 1;
}
