// Long tables: the rows of several series, members or forecasts, told apart by key columns.
import { cellText, tidyText, type Row } from '../cells/sheet.ts';
import { SECONDS_PER_DAY } from '../column.ts';
import { enforceLimit } from '../limits.ts';
import type { Field } from './roles.ts';
import { fold, WORDS } from '../cells/words.ts';

export interface RowGroup {
  /** The values of the key columns. */
  readonly keys: readonly string[];
  readonly unit: string;
  readonly member?: string;
  readonly issued?: number;
  readonly positions: number[];
}

/** Numbers each different text of a column. Letter case, a full stop and the way letters are stored make no difference. */
function encode(rows: readonly Row[], index: number): { codes: Int32Array; labels: string[] } {
  const [exact, folded] = [new Map<string, number>(), new Map<string, number>()];
  const labels: string[] = [];
  const codes = new Int32Array(rows.length);
  let last = -1;
  for (let position = 0; position < rows.length; position++) {
    const text = cellText(rows[position][index]);
    // A key may be written only beside the first of its rows.
    let code = text === '' && last >= 0 ? last : exact.get(text);
    if (code === undefined) {
      const label = tidyText(text);
      const plain = label.normalize('NFKC').replace(/(?<=\p{L})\.$/u, '');
      const key = plain.toLowerCase();
      code = folded.get(key) ?? labels.push(label) - 1;
      if (label === plain && labels[code].toLowerCase() !== key) labels[code] = label;
      folded.set(key, code);
      exact.set(text, code);
    }
    codes[position] = last = code;
  }
  return { codes, labels };
}

function isHash(text: string): boolean {
  return /^\{?(?=.*[a-f])[\da-f-]{20,}\}?$/i.test(text);
}

/** Numbers each different pair of codes. */
function combine(a: Int32Array, b: ArrayLike<number>): { codes: Int32Array; count: number } {
  const seen = new Map<number, number>();
  const codes = a.map((code, position) => {
    const pair = b[position] * 2 ** 23 + code;
    const known = seen.get(pair);
    if (known !== undefined) return known;
    seen.set(pair, seen.size);
    return seen.size - 1;
  });
  return { codes, count: seen.size };
}

export function isMonotonic(times: Float64Array): boolean {
  const direction = Math.sign(times[times.length - 1] - times[0]);
  return times.every((time, position) => position === 0 || (time - times[position - 1]) * direction > 0);
}

export interface Grouping {
  readonly groups: readonly RowGroup[];
  /** The columns whose values differ between series. */
  readonly keyFields: readonly Field[];
  /** The columns with one value throughout, and that value. */
  readonly constants: readonly { readonly field: Field; readonly text: string }[];
}

export function groupRows(
  rows: readonly Row[],
  fields: readonly Field[],
  times: Float64Array,
  issues: Float64Array | undefined,
): Grouping {
  const repeats = !isMonotonic(times);
  const encoded = fields
    .filter(
      ({ role, numbers }) =>
        ['key', 'unit', 'member'].includes(role) || (role === 'label' && (repeats || numbers.texts.size === 1)),
    )
    .map((field) => ({ field, ...encode(rows, field.index) }));
  const varying = encoded.filter(({ labels }) => labels.length > 1);
  const [unit, member] = ['unit', 'member'].map((role) => encoded.find(({ field }) => field.role === role));
  let codes: Int32Array = new Int32Array(rows.length);
  let count = 1;
  const split = (by: ArrayLike<number>): boolean => {
    const before = count;
    ({ codes, count } = combine(codes, by));
    return count > before;
  };
  const minutes = (): Float64Array => times.map((time) => Math.floor(time / 60));
  const isOneMoment = times.every((time) => time === times[0]);
  // The identifier of a row, a sample or a visit has one date, and so names no series.
  const namesRecords = ({ field, labels, codes }: (typeof varying)[number]): boolean => {
    if (labels.length === rows.length && !repeats) return true;
    if (isOneMoment || WORDS.seriesKey.test(fold(field.heading.written))) return false;
    return labels.length > rows.length / 20 && combine(codes, minutes()).count < 1.1 * labels.length;
  };
  // A code that people can read goes first, and then a hash seldom has anything left to tell apart.
  const keys = varying
    .filter((column) => column.field.role === 'key' && !namesRecords(column))
    .sort((a, b) => Number(isHash(a.labels[0])) - Number(isHash(b.labels[0])))
    .filter(({ codes }) => split(codes));
  for (const column of [unit, member]) if (column && column.labels.length > 1) split(column.codes);
  if (issues) split(issues.map((time) => Math.floor(time / 60)));
  const others = varying
    .filter(({ field }) => field.role === 'label')
    .sort((a, b) => a.labels.length - b.labels.length);
  if (others.length > 0) {
    const moments = combine(new Int32Array(rows.length), minutes()).codes;
    for (const column of others) {
      // Other text is a key only if it explains why dates come more than once.
      const clashes = rows.length - combine(codes, moments).count;
      if (clashes < Math.max(0.1 * rows.length, 2)) break;
      const left = rows.length - combine(combine(codes, column.codes).codes, moments).count;
      if (left <= clashes * 0.75 && column.labels.length <= rows.length / 2 && split(column.codes)) keys.push(column);
    }
  }
  keys.sort((a, b) => a.field.index - b.field.index);
  for (const { labels } of keys) enforceLimit('series', labels.length);
  const groups: RowGroup[] = [];
  for (let position = 0; position < rows.length; position++) {
    (groups[codes[position]] ??= {
      keys: keys.map((column) => column.labels[column.codes[position]]),
      unit: unit?.labels[unit.codes[position]] ?? '',
      member: member?.labels[member.codes[position]],
      issued: issues && Math.floor(issues[position] / 60) / (SECONDS_PER_DAY / 60),
      positions: [],
    }).positions.push(position);
  }
  const constants = encoded
    .filter(({ field, labels }) => labels.length === 1 && field.role !== 'unit' && !isHash(labels[0]))
    .map(({ field, labels }) => ({ field, text: labels[0] }));
  return { groups, keyFields: keys.map(({ field }) => field), constants };
}
