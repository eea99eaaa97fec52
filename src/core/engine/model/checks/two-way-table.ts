import { describeMonthDay } from '../../../base/time.ts';
import { plural, type Quantity } from '../../../base/units.ts';
import type { TwoWayAxes, TwoWayAxis } from '../../schema/fields.ts';
import { headingPlace, type Heading, type TwoWayTable } from '../../schema/two-way-table.ts';
import { outOfBounds } from './bounds.ts';

/** With the keys that lead to it from the table. */
type Fault = [message: string, ...keys: (string | number)[]];
type Show = (value: number, quantity: Quantity) => string;

function findHeadingFault(
  table: TwoWayTable<Heading>,
  axes: TwoWayAxes,
  side: 'rows' | 'columns',
  show: Show,
): Fault | undefined {
  const [headings, axis, word] = [table[side], axes[side], side === 'rows' ? 'Row' : 'Column'];
  if (headings.length < 2) return [`Give at least 2 ${side}.`];
  const tell = (heading: Heading): string =>
    typeof heading === 'string' ? describeMonthDay(heading) : show(heading, axis.quantity);
  for (const [at, heading] of headings.entries()) {
    const isDate = typeof heading === 'string';
    const wrong =
      isDate !== Boolean(axis.isDate)
        ? `${isDate ? tell(heading) : heading} is not a ${isDate ? 'number' : 'date'}.`
        : at > 0 && headingPlace(heading) <= headingPlace(headings[at - 1])
          ? `${tell(heading)} must be ${isDate ? 'later' : 'more'} than the ${tell(headings[at - 1])} before it.`
          : !isDate && outOfBounds(heading, axis, tell);
    if (wrong) return [`${word} ${at + 1}, ${axis.label}: ${wrong}`, side, at];
  }
  return undefined;
}

function findCellFault(table: TwoWayTable<Heading>, values: TwoWayAxis, show: Show): Fault | undefined {
  const { rows, columns, cells, blanksAreZero } = table;
  if (cells.length !== rows.length)
    return [`There are ${plural(cells.length, 'row')} of cells for ${plural(rows.length, 'heading')}.`];
  const tell = (value: number): string => show(value, values.quantity);
  for (const [row, line] of cells.entries()) {
    if (line.length !== columns.length)
      return [`Row ${row + 1} has ${plural(line.length, 'cell')}, not ${columns.length}.`, 'rows', row];
    if (!blanksAreZero && line.every((cell) => cell === null))
      return [`Row ${row + 1} is blank. Give it a number, remove it, or count blanks as zero.`, 'rows', row];
    for (const [column, cell] of line.entries()) {
      const wrong = (cell !== null || blanksAreZero) && outOfBounds(cell ?? 0, values, tell);
      if (wrong) return [`Row ${row + 1}, column ${column + 1}: ${wrong}`, 'cells', row, column];
    }
  }
  return undefined;
}

export function findTwoWayFault(table: TwoWayTable<Heading>, axes: TwoWayAxes, show: Show): Fault | undefined {
  if (table.rows.length + table.columns.length === 0) return ['Paste a table, with its headings.'];
  return (
    findHeadingFault(table, axes, 'rows', show) ??
    findHeadingFault(table, axes, 'columns', show) ??
    findCellFault(table, axes.cells, show)
  );
}
