import { InputError } from '../../../base/errors.ts';
import { isBlank, rowText, tidyText, type Cell, type Row } from '../cells/sheet.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { isSameUnit, parseUnit } from '../units.ts';
import { parseStamp } from '../cells/date-text.ts';
import { parseHeading, type Heading } from './heading.ts';
import { looksNumeric } from '../cells/number-text.ts';
import { fold, WORDS } from '../cells/words.ts';

export interface Header {
  /** Positions in the sheet. */
  readonly rows: readonly number[];
  /** By column. */
  readonly headings: ReadonlyMap<number, Heading>;
  /** The other lines above the table. */
  readonly notes: readonly string[];
  /** Heading text that all the columns share, and that their names leave out. */
  readonly shared: string;
  /** By column: what a row of scales says that its numbers are multiples of. */
  readonly scales: ReadonlyMap<number, number>;
}

export interface HeaderColumns {
  readonly dating: readonly number[];
  readonly others: readonly number[];
  /** Those of the others that hold numbers. */
  readonly numeric: readonly number[];
}

const MOST_ROWS = 8;

/** Underlining, a code fence, or the column widths of an RDB file. */
function isDecoration(row: Row): boolean {
  return /^(```.*|[-=_+|*:#\s]*|(\d+[sdn] ?){2,})$/.test(rowText(row).slice(0, 300));
}

function scaleIn(cell: Cell | undefined): number {
  return isBlank(cell) ? 1 : Number(tidyText(cell).replace(/,(?=000)/g, ''));
}

export function readHeader(
  rows: readonly Row[],
  above: readonly number[],
  columns: HeaderColumns,
  { hints: { headerRow }, warn }: ReadingContext,
): Header {
  const { dating, others, numeric } = columns;
  const rowLabels = (index: number): string[] => dating.map((column) => fold(tidyText(rows[index][column])));
  // RiverWare gives a row of scales, and HEC-DSS one of types. Neither names anything.
  const labelled = (words: RegExp): number[] =>
    above.slice(-MOST_ROWS).filter((index) => {
      const labels = [fold(tidyText(rows[index][0])), ...rowLabels(index)];
      return labels.some((label) => words.test(label)) && !labels.some((label) => WORDS.date.test(label));
    });
  const scaleRows = labelled(WORDS.scale).filter((index) =>
    numeric.every((column) => scaleIn(rows[index][column]) > 0),
  );
  const typeRows = labelled(WORDS.dataType).filter((index) => /\b(PER|INST)-[A-Z]{3}/i.test(rowText(rows[index])));
  const skipped = [...scaleRows, ...typeRows];
  const lines = above.slice(-2000).filter((index) => !isDecoration(rows[index]) && !skipped.includes(index));
  const namesDate = (index: number): boolean =>
    rowLabels(index).some((label) => label.length < 40 && (WORDS.date.test(label) || WORDS.year.test(label)));
  const filled = (index: number): number[] => others.filter((column) => !isBlank(rows[index][column]));
  const isUnits = (index: number): boolean => {
    const units = filled(index).filter((column) => parseUnit(tidyText(rows[index][column])));
    return (
      rowLabels(index).some((label) => WORDS.unit.test(label)) ||
      (units.length > 0 && units.length >= filled(index).length / 2)
    );
  };
  // A comma in a title puts its end in the next cell.
  const isTitle = (index: number): boolean =>
    filled(index).length === 1 && numeric.length > 2 && rowLabels(index).some((label) => label.includes(' '));
  const isNames = (index: number): boolean =>
    filled(index).length >= Math.max(numeric.length / 2, 1) ||
    (namesDate(index) && (filled(index).length > 0 || index === lines.at(-1)));
  // A date where no numbers stand belongs to the details of an export, and heads nothing.
  const isDetail = (index: number): boolean =>
    others.some(
      (column) =>
        !numeric.includes(column) &&
        /\d{4}/.test(tidyText(rows[index][column])) &&
        parseStamp(tidyText(rows[index][column])),
    );
  const lowest =
    headerRow === undefined
      ? lines.slice(-3).findLast((index) => isNames(index) || isUnits(index))
      : headerRow > 0
        ? headerRow - 1
        : undefined;

  const bottom = headerRow === undefined && lowest !== undefined && isDetail(lowest) ? undefined : lowest;

  // From the bottom up, the rows that touch and could be part of the header.
  const run = bottom === undefined ? [] : [bottom];
  while (headerRow === undefined && run.length > 0 && run.length < MOST_ROWS) {
    const next = lines[lines.indexOf(run[run.length - 1]) - 1];
    if (
      next === undefined ||
      run[run.length - 1] - next > 2 + skipped.length ||
      filled(next).length === 0 ||
      isTitle(next)
    )
      break;
    run.push(next);
  }
  const unitRow = headerRow
    ? lines.find((index) => index >= headerRow && isUnits(index))
    : run.length > 1
      ? run.find(
          (index, place) =>
            isUnits(index) &&
            (place < 2 || WORDS.unit.test(rowLabels(index)[0] ?? '')) &&
            !(namesDate(index) && !run.slice(place + 1).some(isNames)),
        )
      : undefined;
  // Below a row that names every column, numbers are a mean, a catchment's area, or values that have lost their date.
  const headingTexts = (index: number): string[] => numeric.map((column) => tidyText(rows[index][column]));
  const naming = run.find(
    (index) =>
      namesDate(index) &&
      index !== unitRow &&
      new Set(headingTexts(index).filter((text) => /\p{L}/u.test(text))).size === numeric.length,
  );
  const figures = run.filter(
    (index) => index > (naming ?? Infinity) && index !== unitRow && headingTexts(index).some(looksNumeric),
  );
  for (const index of figures) warn(`Row ${index + 1} has numbers but no date. It was left out.`);
  const candidates = run.filter((index) => index !== unitRow && !figures.includes(index));

  const headingsByColumn = (index: number): Map<number, string> => {
    // A group's name is written once, above the first of its columns.
    const spreads = index !== candidates[0];
    let last = '';
    return new Map(
      others.map((column) => [
        column,
        (last = tidyText(rows[index][column]).replace(/^# ?(?=\D)/, column === 0 ? '' : '$&') || (spreads ? last : '')),
      ]),
    );
  };
  const distinct = (chosen: readonly number[]): number => {
    const cells = chosen.map(headingsByColumn);
    const names = numeric.map((column) =>
      cells
        .map((row) => row.get(column))
        .join(' ')
        .trim(),
    );
    return new Set(names.filter((name) => (numeric.length > 1 ? name !== '' : !WORDS.generic.test(fold(name))))).size;
  };
  const pathParts = candidates.filter((index) =>
    rows[index].slice(0, 2).some((cell) => /^(Part )?[BC]:?$/.test(tidyText(cell))),
  );
  // HEC-DSS gives the place and the parameter as parts B and C of a path.
  let chosen =
    pathParts.length === 2
      ? pathParts
      : candidates.slice(0, Math.max(candidates.slice(0, 3).findIndex(namesDate), 0) + 1);
  for (const index of candidates.filter((each) => !chosen.includes(each))) {
    const helps = distinct([...chosen, index]) > distinct(chosen);
    if (helps && (numeric.length > 1 || chosen.every((each) => filled(each).length === 0))) chosen = [...chosen, index];
  }
  const uniform = chosen.filter((index) => numeric.length > 1 && distinct([index]) <= 1 && distinct(chosen) > 1);
  const parts = chosen
    .toReversed()
    .map((index) => ({ cells: headingsByColumn(index), named: !uniform.includes(index) }));

  const headings = new Map<number, Heading>();
  for (const column of others) {
    const all = parts.map(({ cells }) => parseHeading(cells.get(column) ?? ''));
    const own = all.filter(
      ({ written }, place) => parts[place].named && written !== '' && written !== all[place - 1]?.written,
    );
    const join = (field: 'name' | 'stem' | 'written'): string =>
      own
        .map((part) => part[field])
        .join(' ')
        .trim();
    const inRow = unitRow === undefined ? undefined : parseUnit(tidyText(rows[unitRow][column]));
    const inName = all.findLast((part) => part.unit)?.unit;
    if (inRow && inName && inRow.symbol !== '-' && /[)\]]$/.test(join('written')) && !isSameUnit(inRow, inName)) {
      throw new InputError(
        `${quote(join('written'))} is in ${inName.symbol} by its heading, and in ${inRow.symbol} by the row of units. Correct one.`,
      );
    }
    const unit = inRow?.symbol === '-' ? (inName ?? inRow) : (inRow ?? inName);
    headings.set(column, { name: join('name'), stem: join('stem'), written: join('written'), unit });
  }
  for (const column of dating) {
    const name = chosen.map((index) => tidyText(rows[index][column])).findLast(Boolean) ?? '';
    headings.set(column, { name, stem: name, written: name });
  }
  const used = [...chosen, ...(unitRow === undefined ? [] : [unitRow])].sort((a, b) => a - b);
  return {
    rows: [...used, ...skipped].sort((a, b) => a - b),
    scales: new Map(scaleRows.flatMap((index) => numeric.map((column) => [column, scaleIn(rows[index][column])]))),
    headings,
    notes: lines.filter((index) => !used.includes(index)).map((index) => rowText(rows[index])),
    shared: uniform.map((index) => headingsByColumn(index).get(numeric[0])).join(' '),
  };
}
