import { InputError } from '../../../base/errors.ts';
import { isBlank, cellText, tidyText, type Sheet } from '../cells/sheet.ts';
import type { Column, ColumnRole, TableLayout, Track } from '../column.ts';
import { quote, type ReadingContext } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { declaredCodes } from '../missing.ts';
import { append, createTrackSet, finishTracks, makeRoom, type TrackSet } from '../tracks.ts';
import { arrange, leadShift, type Arrangement } from './across.ts';
import { isUsgsInstantaneous } from './agencies.ts';
import { readAxis } from './axis.ts';
import { sheetSuffix, readBody, refuseSpilledRows, reportOddCells, type Body } from './body.ts';
import { readDateColumn, type Times } from './date-column.ts';
import type { Block } from './find-axes.ts';
import { groupRows, type Grouping } from './groups.ts';
import { createNamer, type Identity } from './naming.ts';
import { settleDecimals } from './numbers.ts';
import { MARKS_SUFFIX, type Field } from './roles.ts';
import { findSections, type Section } from './sections.ts';
import { fold, WORDS } from '../cells/words.ts';

export interface Table {
  readonly layout: TableLayout;
  readonly columns: readonly Column[];
}

function scaled(track: Track, scale: number): Track {
  if (scale === 1) return track;
  const repeats = track.repeats && new Map([...track.repeats].map(([time, value]) => [time, value * scale]));
  return { ...track, values: track.values.map((value) => value * scale), repeats };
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
    const tracks = finishTracks(identity.name, set, codes, context).map((track) => scaled(track, scale));
    if (scale !== 1) context.warn(`${quote(identity.name)} was multiplied by ${scale}, as the row of scales says.`);
    const sampling = identity.aliases.some(isUsgsInstantaneous) ? 'reading' : undefined;
    return { ...identity, sheet: sheet.name, precision, endStamped, sampling, tracks };
  });
}

/** A slip in a station's name takes its row out of the record, as a series of one value. */
function warnOfStrayKeys({ locate }: Body, { groups, keyFields }: Grouping, { warn }: ReadingContext): void {
  const strays = groups.filter(({ positions }) => positions.length === 1);
  if (
    keyFields.length === 0 ||
    groups[0].issued !== undefined ||
    !groups.some(({ positions }) => positions.length >= 10)
  )
    return;
  for (const { keys, positions } of strays.slice(0, 3))
    warn(
      `Only ${locate(positions[0], keyFields[0].index)} has ${quote(keys.join(' '))}, which makes a series of one value. Is it mistyped?`,
    );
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
      `The forecast in row ${section.data[undated] + 1}${sheetSuffix(sheet)} lacks its issue date or its lead.`,
    );
  refuseSpilledRows(body);
  const arrangement = arrange(
    fields.filter(({ role }) => role === 'value'),
    block,
    { ...dates, times },
    cellText(rows[0][block.axis.year ?? -1]),
    context,
  );
  const used = new Set(arrangement.slots.map(({ field }) => field));
  if (used.size === 0) return [];
  // Coordinates have a decimal point in any language, so only a comma in them tells of the other numbers.
  const witnesses = fields.filter(
    ({ role, heading, numbers: { votes, unclear } }) =>
      role === 'ignored' &&
      [WORDS.place, WORDS.aboutTheSite].some((words) => words.test(fold(heading.stem))) &&
      votes.point + unclear.length === 0,
  );
  const decimal = settleDecimals(
    [...used, ...witnesses].map(({ numbers }) => numbers),
    { rows, separator: sheet.separator, locate },
    context,
  );
  reportOddCells(body, used, context);
  const grouping = groupRows(rows, fields, times, arrangement.rowsAreForecasts ? times : body.issues);
  warnOfStrayKeys(body, grouping, context);
  const columnRole = (field: Field): ColumnRole =>
    used.has(field)
      ? 'value'
      : grouping.keyFields.includes(field) || ['member', 'lead', 'unit'].includes(field.role)
        ? 'key'
        : 'ignored';
  const roles = new Map(fields.map((field) => [field.index, columnRole(field)]));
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
  // A hydrograph counted from the start of its event gives the flow at each instant.
  const timing = { clock: dates.clock, ...(block.axis.elapsed !== undefined && { sampling: 'reading' as const }) };
  const columns = collectColumns(body, arrangement, grouping, context);
  return [{ layout, columns: columns.map((column) => ({ ...column, ...timing })) }];
}

export function readBlock(sheet: Sheet, block: Block, context: ReadingContext): Table[] {
  const dates = readAxis(sheet, block.axis, block.heading, block.yearsAcross ?? false, context);
  const issues =
    block.issue === undefined
      ? undefined
      : readDateColumn(sheet, block.issue, '', context, context.hints.keepStep ? dates.clock : undefined);
  if (WORDS.revised.test(fold(block.heading)) && block.axis.date !== undefined)
    context.warn(
      `The dates were taken from ${quote(block.heading)}. If another column dates the values, name it (--date-columns).`,
    );
  const sections = findSections(sheet.rows, dates.times, block, sheetSuffix(sheet), context);
  enforceLimit('series', sections.length);
  return sections.flatMap((section) => readSection(sheet, section, block, dates, issues, context));
}
