import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { nameKey, trimmed, type Series } from '../../base/series.ts';
import { pathFilter } from './catalogue.ts';
import { toStandardTime } from './cells/offsets.ts';
import { rowText, type Sheet } from './cells/sheet.ts';
import { fold, monthNumber, WORDS } from './cells/words.ts';
import { SECONDS_PER_DAY, SYNTHETIC_SUFFIX, type Column, type TableLayout, type Track } from './column.ts';
import { hintedColumns, renameColumnHints } from './column-hints.ts';
import { convertColumn } from './convert.ts';
import { toColumn } from './found.ts';
import { AmbiguityError, quote, type Hints, type ReadingContext } from './hints.ts';
import { describeLevelTable, findLevelTable, LevelTableError, type LevelTable } from './level-table.ts';
import { enforceLimit } from './limits.ts';
import { openFile, type OpenedFile } from './open.ts';
import { withOrigins } from './origin.ts';
import { findBlocks, turnedIfDatesRunAcross } from './table/find-axes.ts';
import { withGridNames } from './table/stacked-grids.ts';
import { readBlock, type Table } from './table/table.ts';
import { requireUnit } from './units.ts';

export interface Reading {
  readonly fileName: string;
  /** Each has a name of its own. */
  readonly columns: readonly Column[];
  readonly tables: readonly TableLayout[];
  /** Sheets that hold no series, but could be given to a reservoir. */
  readonly levelTables: readonly LevelTable[];
  readonly warnings: readonly string[];
}

const WARNINGS_KEPT = 100;
/** The share of the work that is done once the file is split into cells. */
const OPENED = 0.6;

/** Collects warnings, each once. */
export function createContext(hints: Hints): ReadingContext & { readonly warnings: Set<string> } {
  const warnings = new Set<string>();
  const warn = (message: string): void =>
    void warnings.add(warnings.size < WARNINGS_KEPT ? message : 'There are more warnings than can be listed.');
  return { hints, warnings, warn };
}

function readSheet(original: Sheet, context: ReadingContext): Table[] {
  const turned = context.hints.dateColumns?.length ? undefined : turnedIfDatesRunAcross(original.rows);
  const sheet = turned
    ? { ...original, rows: turned, percentColumns: undefined }
    : { ...original, rows: withGridNames(original.rows) ?? original.rows };
  const tables = findBlocks(sheet.rows, context.hints).flatMap((block) => readBlock(sheet, block, context));
  return turned
    ? tables.map(({ layout, columns }) => ({
        columns,
        layout: { ...layout, dateFormat: `${layout.dateFormat}; along a row`, columns: [], headerRows: [] },
      }))
    : tables;
}

/** A sheet for a summer month knows nothing of winter time, so the parts of a record may be on different clocks. */
function onOneClock(parts: readonly Column[], track: Track): Pick<Column, 'clock' | 'tracks'> {
  if (parts.every(({ clock }) => !clock)) return { tracks: [track] };
  const offsets = parts.flatMap(({ clock, tracks }) => Array.from(tracks[0].times, () => clock?.offset ?? NaN));
  return { clock: toStandardTime(track.times, offsets), tracks: [track] };
}

/** A workbook with a sheet for each year or month holds one record in parts. */
function joinPeriods(columns: readonly Column[], { warn }: ReadingContext): Column[] {
  const namesPeriod = ({ sheet }: Column): boolean =>
    /(^|\D)(19|20)\d\d($|\D)/.test(sheet) || monthNumber(fold(sheet)) !== undefined;
  return [...Map.groupBy(columns, ({ name, unit }) => `${unit?.symbol}\n${name}`).values()].flatMap((same) => {
    const parts = same.toSorted((a, b) => a.tracks[0].times[0] - b.tracks[0].times[0]);
    const tracks = parts.map(({ tracks: [track] }) => track);
    const inTurn = tracks.every(({ times }, index) => index === 0 || times[0] > (tracks[index - 1].times.at(-1) ?? 0));
    if (same.length < 2 || !inTurn || !same.every((column) => namesPeriod(column) && column.tracks.length === 1))
      return same;
    warn(
      `The sheets ${quote(parts[0].sheet)} to ${quote(parts[parts.length - 1].sheet)} follow each other in time, and were joined (--sheet).`,
    );
    const join = (field: 'times' | 'values'): Float64Array =>
      new Float64Array(tracks.flatMap((track) => [...track[field]]));
    const repeats = new Map(tracks.flatMap((track) => [...(track.repeats ?? [])]));
    const track = { times: join('times'), values: join('values'), ...(repeats.size > 0 && { repeats }) };
    return [{ ...parts[0], sheet: '', ...onOneClock(parts, track) }];
  });
}

