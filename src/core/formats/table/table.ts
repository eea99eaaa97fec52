import { InputError } from '../../errors.ts';
import { range } from '../../statistics/summary.ts';
import { listInWords, plural } from '../../units/format.ts';
import { columnLetter, isBlank, textOf, tidyText, type Row, type Sheet } from '../cells/sheet.ts';
import type { Column, ColumnRole, TableLayout } from '../column.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { declaredCodes } from '../missing.ts';
import { append, createTrackSet, finishTracks, makeRoom, type TrackSet } from '../tracks.ts';
import { arrange, leadShift, type Arrangement } from './across.ts';
import { axisColumns, readAxis } from './axis.ts';
import { readDateColumn, type Times } from './date-column.ts';
import type { Block } from './find-axes.ts';
import { groupRows, isMonotonic, type Grouping } from './groups.ts';
import { readHeader, type Header } from './header.ts';
import { parseHeading } from './heading.ts';
import { createNamer, type Identity } from './naming.ts';
import { holdsNumbers, scanColumn, settleDecimals, strangeTexts } from './numbers.ts';
import { assignRoles, MARKS_SUFFIX, type Field } from './roles.ts';
import { findSections, type Section } from './sections.ts';
import { fold, WORDS } from './words.ts';

export interface Table {
  readonly layout: TableLayout;
  readonly columns: readonly Column[];
}

/** A section with its header read and its columns told apart. Arrays have an entry for each dated row. */
interface Body {
  readonly sheet: Sheet;
  readonly rows: readonly Row[];
  readonly header: Header;
  readonly fields: readonly Field[];
  readonly times: Float64Array;
  readonly issues?: Float64Array;
  locate(position: number, column: number): string;
}

function placeOf(sheet: Sheet): string {
  return sheet.name ? ` of sheet ${quote(sheet.name)}` : '';
}

/** 12,5 in a file separated by commas falls into two cells, and each would pass for a number. */
function refuseSpilledRows({ sheet, rows, header, fields, locate }: Body): void {
  if (sheet.separator !== 'comma' || header.rows.length === 0) return;
  const width = Math.max(...header.rows.map((index) => sheet.rows[index].length));
  const named = fields.some(({ index, heading }) => index < width && heading.written !== '');
  const spilled = fields.find(
    ({ index, role }) => index >= width && role !== 'aside' && rows.some((row) => !isBlank(row[index])),
  );
  if (!named || !spilled || !fields.some(({ index, numbers }) => index >= width - 1 && numbers.numbers > 0)) return;
  const position = rows.findIndex((row) => !isBlank(row[spilled.index]));
  throw new InputError(
    `There is a cell beyond the last heading in ${locate(position, spilled.index)}. If the numbers contain commas, save the file with semicolons or quotes; if not, give that column a heading.`,
  );
}

function reportOddCells({ fields, locate, sheet }: Body, used: ReadonlySet<Field>, { warn }: ReadingContext): void {
  for (const { numbers, heading, index } of used) {
    const name = quote(heading.name || columnLetter(index));
    const texts = strangeTexts(numbers);
    const count = texts.reduce((total, text) => total + (numbers.texts.get(text)?.count ?? 0), 0);
    const first = numbers.texts.get(texts[0])?.position;
    if (first !== undefined) {
      warn(
        `${name} has ${plural(count, 'cell')} with text in place of a number, read as missing: ${texts.slice(0, 3).map(quote).join(', ')}, first in ${locate(first, index)}.`,
      );
    }
    if (numbers.flags.size > 0)
      warn(
        `${name}: the flags ${[...numbers.flags].slice(0, 5).map(quote).join(', ')} beside its numbers were dropped.`,
      );
  }
  const codes = fields.filter(({ role }) => role === 'code').map(({ heading }) => quote(heading.written));
  if (codes.length > 0)
    warn(
      `Left out as flags or codes: ${codes.slice(0, 5).join(', ')}${codes.length > 5 ? ' and others' : ''} (--include).`,
    );
  const aside = fields.filter(({ role, numbers }) => role === 'aside' && numbers.numbers > 0);
  if (aside.length > 0) {
    warn(`A side table from column ${columnLetter(aside[0].index)}${placeOf(sheet)} was left out (--include).`);
  }
  const empty = fields.filter(
    ({ role, heading, numbers }) =>
      heading.unit &&
      !WORDS.hour.test(fold(heading.written)) &&
      role !== 'aside' &&
      role !== 'lead' &&
      !holdsNumbers(numbers),
  );
  if (empty.length > 0)
    warn(`There are no numbers under ${listInWords(empty.slice(0, 5).map(({ heading }) => quote(heading.written)))}.`);
}

