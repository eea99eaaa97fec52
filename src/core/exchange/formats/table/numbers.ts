import { plural } from '../../../base/units.ts';
import { parseNumberText } from '../cells/number-text.ts';
import { cellText, type Row, type Sheet } from '../cells/sheet.ts';
import { fold, WORDS } from '../cells/words.ts';
import { AmbiguityError, quote, type ReadingContext } from '../hints.ts';
import type { FileUnit } from '../units.ts';

type Mark = 'point' | 'comma';

/** One column of a table, read as far as it can be without knowing the decimal mark. */
export interface NumberColumn {
  readonly index: number;
  /** One for each row of the table. */
  readonly values: Float64Array;
  numbers: number;
  /** How many cells make sense only under each mark. */
  readonly votes: Record<Mark, number>;
  /** Positions of cells such as 1,234, which make sense under both. */
  readonly unclear: number[];
  /** Whether some cell is a whole number below 1000, as there would be among 1.234 and 2.500 if those were thousands. */
  hasBareInteger: boolean;
  /** Cells that are not numbers: the first position of each text, and how often it comes. */
  readonly texts: Map<string, { position: number; count: number }>;
  /** Units written in the cells, with the first position of each. */
  readonly units: Map<string, { unit: FileUnit; position: number }>;
  readonly flags: Set<string>;
}

const POWERS = Array.from({ length: 16 }, (_, power) => 10 ** power);
const TEXTS_KEPT = 10_000;

/** Plain decimals, with no pattern matching. Up to 15 digits the division is exact to the last bit. */
function scanPlain(text: string, position: number, column: NumberColumn): boolean {
  const first = text.charCodeAt(0) === 45 ? 1 : 0;
  let [digits, markAt] = [0, -1];
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = 10 * digits + code - 48;
    else if ((code === 46 || code === 44) && markAt < 0 && at > first) markAt = at;
    else return false;
  }
  if (text.length === first || text.length > 300) return false;
  const decimals = markAt < 0 ? 0 : text.length - markAt - 1;
  column.values[position] =
    text.length > 15 ? Number(text.replace(',', '.')) : (first ? -digits : digits) / POWERS[decimals];
  if (markAt < 0) column.hasBareInteger ||= first === 0 && digits < 1000;
  else if (decimals === 3 && markAt - first <= 3 && text.charCodeAt(first) !== 48) column.unclear.push(position);
  else if (text.charCodeAt(markAt) === 46) column.votes.point++;
  else column.votes.comma++;
  return true;
}

function scanOther(text: string, position: number, column: NumberColumn): boolean {
  const seen = column.texts.get(text);
  const parsed = seen ? undefined : parseNumberText(text);
  if (!parsed) {
    if (seen) seen.count++;
    else if (column.texts.size < TEXTS_KEPT) column.texts.set(text, { position, count: 1 });
    return false;
  }
  const { byPoint, byComma, unit, flag } = parsed;
  column.values[position] = byPoint ?? byComma ?? NaN;
  if (byPoint === undefined) column.votes.comma++;
  else if (byComma === undefined) column.votes.point++;
  else if (byPoint !== byComma) column.unclear.push(position);
  if (unit && !column.units.has(unit.symbol)) column.units.set(unit.symbol, { unit, position });
  if (flag) column.flags.add(flag);
  return true;
}

export function scanColumn(rows: readonly Row[], index: number): NumberColumn {
  const column: NumberColumn = {
    index,
    values: new Float64Array(rows.length).fill(NaN),
    numbers: 0,
    votes: { point: 0, comma: 0 },
    unclear: [],
    hasBareInteger: false,
    texts: new Map(),
    units: new Map(),
    flags: new Set(),
  };
  for (let position = 0; position < rows.length; position++) {
    const cell = rows[position][index] ?? '';
    if (typeof cell === 'number') column.values[position] = cell;
    else {
      const text = cell.trim();
      if (text === '' || !(scanPlain(text, position, column) || scanOther(text, position, column))) continue;
    }
    column.numbers++;
  }
  return column;
}

/** The texts of a column that do not simply say "no value". */
export function strangeTexts({ texts }: NumberColumn): string[] {
  return [...texts.keys()].filter((text) => !WORDS.missing.test(fold(text)));
}

/** A column of values may hold a few words many times over; a column of notes holds many words. */
export function holdsNumbers(column: NumberColumn): boolean {
  return column.numbers > 0 && 2 * column.numbers >= strangeTexts(column).length;
}

export interface NumberSource {
  readonly rows: readonly Row[];
  readonly separator: Sheet['separator'];
  /** Where a cell is, in words. */
  locate(position: number, column: number): string;
}

function soleMark({ point, comma }: Record<Mark, number>): Mark | undefined {
  return point > 0 === comma > 0 ? undefined : point > 0 ? 'point' : 'comma';
}

function markWithoutEvidence(
  column: NumberColumn,
  mixed: boolean,
  source: NumberSource,
  { warn }: ReadingContext,
): Mark {
  const textAt = (position: number): string => cellText(source.rows[position][column.index]);
  const withComma = column.unclear.find((position) => textAt(position).includes(','));
  const position = withComma ?? column.unclear[0];
  const [text, where] = [textAt(position), source.locate(position, column.index)];
  // Where commas separate the fields, a point is a decimal mark. Elsewhere 987 beside 1.234 leaves real doubt.
  const doubtful = source.separator !== 'comma' && source.separator !== undefined && column.hasBareInteger;
  if (withComma === undefined && !mixed && !doubtful) {
    if (source.separator === 'semicolon')
      warn(`The point in numbers such as ${quote(text)} was read as a decimal mark (--decimal).`);
    return 'point';
  }
  const { byPoint, byComma } = parseNumberText(text) ?? {};
  throw new AmbiguityError({
    text: `${quote(text)} in ${where} is ambiguous: it could be ${byPoint} or ${byComma}.`,
    hint: 'decimal',
    answers: [
      { value: 'point', label: `decimal point: ${byPoint}` },
      { value: 'comma', label: `decimal comma: ${byComma}` },
    ],
  });
}

/** Settles cells such as 1,234 by the other cells of their column, or else of their table. */
export function settleDecimals(columns: readonly NumberColumn[], source: NumberSource, context: ReadingContext): Mark {
  const votes = { point: 0, comma: 0 };
  for (const column of columns) for (const mark of ['point', 'comma'] as const) votes[mark] += column.votes[mark];
  for (const column of columns) {
    const { point, comma } = column.votes;
    if (point > 0 && comma > 0) {
      const rarer = point < comma ? plural(point, 'decimal point') : plural(comma, 'decimal comma');
      context.warn(
        `The numbers from ${source.locate(0, column.index)} down mix decimal marks (${rarer}). Each was read by its own mark.`,
      );
    }
    if (column.unclear.length === 0) continue;
    const mark =
      context.hints.decimal ??
      soleMark(point + comma > 0 ? column.votes : votes) ??
      markWithoutEvidence(column, point > 0 && comma > 0, source, context);
    const other = mark === 'point' ? ',' : '.';
    for (const position of column.unclear) {
      const text = cellText(source.rows[position][column.index]);
      if (mark === 'point' && !text.includes(other)) continue;
      if (mark === 'comma' && /^-?\d+,\d+$/.test(text)) continue;
      column.values[position] = parseNumberText(text)?.[mark === 'point' ? 'byPoint' : 'byComma'] ?? NaN;
    }
  }
  return context.hints.decimal ?? soleMark(votes) ?? 'point';
}