/** The label leaves the name, unless it is all that tells the column from another. */
function markSynthetic(columns: readonly Column[]): Column[] {
  const names = new Set(columns.map(({ name }) => name));
  return columns.map((column) => {
    if (!column.name.endsWith(SYNTHETIC_SUFFIX)) return column;
    const name = column.name.slice(0, -SYNTHETIC_SUFFIX.length);
    return { ...column, ...(!names.has(name) && { name, stem: name }), synthetic: true };
  });
}

export function withOwnNames(columns: readonly Column[]): Column[] {
  const sameName = Map.groupBy(columns, ({ name }) => name.toLowerCase());
  const taken = new Set<string>();
  return columns.map((column) => {
    const same = sameName.get(column.name.toLowerCase()) ?? [];
    const alike = (text: string, place: number): number =>
      same.filter((other) => other.qualifiers[place] === text).length;
    const telling = column.qualifiers.filter((text, place) => text !== '' && alike(text, place) < same.length);
    const qualifier = telling.find((text) => alike(text, column.qualifiers.indexOf(text)) === 1) ?? telling.at(0);
    const base = qualifier
      ? WORDS.generic.test(fold(column.name))
        ? qualifier
        : `${column.name}, ${qualifier}`
      : column.name;
    let name = base;
    for (let count = 2; taken.has(name.toLowerCase()) || (name !== base && sameName.has(name.toLowerCase())); count++)
      name = `${base} #${count}`;
    taken.add(name.toLowerCase());
    return name === column.name ? column : { ...column, name, stem: name, aliases: [] };
  });
}

/** By its name; else by its heading or letter; else whatever the letter case, accents or bracketed unit. */
export function columnsCalled(columns: readonly Column[], label: string): Column[] {
  const tests = [
    ({ name }: Column) => name === label,
    ({ aliases }: Column) => aliases.includes(label),
    ({ name }: Column) => nameKey(name) === nameKey(label),
    ({ aliases }: Column) => aliases.some((alias) => nameKey(alias) === nameKey(label)),
  ];
  return tests.map((test) => columns.filter(test)).find(({ length }) => length > 0) ?? [];
}

export function findColumn(columns: readonly Column[], label: string): Column {
  const found = columnsCalled(columns, label);
  if (found.length === 1) return found[0];
  const list = (found.length > 0 ? found : columns)
    .slice(0, 30)
    .map(({ name }) => quote(name))
    .join(', ');
  throw new InputError(
    found.length > 0
      ? `${quote(label)} could be any of ${list}.`
      : `The file has no column ${quote(label)}. It has ${list}.`,
  );
}

/** Adds the hints that bear on a column to those that it was read with. */
function noteHints(
  column: Column,
  named: ReadonlyMap<string, Column>,
  { projectZone, browsing, ...hints }: Hints,
): Column['origin'] {
  const { origin } = column;
  const own = renameColumnHints(hints, (label) => (named.get(label) === column ? origin?.column : undefined));
  return origin && { ...origin, hints: { ...origin.hints, ...own } };
}

/** What earlier hints have settled stays, unless these overrule it. */
export function applyHints(columns: readonly Column[], hints: Hints): Column[] {
  const { units = [], samplings = [], columnStamps = [] } = hints;
  const given = new Map(units.map(({ column, unit }) => [findColumn(columns, column), requireUnit(unit)]));
  const sampled = new Map(
    samplings.map(({ column, sampling }) => [column === undefined ? undefined : findColumn(columns, column), sampling]),
  );
  const stamped = new Map(columnStamps.map(({ column, stamps }) => [findColumn(columns, column), stamps]));
  const named = new Map(hintedColumns(hints).map((label) => [label, findColumn(columns, label)]));
  return columns.map((column) => {
    const stamps = stamped.get(column) ?? hints.stamps;
    return {
      ...column,
      unit: given.get(column) ?? column.unit,
      endStamped: stamps ? stamps === 'end' : column.endStamped,
      zone: hints.timeZone ?? column.zone,
      samplingGiven: sampled.get(column) ?? sampled.get(undefined) ?? column.samplingGiven,
      keepsStep: hints.keepStep ?? column.keepsStep,
      origin: noteHints(column, named, hints),
    };
  });
}

function explainNothingFound({ sheets, tables }: OpenedFile, dated: boolean): string {
  if (tables.length > 0) return 'No time series was found: the file holds only tables, such as ratings (--tables).';
  if (sheets.length === 0 || dated) return 'No time series was found: there are no numbers beside the dates.';
  const lines = sheets
    .flatMap(({ rows }) => rows.slice(0, 1000))
    .map(rowText)
    .filter(Boolean);
  if (lines.length === 0) return 'The file is empty.';
  if (lines.length === 1) return `No time series was found: there are no rows of data below ${quote(lines[0])}.`;
  return `No time series was found: no column holds dates. The table begins ${quote(lines[0])}, ${quote(lines[1])}. If one does, name it (--date-columns). If one counts hours from the start of an event, say when that was (--starts-at).`;
}