function collectColumns(
  body: Body,
  { slots, precision, endStamped }: Arrangement,
  grouping: Grouping,
  context: ReadingContext,
): Column[] {
  const { sheet, rows, header, fields, times } = body;
  const identify = createNamer(sheet, header, slots, grouping, context.warn);
  const found = new Map<string, { identity: Identity; tracks: TrackSet; scale: number }>();
  const markColumns = new Map(
    fields
      .filter(({ role }) => role === 'marks')
      .map(({ heading, index }) => [heading.written.slice(0, -MARKS_SUFFIX.length), index]),
  );
  for (const group of grouping.groups) {
    for (const slot of slots) {
      const key = [slot.stem === undefined ? slot.field.index : `:${slot.stem}`, group.unit, ...group.keys].join('\n');
      const series = found.get(key) ?? {
        identity: identify(slot, group),
        tracks: createTrackSet(),
        scale: header.scales.get(slot.field.index) ?? 1,
      };
      enforceLimit('series', found.set(key, series).size);
      const track = series.tracks.trackOf(slot.member ?? group.member, group.issued);
      makeRoom(track, group.positions.length);
      const { values } = slot.field.numbers;
      const marks = markColumns.get(slot.field.heading.name);
      for (const position of group.positions) {
        const time = slot.shift ? slot.shift(times[position]) : times[position];
        if (Number.isNaN(time)) {
          if (values[position] > 0 && values[position] < 9999)
            context.warn(
              `The value in ${body.locate(position, slot.field.index)} is for a date that does not exist, and was left out.`,
            );
          continue;
        }
        append(track, time, values[position]);
        if (marks !== undefined && !isBlank(rows[position][marks]))
          (track.marks ??= new Map()).set(time, tidyText(rows[position][marks]));
      }
    }
  }
  const codes = declaredCodes(header.notes);
  return [...found.values()].map(({ identity, tracks: set, scale }) => {
    const tracks = finishTracks(identity.name, set, codes, context);
    if (scale !== 1) {
      context.warn(`${quote(identity.name)} was multiplied by ${scale}, as the row of scales says.`);
      for (const { values } of tracks) values.set(values.map((value) => value * scale));
    }
    return { ...identity, sheet: sheet.name, precision, endStamped, tracks };
  });
}

/** R writes no heading above its row names, so that the header is one cell short. */
function withRowNames(sheet: Sheet, { above, data }: Section, block: Block): Sheet {
  const header = sheet.rows[above.at(-1) ?? -1] as Row | undefined;
  const short = header && above.length === 1 && sheet.separator && header.length === sheet.rows[data[0]].length - 1;
  if (
    !short ||
    data.some((index) => sheet.rows[index].length !== header.length + 1 || isBlank(sheet.rows[index].at(-1)))
  )
    return sheet;
  const named = WORDS.date.test(fold(textOf(header[0])));
  const dateColumn = axisColumns(block.axis)[0];
  const shifted =
    (dateColumn === 0 && !named && (header.length > 1 || !textOf(header[0]).includes(' '))) ||
    (dateColumn === 1 && named);
  return shifted && !isBlank(header[0]) ? { ...sheet, rows: sheet.rows.with(above[0], ['', ...header]) } : sheet;
}

