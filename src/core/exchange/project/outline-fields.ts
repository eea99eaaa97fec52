/** A model's settings as a tree of entries, each in words and exactly, so that two models can be compared. */
import { sum } from '../../base/arrays.ts';
import { describeHours, describeMonthDay, MONTH_NAMES } from '../../base/time.ts';
import { formatQuantity, type Quantity } from '../../base/units.ts';
import {
  describeAmount,
  describeField,
  describeHeading,
  describeSignal,
  describeTimetableRow,
  describeTwoWaySize,
  quantityOfSignal,
  resolveQuantity,
  stableId,
  twoWayAxes,
  valuesIn,
  type Amount,
  type Field,
  type FieldOf,
  type Fields,
  type Heading,
  type Named,
  type Owner,
  type TwoWayAxes,
  type TwoWayTable,
  type Wording,
} from '../../engine/model.ts';

export interface Entry {
  /** Completes the name of the entry above it. */
  readonly label: string;
  /** What makes it the same entry in another model, where the label does not. */
  readonly key?: string;
  readonly words: string;
  /** For a change too small to show in `words`. */
  readonly precisely?: string;
  /** If this differs, the entry has changed as a whole. Otherwise its parts are compared. */
  readonly exact?: unknown;
  readonly parts?: readonly Entry[];
  /** What to call the order of its parts, where that matters. */
  readonly order?: string;
  /** Its place in that order matters only against the parts in the same queue. */
  readonly queue?: string;
}

const ALL_DIGITS = 15;

export function numberEntry(label: string, value: number, quantity: Quantity, { units }: Wording): Entry {
  const [words, precisely] = [4, ALL_DIGITS].map((digits) => formatQuantity(value, quantity, units, digits));
  return { label, exact: value, words, precisely };
}

export function textEntry(label: string, value: unknown, absent = 'none'): Entry {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return { label, exact: value, words: typeof value === 'boolean' ? (value ? 'yes' : 'no') : text || absent };
}

function amountEntry(label: string, amount: Amount, quantity: Quantity, wording: Wording): Entry {
  if (typeof amount === 'number') return numberEntry(label, amount, quantity, wording);
  const words = describeAmount(amount, quantity, wording);
  const part = (name: string, value: Amount, of = quantity): Entry => amountEntry(name, value, of, wording);
  switch (amount.kind) {
    case 'parameter':
      return { label, exact: amount, words: `${words} (tunable as ${amount.name})` };
    case 'monthly':
      return {
        label,
        words,
        exact: amount.kind,
        parts: amount.values.map((each, month) => part(MONTH_NAMES[month], each)),
      };
    case 'seasonal': {
      const points = amount.points.map(({ date, value }) => part(describeMonthDay(date), value));
      return { label, words, exact: amount.kind, parts: [textEntry('between dates', amount.between), ...points] };
    }
    case 'timetable': {
      const parts = valuesIn(amount).map((value, row) => part(describeTimetableRow(amount, row), value));
      return { label, words, exact: amount.hours.map(describeHours), parts };
    }
    case 'twoWay': {
      const axes = twoWayAxes(amount, { label, quantity }, wording.seriesQuantity);
      const { exact, ...entry } = twoWayEntry(amount.table, axes, wording);
      return { label, words, ...entry, exact: [amount.rowsBy, amount.columnsBy, exact] };
    }
    case 'table': {
      const parts = amount.points.map(({ at, value }, row) => {
        const input = part(describeSignal(amount.of), at, quantityOfSignal(amount.of, wording.seriesQuantity));
        return rowEntry(row, [input, part('value', value)]);
      });
      return { label, words, exact: amount.of, parts };
    }
    default:
      return { label, words, exact: amount, precisely: `the ${amount.kind} ${words}` };
  }
}

/** Up to this many cells, a change is told cell by cell. */
const MOST_CELLS_COMPARED = 2000;

