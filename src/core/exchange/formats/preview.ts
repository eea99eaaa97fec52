import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { FileContent, OnProgress } from '../../base/protocol.ts';
import { isTimed } from '../../base/series.ts';
import { CatalogueError, NothingChosen, type CatalogueEntry } from './catalogue.ts';
import { cellText, countColumns, isBlank, type Sheet } from './cells/sheet.ts';
import type { TableLayout } from './column.ts';
import { fileHints } from './column-hints.ts';
import { findFileTables, type FileTable } from './file-tables.ts';
import { findBlocks, turnedIfDatesRunAcross } from './table/find-axes.ts';
import { readMeasure } from './table/measure.ts';
import { readForImport } from './continuation.ts';
import { AmbiguityError, hintsSchema, type Hints, type Question, type Separator } from './hints.ts';
import type { Choices, Destination } from './import-choices.ts';
import { planImport, type PlannedColumn } from './import-plan.ts';
import { LevelTableError, type LevelTable } from './level-table.ts';
import type { OpenedFile } from './open.ts';
import { FileError, listPathsOfEach } from './read-files.ts';
import { createContext, openDataFile, readOpenedFile, type Reading } from './read.ts';

/** The rows of a sheet that show how it was read: its top, and both ends of its table. */
export interface Excerpt {
  readonly sheet: string;
  readonly width: number;
  readonly rows: readonly { readonly number: number; readonly cells: readonly string[] }[];
}

/** How a file would be read. One that cannot be read yet still shows its cells, with the reason or the question. */
export interface Preview {
  readonly sheetNames: readonly string[];
  readonly catalogue: readonly CatalogueEntry[];
  readonly encoding?: string;
  readonly separator?: Separator;
  readonly excerpts: readonly Excerpt[];
  readonly tables: readonly TableLayout[];
  readonly columns: readonly (Omit<PlannedColumn, 'series'> & {
    readonly outline: Float64Array;
    readonly isTimed: boolean;
  })[];
  readonly warnings: readonly string[];
  /** Those that are no time series. One that is of a lake looks like a table of level and storage. */
  readonly fileTables: readonly (FileTable & { readonly isOfLake: boolean })[];
  readonly question?: Question;
  readonly refusal?: string;
  /** Which of several files the question or the refusal is about. */
  readonly faulty?: number;
  /** Those that hold for the whole file, whether given or remembered. */
  readonly hints?: Hints;
}

const WIDEST = 80;
const OUTLINE_POINTS = 120;

function sheetExcerpt({ name, rows }: Sheet, tables: readonly TableLayout[]): Excerpt {
  const table = tables.find(({ sheet }) => sheet === name);
  const run = (first: number, count: number): number[] => range(count).map((offset) => first + offset);
  const wanted = table ? [...run(1, 3), ...run(table.firstRow - 8, 13), ...run(table.lastRow - 1, 7)] : run(1, 60);
  const filled = rows.findLastIndex((row) => !row.every(isBlank)) + 1;
  const numbers = [...new Set(wanted)].filter((number) => number >= 1 && number <= filled).sort((a, b) => a - b);
  const shown = numbers.map((number) => ({
    number,
    cells: rows[number - 1]
      .slice(0, WIDEST)
      .map((cell) => cellText(typeof cell === 'number' ? Number(cell.toPrecision(10)) : cell).slice(0, 200)),
  }));
  return { sheet: name, width: countColumns(shown.map(({ cells }) => cells)), rows: shown };
}

/** The highest value of each stretch, so that a spike shows. */
function thinToPeaks(values: Float64Array): Float64Array {
  const size = Math.ceil(values.length / OUTLINE_POINTS);
  return new Float64Array(Math.ceil(values.length / size)).map((_, index) =>
    values
      .subarray(index * size, (index + 1) * size)
      .reduce((highest, value) => (value > highest || Number.isNaN(highest) ? value : highest), NaN),
  );
}