function readBody(
  original: Sheet,
  section: Section,
  block: Block,
  dates: Times,
  issues: Times | undefined,
  context: ReadingContext,
): Body {
  const sheet = withRowNames(original, section, block);
  const { above, data } = section;
  const rows = data.map((index) => sheet.rows[index]);
  const dating = [...axisColumns(block.axis), ...(block.issue === undefined ? [] : [block.issue])];
  const others = range(block.to).filter((index) => index >= block.from && !dating.includes(index));
  enforceLimit('cells', rows.length * others.length);
  const scanned = others.map((index) => scanColumn(rows, index));
  const header = readHeader(
    sheet.rows,
    above,
    { dating, others, numeric: scanned.filter(holdsNumbers).map(({ index }) => index) },
    context,
  );
  const unassigned = scanned.map((numbers) => ({
    index: numbers.index,
    numbers,
    heading: header.headings.get(numbers.index) ?? parseHeading(''),
  }));
  const pick = ({ times }: Times): Float64Array =>
    new Float64Array(data.length).map((_, position) => times[data[position]]);
  const times = pick(dates);
  return {
    sheet,
    rows,
    header,
    fields: assignRoles(
      unassigned,
      { rows, firstDating: Math.min(...dating), repeats: !isMonotonic(times) },
      context.hints,
    ),
    times,
    issues: issues && pick(issues),
    locate: (position, column) => `row ${data[position] + 1}, column ${columnLetter(column)}${placeOf(sheet)}`,
  };
}

/** With a lead and one date, the date is that of issue unless its heading says otherwise. */
function applyLeads(body: Body, block: Block, dates: Times, { warn }: ReadingContext): Body {
  const lead = body.fields.find(({ role }) => role === 'lead');
  if (!lead || body.issues) return body;
  const isValid = WORDS.valid.test(fold(block.heading));
  if (!isValid && !WORDS.issue.test(fold(block.heading)))
    warn(
      `The dates were read as the day on which each forecast was issued. If they are the day forecast, head them “Valid date”.`,
    );
  const moved = body.times.map((time, position) =>
    leadShift(
      (isValid ? -1 : 1) * lead.numbers.values[position],
      lead.heading.written,
      dates.precision === 'month',
    )(time),
  );
  return isValid ? { ...body, issues: moved } : { ...body, times: moved, issues: body.times };
}

function readSection(
  sheet: Sheet,
  section: Section,
  block: Block,
  dates: Times,
  issueDates: Times | undefined,
  context: ReadingContext,
): Table[] {
  const body = applyLeads(readBody(sheet, section, block, dates, issueDates, context), block, dates, context);
  const { rows, fields, times, header, locate } = body;
  const undated = (body.issues ?? times).findIndex((time, position) => Number.isNaN(time + times[position]));
  if (undated >= 0)
    throw new InputError(
      `The forecast in row ${section.data[undated] + 1}${placeOf(sheet)} lacks its issue date or its lead.`,
    );
  refuseSpilledRows(body);
  const arrangement = arrange(
    fields.filter(({ role }) => role === 'value'),
    block,
    { ...dates, times },
    textOf(rows[0][block.axis.year ?? -1]),
    context,
  );
  const used = new Set(arrangement.slots.map(({ field }) => field));
  if (used.size === 0) return [];
  const decimal = settleDecimals(
    [...used].map(({ numbers }) => numbers),
    { rows, separator: sheet.separator, locate },
    context,
  );
  reportOddCells(body, used, context);
  const grouping = groupRows(rows, fields, times, arrangement.rowsAreForecasts ? times : body.issues);
  const roleOf = (field: Field): ColumnRole =>
    used.has(field)
      ? 'value'
      : grouping.keyFields.includes(field) || ['member', 'lead', 'unit'].includes(field.role)
        ? 'key'
        : 'ignored';
  const roles = new Map(fields.map((field) => [field.index, roleOf(field)]));
  const layout = {
    sheet: sheet.name,
    headerRows: header.rows.map((index) => index + 1),
    firstRow: section.data[0] + 1,
    lastRow: section.data[section.data.length - 1] + 1,
    dateFormat: [dates.format, arrangement.description].filter(Boolean).join('; '),
    decimal,
    columns: [...header.headings]
      .map(([index, { written }]) => ({ index, heading: written, role: roles.get(index) ?? 'date' }))
      .sort((a, b) => a.index - b.index),
  };
  return [{ layout, columns: collectColumns(body, arrangement, grouping, context) }];
}

export function readBlock(sheet: Sheet, block: Block, context: ReadingContext): Table[] {
  const dates = readAxis(sheet.rows, block.axis, block.heading, block.yearsAcross ?? false, context);
  const issues = block.issue === undefined ? undefined : readDateColumn(sheet.rows, block.issue, '', context);
  const sections = findSections(sheet.rows, dates.times, block, placeOf(sheet), context);
  enforceLimit('series', sections.length);
  return sections.flatMap((section) => readSection(sheet, section, block, dates, issues, context));
}
