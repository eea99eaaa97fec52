import { plural } from '../../../base/units.ts';
import { looksNumeric, parseNumberText } from '../cells/number-text.ts';
import { isBlank, rowText, cellText, type Row } from '../cells/sheet.ts';
import { fold, WORDS } from '../cells/words.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { axisColumns, isYear } from './axis.ts';
import type { Block } from './find-axes.ts';

/** One of the tables that stand one above the other on a sheet. Both lists hold positions in the sheet. */
export interface Section {
  readonly above: readonly number[];
  readonly data: number[];
}

function isHeaderRow(row: Row, { axis }: Block): boolean {
  const labels = axisColumns(axis).map((column) => fold(cellText(row[column])));
  const named = labels.some((label) => label.length < 30 && (WORDS.date.test(label) || WORDS.year.test(label)));
  return named && row.filter((cell) => !isBlank(cell)).length > labels.length;
}

function valueCells(row: Row, { axis, from, to }: Block): Row {
  const dating = axisColumns(axis);
  return row.filter((cell, column) => column >= from && column < to && !dating.includes(column) && looksNumeric(cell));
}

/** Rows that hold values but could not be dated: totals are expected, anything else must be told. */
function reportUndated(
  rows: readonly Row[],
  undated: readonly number[],
  lastData: number,
  block: Block,
  where: string,
  { warn }: ReadingContext,
): void {
  const label = (index: number): string => rowText(axisColumns(block.axis).map((column) => rows[index][column] ?? ''));
  const isValue = (cell: string | number): boolean => {
    const value = typeof cell === 'number' ? cell : (parseNumberText(cell)?.byPoint ?? 1);
    return value > -99 && value !== 9999;
  };
  const lost = undated.filter((index) => {
    const text = label(index);
    if (/^#(?!#*$)|^#$/.test(text) || isHeaderRow(rows[index], block) || !valueCells(rows[index], block).some(isValue))
      return false;
    return (
      !WORDS.total.test(fold(text || rowText(rows[index]))) &&
      (index < lastData || (index === lastData + 1 && text === '') || /^\d|\d{4}/.test(text))
    );
  });
  if (lost.length === 0) return;
  const reason = label(lost[0]) === '' ? 'has no date' : `has ${quote(label(lost[0]))}, which is not a date`;
  const others = lost.length > 1 ? `, like ${plural(lost.length - 1, 'other row')}` : '';
  warn(`Row ${lost[0] + 1}${where} ${reason}. It was left out${others}.`);
}

export function findSections(
  rows: readonly Row[],
  times: Float64Array,
  block: Block,
  where: string,
  context: ReadingContext,
): Section[] {
  const sections: Section[] = [];
  const undated: number[] = [];
  let pending: number[] = [];
  let current: Section | undefined;
  const lastHeaderText = (indexes: readonly number[]): string | undefined => {
    const header = indexes.findLast((index) => isHeaderRow(rows[index], block));
    return header === undefined ? undefined : rowText(rows[header].slice(block.from, block.to));
  };
  const yearly = axisColumns(block.axis).length === 1 && block.axis.year !== undefined;
  // NOAA's index tables open with their first and last year.
  const isSpan = (row: Row): boolean =>
    row.filter((cell) => !isBlank(cell)).length === 2 && row.filter(isYear).length === 2;
  for (let index = 0; index < rows.length; index++) {
    if (
      Number.isNaN(times[index]) ||
      index < (context.hints.headerRow ?? 0) ||
      (!current && yearly && isSpan(rows[index]))
    ) {
      pending.push(index);
      continue;
    }
    // A date by itself, after other text, is the day of the export.
    if (
      current &&
      pending.some((row) => rowText(rows[row]) !== '') &&
      rows[index].filter((cell) => !isBlank(cell)).length === 1
    ) {
      pending.push(index);
      continue;
    }
    if (current && pending.length > 0) {
      const { above, data } = current;
      const header = lastHeaderText(pending);
      const wasDetails = data.length <= 5 && !data.some((row) => valueCells(rows[row], block).length > 0);
      if (wasDetails && lastHeaderText(above) === undefined && pending.some((row) => rowText(rows[row]) !== '')) {
        // Those dates belonged to the details of the export.
        sections.pop();
        [pending, current] = [[...above, ...data, ...pending], undefined];
      } else if (
        header !== undefined &&
        (header !== lastHeaderText(above) || times[index] === times[data[0]]) &&
        context.hints.headerRow === undefined
      )
        current = undefined;
      else for (const row of pending.splice(0)) undated.push(row);
    }
    if (!current) {
      sections.push((current = { above: pending, data: [] }));
      pending = [];
    }
    current.data.push(index);
  }
  if (!current) return [];
  const justAbove = sections[0].above
    .slice(-3)
    .filter((index) => /^\d+\D\d+\D\d/.test(cellText(rows[index][axisColumns(block.axis)[0]])));
  reportUndated(
    rows,
    [...justAbove, ...undated, ...pending],
    current.data[current.data.length - 1],
    block,
    where,
    context,
  );
  return sections;
}