function refuseHeaderPastEnd({ sheets }: OpenedFile, { headerRow = 0 }: Hints): void {
  if (headerRow === 0 || sheets.length === 0) return;
  const last = Math.max(...sheets.map(({ rows }) => rows.findLastIndex((row) => rowText(row) !== '') + 1));
  if (headerRow >= last)
    throw new InputError(
      `The headings are said to be in row ${headerRow}, but the ${sheets.length > 1 ? 'longest sheet' : 'table'} ends at row ${last}, so no values are below them (--header-row).`,
    );
}

function findLevelTables({ sheets }: OpenedFile, context: ReadingContext): LevelTable[] {
  return sheets.flatMap((sheet) => {
    try {
      return findLevelTable(sheet, context) ?? [];
    } catch (error) {
      // A question about a sheet that gives no series must not hold up those that do.
      if (error instanceof AmbiguityError && sheets.length > 1) return [];
      throw error;
    }
  });
}

/** A table is taken once, so the next file need not have its path. */
function withPathsOfSeries(hints: Hints, { catalogue }: OpenedFile): Hints {
  if (!hints.paths || catalogue.length === 0) return hints;
  const series = catalogue.filter(({ kind, isChosen }) => kind === 'series' && isChosen);
  const paths = new Set(series.map(({ path }) => path));
  return { ...hints, paths: hints.paths.filter((filter) => paths.has(filter) || series.some(pathFilter(filter))) };
}

export function readOpenedFile(
  file: OpenedFile,
  fileName: string,
  context: ReturnType<typeof createContext>,
  onProgress?: OnProgress,
): Reading {
  enforceLimit('series', file.series.length);
  refuseHeaderPastEnd(file, context.hints);
  const levelTables = context.hints.startsAt === undefined ? findLevelTables(file, context) : [];
  const tables = file.sheets.flatMap((sheet, index) => {
    onProgress?.(OPENED + ((1 - OPENED) * index) / file.sheets.length);
    return levelTables.some((table) => table.sheet === sheet.name) ? [] : readSheet(sheet, context);
  });
  const all = [...file.series.map((each) => toColumn(each, context)), ...tables.flatMap(({ columns }) => columns)];
  const found = all.filter(({ tracks }) => tracks.some(({ values }) => values.some((value) => !Number.isNaN(value))));
  if (found.length === 0 && levelTables.length > 0) throw new LevelTableError(levelTables);
  for (const table of levelTables)
    context.warn(`Sheet ${quote(table.sheet)} looks like ${describeLevelTable(table)}. It was not read as series.`);
  if (found.length === 0) {
    throw new InputError(
      explainNothingFound(
        file,
        file.sheets.some(({ rows }) => findBlocks(rows, context.hints).length > 0),
      ),
    );
  }
  const empty = all.filter((column) => !found.includes(column));
  if (empty.length > 0)
    context.warn(
      `There are only missing values in ${empty
        .slice(0, 5)
        .map(({ name }) => quote(name))
        .join(', ')}.`,
    );
  enforceLimit('series', found.length);
  const spans = found.flatMap(({ tracks }) =>
    tracks.map(({ times }) => (times[times.length - 1] - times[0]) / SECONDS_PER_DAY),
  );
  enforceLimit(
    'steps',
    spans.reduce((total, span) => total + span, 0),
  );
  const layouts = tables.map(({ layout }) => layout);
  const named = withOwnNames(markSynthetic(joinPeriods(found, context)));
  const columns = applyHints(
    withOrigins(named, fileName, file.format ?? '', layouts),
    withPathsOfSeries(context.hints, file),
  );
  onProgress?.(1);
  return {
    fileName,
    columns,
    tables: layouts,
    levelTables,
    warnings: [...context.warnings],
  };
}

export function openDataFile(bytes: Uint8Array, context: ReadingContext, onProgress?: OnProgress): OpenedFile {
  return openFile(bytes, context, (done) => onProgress?.(OPENED * done));
}

/** Finds every time series in a file. Throws an `AmbiguityError` where only the user can know. */
export function readDataFile(bytes: Uint8Array, fileName: string, hints: Hints = {}, onProgress?: OnProgress): Reading {
  const context = createContext(hints);
  return readOpenedFile(openDataFile(bytes, context, onProgress), fileName, context, onProgress);
}

export function describeSource({ fileName }: Reading, { sheet, name, path, unit, files, origin }: Column): string {
  return [
    files ?? origin?.file ?? fileName,
    sheet && `sheet ${sheet}`,
    path ?? `column ${origin?.column ?? name}`,
    unit && unit.symbol !== '-' && `in ${unit.symbol}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Every column as a series, without the gaps at its ends, and all that the user should be told. */
export function seriesOfReading(reading: Reading): { series: Series[]; warnings: string[] } {
  const { warn, warnings } = createContext({});
  const series = reading.columns.map((column) =>
    trimmed(convertColumn(column, { source: describeSource(reading, column), warn }).series),
  );
  return { series, warnings: [...reading.warnings, ...warnings] };
}