function openQuietly({ bytes }: FileContent, hints: Hints): OpenedFile | undefined {
  try {
    return openDataFile(bytes, createContext(hints));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Of a file that is given alone: its format's own tables, and those on sheets without dates. */
function undatedTables(
  files: readonly FileContent[],
  file: OpenedFile | undefined,
  hints: Hints,
  levelTables: readonly LevelTable[],
): Preview['fileTables'] {
  if (!file || files.length > 1) return [];
  const isOfLake = (name: string): boolean => levelTables.some(({ sheet }) => sheet === name);
  const context = createContext(hints);
  const onSheet = (sheet: Sheet): FileTable[] => {
    try {
      const isDated =
        !isOfLake(sheet.name) && (turnedIfDatesRunAcross(sheet.rows) ?? findBlocks(sheet.rows, hints).at(0));
      return isDated ? [] : findFileTables({ sheets: [sheet], tables: [] }, context);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  const tables = [...findFileTables({ sheets: [], tables: file.tables }, context), ...file.sheets.flatMap(onSheet)];
  const isPairedOfLake = ({ name, headings }: FileTable): boolean => {
    const [argument, ...results] = headings.map((heading) => readMeasure(heading).quantities.at(0));
    return file.tables.some((each) => each.name === name) && argument === 'level' && results.includes('volume');
  };
  return tables.map((table) => ({ ...table, isOfLake: isOfLake(table.sheet) || isPairedOfLake(table) }));
}

/** Each path once, whichever of the files has it. */
function joinCatalogues(files: readonly FileContent[], isChosen: boolean): CatalogueEntry[] {
  const entries = listPathsOfEach(files).flat();
  return [...new Map(entries.map((entry) => [entry.kind + entry.path, { ...entry, isChosen }])).values()];
}

function hintsInUse({ columns }: Reading): Hints {
  return fileHints(hintsSchema.safeParse(columns[0].origin?.hints).data ?? {});
}

/** Of several files, the cells on show are those of the first, or of the one that cannot be read. */
export function previewImport(
  files: readonly FileContent[],
  hints: Hints,
  choices: Choices,
  destination: Destination,
  onProgress?: OnProgress,
): Preview {
  let file: OpenedFile | undefined;
  const opened = (tables: readonly TableLayout[]): Omit<Preview, 'columns' | 'warnings' | 'fileTables'> => ({
    sheetNames: file?.sheetNames ?? [],
    catalogue: file?.catalogue ?? [],
    encoding: file?.encoding,
    separator: file?.sheets.at(0)?.separator,
    excerpts: file?.sheets.slice(0, 100).map((sheet) => sheetExcerpt(sheet, tables)) ?? [],
    tables,
  });
  function read(): Reading {
    if (files.length > 1 || choices.asBefore) {
      const reading = readForImport(files, hints, choices, destination.series, onProgress);
      file = openQuietly(files[0], { ...hintsInUse(reading), ...hints });
      return reading;
    }
    const context = createContext(hints);
    file = openDataFile(files[0].bytes, context, onProgress);
    return readOpenedFile(file, files[0].name, context, onProgress);
  }
  try {
    const reading = read();
    const { columns, warnings } = planImport(reading, choices, destination);
    return {
      ...opened(reading.tables),
      ...(files.length > 1 && { catalogue: joinCatalogues(files, true) }),
      hints: hintsInUse(reading),
      fileTables: undatedTables(files, file, hints, reading.levelTables),
      warnings,
      columns: columns.map(({ series, ...rest }) => ({
        ...rest,
        isTimed: isTimed(series),
        outline: thinToPeaks(series.members[0]),
      })),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faulty = error instanceof FileError ? error.index : undefined;
    file ??= faulty === undefined ? undefined : openQuietly(files[faulty], hints);
    const nothing = { ...opened([]), faulty, columns: [], warnings: [], fileTables: [] };
    if (error instanceof LevelTableError)
      return { ...nothing, fileTables: undatedTables(files, file, hints, error.tables) };
    const reason = error instanceof FileError ? error.reason : error;
    if (reason instanceof CatalogueError)
      return {
        ...nothing,
        catalogue: files.length > 1 ? joinCatalogues(files, false) : reason.catalogue,
        refusal: error instanceof NothingChosen ? undefined : error.message,
      };
    if (!(reason instanceof AmbiguityError)) {
      const fileTables = undatedTables(files, file, hints, []);
      const hasOnlyTables = fileTables.length > 0 && file?.sheets.length === 0 && file.series.length === 0;
      return { ...nothing, fileTables, refusal: hasOnlyTables ? undefined : error.message };
    }
    const name = faulty === undefined ? '' : `${files[faulty].name}: `;
    return { ...nothing, question: { ...reason.question, text: name + reason.question.text } };
  }
}
