import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries, Sampling, Tick } from '../../base/series.ts';
import type { Note, Sink, StreamedTable, TableSource } from '../../base/tables.ts';
import type { Quantity, UnitSystem } from '../../base/units.ts';
import type { CatalogueEntry } from './catalogue.ts';
import type { Sheet } from './cells/sheet.ts';
import type { FoundTable } from './found-table.ts';
import type { FoundSeries } from './found.ts';
import type { ReadingContext } from './hints.ts';

export interface GivenFile {
  readonly bytes: Uint8Array;
  /** How it begins: a character for each byte, unless it is marked as Unicode, and no leading space. */
  readonly head: string;
  /** Decodes all of it, and refuses what is not text. */
  text(): string;
}

/** Cells, in which dates, headings and units are then looked for; or series, where the format says all that itself. */
export interface FileContents {
  readonly sheets?: readonly Sheet[];
  /** Of every sheet of a workbook, read or not. */
  readonly sheetNames?: readonly string[];
  readonly series?: readonly FoundSeries[];
  readonly tables?: readonly FoundTable[];
  /** All that the file holds, where only a choice of it is read. */
  readonly catalogue?: readonly CatalogueEntry[];
}

export type Read = (file: GivenFile, context: ReadingContext, onProgress?: OnProgress) => FileContents;

/** A reader that is large, or needs a library, has `load`, which imports it when the first such file comes. */
export type Reader = {
  /** By its content, never by its name. The one reader without this takes whatever the others leave. */
  recognises?(file: GivenFile): boolean;
  /** Its files list their contents, and only what is chosen is read. So they may be larger than others. */
  readonly hasCatalogue?: boolean;
} & ({ readonly read: Read } | { load(): Promise<Read> });

type Bytes = Uint8Array | Promise<Uint8Array>;

/** The steps of a run, member after member, with what a format that describes its own data must know of them. */
export interface RunSteps extends StreamedTable {
  /** Of the last columns. A reading is of the end of its step. */
  readonly variables: readonly {
    readonly label: string;
    readonly quantity: Quantity;
    readonly method: Sampling | 'peak';
  }[];
  readonly memberCount: number;
  /** Steps are under a day, and their ticks are instants. */
  readonly isTimed: boolean;
  /** When each step begins, and then when the last ends. */
  readonly edges: ArrayLike<Tick>;
}

/** One that writes tables also writes series and runs, as tables. */
type Writer = {
  /** Of a file's name, with no dot. It also names the format in requests. */
  readonly ending: string;
} & (
  | { tables(tables: readonly TableSource[], sink: Sink): void }
  | {
      series(series: readonly AnySeries[], system: UnitSystem, notes?: readonly Note[]): Bytes;
      run?(run: RunSteps, system: UnitSystem, notes: readonly Note[] | undefined, sink: Sink): Promise<void>;
    }
);

export interface Format {
  /** In menus, help and messages. */
  readonly name: string;
  readonly reader?: Reader;
  readonly writer?: Writer;
}
