import { type Units, type UnitSystem } from '../../core/base/units.ts';
import { plainColumns, terminalTable, type Row, type Table } from '../../core/base/tables.ts';
import type { Command } from 'commander';
import { InputError, type Warning } from '../../core/base/errors.ts';
import { DamagedError, type FileContent } from '../../core/base/protocol.ts';
import { describeTime } from '../../core/base/time.ts';
import { provenanceLines, type ResultProvenance } from '../../core/studies/provenance.ts';
import type { Backend, Call, UncheckedCall } from '../api/api.ts';
import { hasProjectName, isProjectFile, readChosenFile, writeChosenFile } from '../api/files.ts';
import { clearProgress, drawProgress, printable } from './progress.ts';
import { onStopSignals } from './signals.ts';
import { createWarningLog } from './warnings.ts';

export const EXIT = { badInput: 1, wrongUsage: 2, defect: 70, interrupted: 130 };

/** What a command works with. */
export interface Cli {
  /** Draws progress, is cancelled by Ctrl-C unless given a signal of its own, and keeps the result's `warnings` for `print`. */
  readonly call: Call;
  readonly signal: AbortSignal;
  /**
   * `read` takes no lock and changes nothing. `write` refuses a project that is read-only or open elsewhere.
   * `either` writes if it may: the handler looks at `project.readOnly`.
   */
  open(path: string, access: 'read' | 'write' | 'either'): Promise<void>;
  /** Where no project is open: the units of the text, unless `--units` gives others. */
  printIn(units: UnitSystem): void;
  /** Of what is printed: those of `--units`, or else of the open project, or else SI. A JSON document is in SI. */
  readonly units: Exclude<Units, UnitSystem>;
  /** Of the files that are written: those of `--units`, or else SI, so that a script can rely on them. */
  readonly fileUnits: UnitSystem;
  /** A table in `units`: alone, or between its name and its note. */
  readonly table: (table: Omit<Table, 'name'>) => string;
  readonly titledTable: (table: Table) => string;
  /** A table whose columns have no units of their own. */
  list(headings: readonly string[], rows: readonly Row[]): string;
  isProject(path: string): boolean;
  readFile(path: string): FileContent;
  /** Whole or not at all, and never over a project. */
  writeFile(path: string, content: Uint8Array | string): void;
  /**
   * The document with `--json` (typed arrays as lists, NaN as null), and else the text. Call it once.
   * The warnings of every call so far go into the document, and to standard error unless the text holds them.
   * Both say what made the last result that a call gave.
   */
  print(document: object, text: () => string): void;
  /** A line on standard error. */
  warn(message: string): void;
  /** A line on standard error for each, marked as a warning. They go into the document too. */
  warnOf(warnings: readonly Warning[]): void;
  /** Those of every call so far, for a file that the command writes. */
  warnings(): string[];
  /** Of the last result that a call gave, if it was a study's. */
  provenance(): ResultProvenance | undefined;
}

/** A series has a provenance too, of another kind. */
function studyProvenance(result: unknown): ResultProvenance | undefined {
  const { provenance } = (result ?? {}) as { provenance?: ResultProvenance };
  return provenance?.madeFrom && provenance;
}

function plainLists(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

/** What to add to the message about a damaged file. */
export async function backupAdvice({ call }: Cli, path: string): Promise<string> {
  const backup = await call('backups.newestGood', { path });
  return backup
    ? ` "headrace recover" copies its newest good backup, of ${describeTime(backup.saved)}, to a new file.`
    : '';
}

/** These read a number that has no unit in the project's own units, whatever the command prints in. */
const READERS = new Set(['data.import', 'data.importTable', 'dispatch.readLevels']);

let createBackend: () => Backend;

/** The host calls this once. Commands cannot import the backend, which imports their studies. */
export function provideBackend(create: () => Backend): void {
  createBackend = create;
}

/** For commander's `.action()`: gives the command a backend for as long as it runs. */
export function action<Rest extends unknown[]>(
  run: (cli: Cli, ...rest: Rest) => Promise<void> | void,
): (this: Command, ...rest: Rest) => Promise<void> {
  return async function (...rest) {
    const backend = createBackend();
    const controller = new AbortController();
    const interrupt = (): void => {
      if (controller.signal.aborted) return;
      warn('Stopping, and keeping what has been found.');
      process.exitCode = EXIT.interrupted;
      controller.abort();
    };
    const stopListening = onStopSignals(interrupt);
    const warnings = createWarningLog(warn);
    let provenance: ResultProvenance | undefined;
    const { json, units: asked } = this.opts<{ json?: boolean; units?: UnitSystem }>();
    let model: Cli['units'] | undefined;
    const call: UncheckedCall = (name, input, options) =>
      backend
        .callUnchecked(name, input, {
          signal: options?.signal ?? controller.signal,
          units: json || READERS.has(name) ? undefined : asked,
          onProgress(progress) {
            drawProgress(progress);
            options?.onProgress?.(progress);
          },
        })
        .then((result) => {
          warnings.collect(result);
          provenance = studyProvenance(result) ?? provenance;
          return result;
        })
        .finally(clearProgress);
    const cli: Cli = {
      call: call as Call,
      signal: controller.signal,
      async open(path, access) {
        const { readOnly } = await cli
          .call('project.open', { path, forReading: access === 'read' })
          .catch(async (error: unknown) => {
            throw error instanceof DamagedError
              ? new DamagedError(error.message + (await backupAdvice(cli, path)))
              : error;
          });
        if (readOnly && access === 'write') throw new InputError(`${readOnly} Nothing was changed.`);
        ({ model } = await cli.call('model.get'));
      },
      printIn(units) {
        model ??= { units };
      },
      get units() {
        return json ? { units: 'si' as const } : { units: asked ?? model?.units ?? 'si', currency: model?.currency };
      },
      fileUnits: asked ?? 'si',
      table: (table) => terminalTable(table, cli.units),
      titledTable: (table) => [table.name, cli.table(table), table.note].filter(Boolean).join('\n'),
      list: (headings, rows) => cli.table({ columns: plainColumns(...headings), rows }),
      isProject: (path) => hasProjectName(path) || isProjectFile(path),
      readFile: readChosenFile,
      writeFile: writeChosenFile,
      print: (document, text) => {
        const output = json
          ? JSON.stringify({ ...warnings.addTo(document), ...(provenance && { provenance }) }, plainLists, 2)
          : printable([text(), ...provenanceLines(provenance)].join('\n'));
        warnings.collect(document);
        warnings.showRest(json ? '' : output);
        process.stdout.write(`${output}\n`);
      },
      warn,
      warnOf: warnings.show,
      warnings: warnings.list,
      provenance: () => provenance,
    };
    try {
      await run(cli, ...rest);
      // Closing here shows the progress of the backup.
      if (!controller.signal.aborted) await cli.call('project.close');
    } finally {
      await backend.close();
      stopListening();
    }
  };
}