function twoWayEntry(table: TwoWayTable<Heading>, axes: TwoWayAxes, wording: Wording): Omit<Entry, 'label' | 'words'> {
  const { rows, columns, cells } = table;
  const name = (side: 'rows' | 'columns', at: number): string =>
    describeHeading(table[side][at], axes[side].quantity, wording.units, 8);
  const ends = (side: 'rows' | 'columns'): string =>
    table[side].length > 0 ? `${name(side, 0)} to ${name(side, table[side].length - 1)}` : 'nothing';
  const precisely = `${describeTwoWaySize(table)}, for ${ends('rows')} and ${ends('columns')}`;
  const cell = (row: number, column: number): Entry => {
    const [label, value] = [`at ${name('columns', column)}`, cells[row]?.[column] ?? null];
    return value === null ? textEntry(label, '', 'blank') : numberEntry(label, value, axes.cells.quantity, wording);
  };
  const isSmall = rows.length * columns.length <= MOST_CELLS_COMPARED;
  const parts = rows.map((_, row): Entry => {
    const label = `at ${name('rows', row)}`;
    if (isSmall) return { label, words: '', parts: columns.map((_, column) => cell(row, column)) };
    const total = sum((cells[row] ?? []).map((value) => value ?? 0));
    return { ...numberEntry(`${label}, the sum of the row`, total, axes.cells.quantity, wording), exact: cells[row] };
  });
  return {
    exact: [rows, columns],
    precisely,
    parts: [textEntry('blanks count as zero', table.blanksAreZero ?? false), ...parts],
  };
}

function rowEntry(row: number, parts: Entry[]): Entry {
  return { label: `row ${row + 1}`, words: parts.map(({ words }) => words).join(', '), parts };
}

function lowered(label: string): string {
  return label.charAt(0).toLowerCase() + label.slice(1);
}

function tableRows({ columns }: FieldOf<'table'>, rows: number[][], wording: Wording): Entry[] {
  const cell = (value: number, column: number): Entry =>
    numberEntry(
      lowered(columns[column]?.label ?? `column ${column + 1}`),
      value,
      columns[column]?.quantity ?? 'number',
      wording,
    );
  return rows.map((cells, row) => rowEntry(row, cells.map(cell)));
}

export function fieldEntry(field: Field, owner: Owner, key: string, wording: Wording): Entry {
  const [label, value] = [lowered(field.label), owner[key]];
  const words = describeField(field, owner, key, wording) || 'none';
  if (value === undefined) return { label, words, exact: null };
  if (field.type === 'table') return { label, words, parts: tableRows(field, value as number[][], wording) };
  if (field.type === 'twoWay') return { label, words, ...twoWayEntry(value as TwoWayTable, field.axes, wording) };
  if (field.type === 'list') {
    const parts = (value as Owner[]).map((item, index) => {
      const own = fieldEntries(field.fields, item, wording);
      const name =
        typeof item.name === 'string' ? `“${item.name}”` : item.reservoir ? `of ${item.reservoir}` : index + 1;
      const summary = own.filter(({ exact }) => exact !== null).map((entry) => `${entry.label} ${entry.words}`);
      const id = typeof item.name === 'string' ? stableId(item as Owner & Named) : undefined;
      return { label: `${field.item} ${name}`, key: id, words: summary.join(', '), parts: own };
    });
    return { label: '', key, words, parts, order: `order of ${label}` };
  }
  if (field.type !== 'number' && field.type !== 'value' && field.type !== 'amount' && field.type !== 'months') {
    return { label, words, exact: value };
  }
  const amount = field.type === 'months' ? { kind: 'monthly', values: value } : value;
  return amountEntry(label, amount as Amount, resolveQuantity(field.quantity, owner, wording.seriesQuantity), wording);
}

/** Whatever is neither a field nor in `elsewhere` is listed by its key, so that no change can go unreported. */
export function fieldEntries(
  fields: Fields,
  owner: Owner,
  wording: Wording,
  elsewhere: readonly string[] = [],
): Entry[] {
  // Whether a figure was guessed is a note on it, and changes nothing in a run.
  const others = Object.keys(owner).filter(
    (key) => !Object.hasOwn(fields, key) && ![...elsewhere, 'guesses', 'uid'].includes(key),
  );
  return [
    ...Object.entries(fields).map(([key, field]) => ({ ...fieldEntry(field, owner, key, wording), key })),
    ...others.map((key) =>
      textEntry(
        key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
        owner[key],
      ),
    ),
  ];
}
