/** Cells copied from a spreadsheet, as corrections of a series. */
import { range } from '../../base/arrays.ts';
import { firstTick, tickIndex, type Grid, type Series, type ValueEdit } from '../../base/series.ts';
import {
  calendarIn,
  isoDate,
  MILLISECONDS_PER_DAY,
  startOfMonth,
  validDay,
  type Day,
  type Instant,
  type TimeZone,
} from '../../base/time.ts';
import { plural, readNumber, type Parsed, type Quantity, type UnitSystem } from '../../base/units.ts';
import { parseStamp, type Stamp } from './cells/date-text.ts';
import { readPasted } from './pasted-table.ts';

/** Where the first cell goes. Further columns go to the members that follow. */
interface PasteTarget extends Grid {
  /** The tick of the first cell, where that is not the start. */
  readonly at?: number;
  readonly timeZone?: TimeZone;
  readonly member: number;
  readonly memberCount: number;
  readonly quantity: Quantity;
  readonly units: UnitSystem;
}

/** As the lines of a text file begin. */
const DATE_AND_SEPARATOR = /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[T ]\d\d?:[\d:Z+-]+)?)[,;]/;

const isNumber = (cell: string): boolean => (readNumber(cell, '.') ?? readNumber(cell, ',')) !== undefined;
const readStamp = (cell: string): Stamp | undefined => (isNumber(cell) ? undefined : parseStamp(cell));

function readDays(rows: readonly (readonly string[])[], step: Series['step']): Parsed<Day[]> {
  const stamps = rows.flatMap(([cell]) => readStamp(cell) ?? []);
  if (stamps.length < rows.length) return { error: `“${rows.find(([cell]) => !readStamp(cell))?.[0]}” is not a date.` };
  if (stamps.some(({ shortYear }) => shortYear)) return { error: 'Write the years with four digits.' };
  if (step === 'day' && stamps.some(({ monthly }) => monthly))
    return { error: 'The cells are by month, and the series by day.' };
  const readings = [false, true]
    .map((swaps) =>
      stamps.flatMap(
        ({ year, month, day, open }) => (open && swaps ? validDay(year, day, month) : validDay(year, month, day)) ?? [],
      ),
    )
    .filter(({ length }) => length === stamps.length)
    .map((days) => (step === 'month' ? days.map((day) => startOfMonth(day)) : days));
  if (readings.length === 0) return { error: 'One of the dates is not in the calendar.' };
  const [days, swapped = days] = readings.filter((each) => new Set(each).size === each.length);
  if (!days) return { error: `Two rows fall on the same ${step}. Import the cells instead.` };
  const unclear = days.findIndex((day, row) => day !== swapped[row]);
  if (unclear < 0) return { value: days };
  return {
    error: `“${rows[unclear][0]}” could be ${isoDate(days[unclear])} or ${isoDate(swapped[unclear])}. Write the year first.`,
  };
}

/** Each must be the start of a step. A time that comes twice is taken in turn. */
function readInstants(rows: readonly (readonly string[])[], target: PasteTarget): Parsed<Instant[]> {
  const instants = new Set<Instant>();
  for (const [cell] of rows) {
    const stamp = readStamp(cell);
    if (!stamp || stamp.open || stamp.shortYear || !cell.includes(':'))
      return { error: `Write “${cell}” as a date and a time, with the year first: 2024-10-31 14:00.` };
    const time = (validDay(stamp.year, stamp.month, stamp.day) ?? NaN) * MILLISECONDS_PER_DAY + 1000 * stamp.clock;
    if (Number.isNaN(time)) return { error: `“${cell}” is not in the calendar.` };
    const candidates = Number.isNaN(stamp.offset)
      ? calendarIn(target.timeZone).instantsAt(time)
      : [time - 1000 * stamp.offset];
    const instant = candidates.find((each) => !instants.has(each));
    if (instant === undefined)
      return { error: candidates.length > 0 ? `Two rows have the time “${cell}”.` : `The clocks skip “${cell}”.` };
    if (firstTick(target, tickIndex(target, instant)) !== instant)
      return { error: `No step of the series begins at “${cell}”. Import the cells instead.` };
    instants.add(instant);
  }
  return { value: [...instants] };
}

function placeRows(rows: readonly (readonly string[])[], isDated: boolean, target: PasteTarget): Parsed<number[]> {
  const { step, times, at = target.start } = target;
  if (isDated) return step === 'day' || step === 'month' ? readDays(rows, step) : readInstants(rows, target);
  const first = tickIndex(target, at);
  if (times && first + rows.length >= times.length)
    return { error: 'The cells run past the last time of the series. Import them with their times instead.' };
  return { value: rows.map((_, row) => firstTick(target, first + row)) };
}

/** Rows with a date go to that date, and others down from the target. An empty cell keeps its place and changes nothing. */
export function readPastedValues(text: string, target: PasteTarget): Parsed<{ edits: ValueEdit[]; notes: string[] }> {
  const lines = text
    .replace(/(\r\n?|\n)$/, '')
    .split(/\r\n?|\n/)
    .map((line) =>
      line
        .replace(DATE_AND_SEPARATOR, '$1\t')
        .split('\t')
        .map((cell) => cell.trim()),
    );
  const hasHeading =
    lines[0].some((cell) => /\p{L}/u.test(cell)) && !lines[0].some((cell) => isNumber(cell) || readStamp(cell));
  const body = lines.slice(Number(hasHeading));
  const isDated = body.some(([cell]) => readStamp(cell));
  const rows = isDated ? body.filter((row) => row.some(Boolean)) : body;
  const days = placeRows(rows, isDated, target);
  if ('error' in days) return days;
  const width = rows.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0) - Number(isDated);
  const room = target.memberCount - target.member;
  if (width < 1) return { error: 'The cells hold no numbers.' };
  if (width > room) return { error: `The cells have ${width} columns of values, and there is room for ${room}.` };

  const [edits, notes]: [ValueEdit[], string[]] = [[], []];
  for (const offset of range(width)) {
    const column = offset + Number(isDated);
    const taken = range(rows.length).filter((row) => rows[row][column]);
    if (taken.length === 0) continue;
    const cells = taken.map((row) => [rows[row][column]]);
    if (!isNumber(cells[0][0])) return { error: `“${cells[0][0]}” is not a number.` };
    const heading = hasHeading ? [[lines[0][column] ?? '']] : [];
    const read = readPasted([...heading, ...cells], [{ label: 'Value', quantity: target.quantity }], target.units);
    if ('error' in read) return read;
    notes.push(...read.value.notes);
    taken.forEach((row, place) =>
      edits.push({ day: days.value[row], member: target.member + offset, value: Number(read.value.rows[place][0]) }),
    );
  }
  const empty = width * rows.length - edits.length;
  if (empty > 0) notes.push(`${plural(empty, 'empty cell')} changed nothing.`);
  return { value: { edits, notes: [...new Set(notes)] } };
}
