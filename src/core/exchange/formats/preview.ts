import { range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { isTimed } from '../../base/series.ts';
import { cellText, countColumns, isBlank, type Sheet } from './cells/sheet.ts';
import type { TableLayout } from './column.ts';
import { AmbiguityError, type Hints, type Question, type Separator } from './hints.ts';
import type { Choices, Destination } from './import-choices.ts';
import { planImport, type PlannedColumn } from './import-plan.ts';
import { LevelTableError, type LevelTable } from './level-table.ts';
import type { OpenedFile } from './open.ts';
import { createContext, openDataFile, readOpenedFile } from './read.ts';

/** The rows of a sheet that show how it was read: its top, and both ends of its table. */
export interface Excerpt {
  readonly sheet: string;
  readonly width: number;
  readonly rows: readonly { readonly number: number; readonly cells: readonly string[] }[];
}

/** How a file would be read. One that cannot be read yet still shows its cells, with the reason or the question. */
export interface Preview {
  readonly sheetNames: readonly string[];
  readonly encoding?: string;
  readonly separator?: Separator;
  readonly excerpts: readonly Excerpt[];
  readonly tables: readonly TableLayout[];
  readonly columns: readonly (Omit<PlannedColumn, 'series'> & {
    readonly outline: Float64Array;
    readonly isTimed: boolean;
  })[];
  readonly warnings: readonly string[];
  /** What the file holds for a reservoir, in place of series or beside them. */
  readonly levelTables: readonly LevelTable[];
  readonly question?: Question;
  readonly refusal?: string;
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

export function previewImport(
  bytes: Uint8Array,
  fileName: string,
  hints: Hints,
  choices: Choices,
  destination: Destination,
  onProgress?: OnProgress,
): Preview {
  const context = createContext(hints);
  let file: OpenedFile = { sheets: [], sheetNames: [], series: [], tables: [] };
  const opened = (tables: readonly TableLayout[]): Omit<Preview, 'columns' | 'warnings' | 'levelTables'> => ({
    sheetNames: file.sheetNames,
    encoding: file.encoding,
    separator: file.sheets.at(0)?.separator,
    excerpts: file.sheets.slice(0, 100).map((sheet) => sheetExcerpt(sheet, tables)),
    tables,
  });
  try {
    file = openDataFile(bytes, context, onProgress);
    const reading = readOpenedFile(file, fileName, context, onProgress);
    const { columns, warnings } = planImport(reading, choices, destination);
    return {
      ...opened(reading.tables),
      levelTables: reading.levelTables,
      warnings,
      columns: columns.map(({ series, ...rest }) => ({
        ...rest,
        isTimed: isTimed(series),
        outline: thinToPeaks(series.members[0]),
      })),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const nothing = { ...opened([]), columns: [], warnings: [], levelTables: [] };
    if (error instanceof LevelTableError) return { ...nothing, levelTables: error.tables };
    return {
      ...nothing,
      ...(error instanceof AmbiguityError ? { question: error.question } : { refusal: error.message }),
    };
  }
}
