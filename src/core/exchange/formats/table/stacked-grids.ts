// Grids of years by months, one below the other, each of which begins with its name.
import { looksNumeric } from '../cells/number-text.ts';
import { cellText, countColumns, isBlank, tidyText, type Row } from '../cells/sheet.ts';
import { fold, monthNumber, WORDS } from '../cells/words.ts';
import { withoutDates } from '../file-names.ts';
import { isYear, parseYear } from './axis.ts';

const MOST_ROWS = 100_000;
const monthsIn = (row: Row): (number | undefined)[] => row.map((cell) => monthNumber(fold(cellText(cell))));
const isMonthsRow = (row: Row): boolean => new Set(monthsIn(row).filter(Boolean)).size >= 6;
/** The pages of one record may differ in their years and their numbers. */
const nameKey = (name: string): string =>
  withoutDates(name)
    .replace(/\b(continued|cont d|contd|cont|page \d+( of \d+)?)\b/g, '')
    .trim();

interface Grid {
  readonly name: string;
  /** Where its name stands. */
  readonly place: 'above the months' | 'in the corner' | 'above the years' | 'beside the years';
  readonly rows: number[];
  readonly hasOwnHeader: boolean;
}

function findGrids(rows: readonly Row[], header: Row): Grid[] {
  const firstMonth = monthsIn(header).findIndex(Boolean);
  const words = (row: Row, isFree: (column: number) => boolean = () => true): string =>
    tidyText(
      row
        .filter((cell, column) => column < firstMonth && isFree(column) && !looksNumeric(cell) && !isYear(cell))
        .join(' '),
    );
  const grids: Grid[] = [];
  let next: Pick<Grid, 'name' | 'place'> | undefined;
  let hasOwnHeader = false;
  for (const [index, row] of rows.entries()) {
    if (row.slice(0, firstMonth).some(isYear) && row.slice(firstMonth).some(looksNumeric)) {
      const beside = words(row, (column) => isBlank(header[column]));
      if (beside) next = { name: beside, place: 'beside the years' };
      if (next || grids.length === 0)
        grids.push({ name: '', place: 'above the years', ...next, rows: [], hasOwnHeader });
      grids[grids.length - 1].rows.push(index);
      [next, hasOwnHeader] = [undefined, false];
    } else if (isMonthsRow(row)) {
      const corner = words(row);
      const isName =
        corner !== '' &&
        ![WORDS.year, WORDS.date, WORDS.key].some((each) =>
          fold(corner)
            .split(' ')
            .some((word) => each.test(word)),
        );
      next = isName ? { name: corner, place: 'in the corner' } : next && { ...next, place: 'above the months' };
      hasOwnHeader = true;
    } else if (words(row) !== '' && row.slice(firstMonth).every(isBlank))
      next = { name: words(row), place: 'above the years' };
  }
  return grids;
}

/** The rows with one more column, which names each year's grid as in a long table. Undefined for any other sheet. */
export function withGridNames(rows: readonly Row[]): readonly Row[] | undefined {
  const header = rows.length > MOST_ROWS ? undefined : rows.slice(0, 50).find(isMonthsRow);
  if (!header) return undefined;
  const grids = findGrids(rows, header);
  // A title at the top and a remark further down are not two names.
  const areNamed = grids.every(({ name, place }) => name !== '' && place === grids[0].place);
  if (!areNamed || new Set(grids.map(({ name }) => nameKey(name))).size < 2) return undefined;
  const months = (row: Row): string => monthsIn(row).join().replace(/,+$/, '');
  if (rows.some((row) => isMonthsRow(row) && months(row) !== months(header))) return undefined;
  const firstYear = ({ rows: [first] }: Grid): number => parseYear(rows[first].find(isYear));
  // Under headers of their own, and from the same year, they are told apart as any stacked tables are.
  const standAlone = grids.every((grid) => grid.hasOwnHeader && firstYear(grid) === firstYear(grids[0]));
  if (
    standAlone &&
    grids[0].place === 'above the months' &&
    header.some((cell) => WORDS.year.test(fold(cellText(cell))))
  )
    return undefined;
  const spellings = new Map(grids.toReversed().map(({ name }) => [nameKey(name), name]));
  const names = new Map(grids.flatMap((grid) => grid.rows.map((index) => [index, spellings.get(nameKey(grid.name))])));
  const width = countColumns(rows.map((row) => row.slice(0, row.findLastIndex((cell) => !isBlank(cell)) + 1)));
  const ending = (row: Row, cell: string): Row => [...Array.from({ length: width }, (_, at) => row[at] ?? ''), cell];
  const firstMonth = monthsIn(header).findIndex(Boolean);
  const isGridName = (row: Row): boolean => grids.some(({ name }) => name === tidyText(row.join(' ')));
  return rows.map((row, index) => {
    const name = names.get(index);
    if (name !== undefined) {
      const isName = (column: number): boolean =>
        column < firstMonth && isBlank(header[column]) && !isYear(row[column]);
      return ending(
        row.map((cell, column) => (isName(column) ? '' : cell)),
        name,
      );
    }
    if (!isMonthsRow(row)) return isGridName(row) ? [] : row;
    return ending(
      grids[0].place === 'in the corner' ? row.map((cell, at) => (at < firstMonth ? '' : cell)) : row,
      'Name',
    );
  });
}
