// Reads several files with one set of hints. All are read, or none is.
import { InputError } from '../../base/errors.ts';
import type { FileContent, OnProgress } from '../../base/protocol.ts';
import type { ReadAs } from '../../base/series.ts';
import { plural } from '../../base/units.ts';
import { pathFilter, type CatalogueEntry } from './catalogue.ts';
import { fileHints, renameColumnHints } from './column-hints.ts';
import type { Column } from './column.ts';
import { AmbiguityError, quote, type Hints } from './hints.ts';
import { joinReadings } from './join-files.ts';
import { enforceLimit } from './limits.ts';
import { hasCatalogue, listPaths } from './open.ts';
import { applyHints, columnsCalled, readDataFile, type Reading } from './read.ts';

/** Where the file leaves a question open, the answer that another of its kind gave is taken. */
export function readSettled(
  file: FileContent,
  hints: Hints,
  settled: ReadAs['settled'],
  onProgress?: OnProgress,
): Reading {
  try {
    return readDataFile(file.bytes, file.name, hints, onProgress);
  } catch (error) {
    if (!(error instanceof AmbiguityError)) throw error;
    const { hint, answers } = error.question;
    const answer = answers.find(({ value }) => value === settled[hint]);
    if (!answer || hints[hint] !== undefined) throw error;
    const reading = readSettled(file, { ...hints, [hint]: answer.value }, settled, onProgress);
    const note = `${error.question.text} It was read like the earlier file (${answer.label}).`;
    // It is no choice of the user's, and so must not overrule a later file that speaks for itself.
    const columns = reading.columns.map(({ origin, ...column }) => ({
      ...column,
      origin: origin && { ...origin, hints: fileHints({ ...origin.hints, [hint]: undefined }) },
    }));
    return { ...reading, columns, warnings: [note, ...reading.warnings] };
  }
}

/** Its refusal or its question names the file, and its place among the files. */
export class FileError extends InputError {
  readonly index: number;
  readonly reason: InputError;

  constructor(name: string, index: number, reason: InputError) {
    super(`${name}: ${reason.message}`);
    [this.index, this.reason] = [index, reason];
  }
}

/** Joins what `read` makes of each file. A hint for a column holds in every file that has the column. */
export function readEach(
  files: readonly FileContent[],
  // Each reading has already noted the paths of its own file.
  { paths, ...hints }: Hints,
  read: (file: FileContent, onProgress: OnProgress) => Reading,
  onProgress?: OnProgress,
): Reading {
  const has = (columns: readonly Column[], label: string): boolean => columnsCalled(columns, label).length > 0;
  const readings = files.map((file, index) => {
    try {
      const reading = read(file, (done) => onProgress?.((index + done) / files.length));
      const own = renameColumnHints(hints, (label) => (has(reading.columns, label) ? label : undefined));
      return { ...reading, columns: applyHints(reading.columns, own) };
    } catch (error) {
      throw error instanceof InputError && files.length > 1 ? new FileError(file.name, index, error) : error;
    }
  });
  const joined = joinReadings(readings);
  enforceLimit('series', joined.columns.length);
  const left = renameColumnHints({ ...hints, stamps: undefined }, (label) =>
    readings.some(({ columns }) => has(columns, label)) ? undefined : label,
  );
  const samplings = left.samplings?.filter(({ column }) => column !== undefined);
  return { ...joined, columns: applyHints(joined.columns, { ...left, samplings }) };
}

/** What the catalogues of the files hold. A file that cannot be listed is refused when it is read. */
export function listPathsOfEach(files: readonly FileContent[]): CatalogueEntry[][] {
  return files.map(({ bytes }) => {
    try {
      return hasCatalogue(bytes) ? listPaths(bytes) : [];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** For each file, the filters that find their paths only in other files. One that would be left with none keeps them all. */
function findFiltersOfOthers(files: readonly FileContent[], filters: readonly string[] = []): string[][] {
  if (files.length < 2 || filters.length < 2) return files.map(() => []);
  const catalogues = listPathsOfEach(files);
  const found = catalogues.map((entries) => {
    const paths = new Set(entries.map(({ path }) => path));
    return new Set(filters.filter((filter) => paths.has(filter) || entries.some(pathFilter(filter))));
  });
  return found.map((own) =>
    own.size === 0 ? [] : filters.filter((filter) => !own.has(filter) && found.some((other) => other.has(filter))),
  );
}

export function readDataFiles(files: readonly FileContent[], hints: Hints = {}, onProgress?: OnProgress): Reading {
  const ofOthers = findFiltersOfOthers(files, hints.paths);
  function read(file: FileContent, report: OnProgress): Reading {
    const lacking = ofOthers[files.indexOf(file)];
    if (lacking.length === 0) return readDataFile(file.bytes, file.name, fileHints(hints), report);
    const paths = hints.paths?.filter((filter) => !lacking.includes(filter));
    const reading = readDataFile(file.bytes, file.name, { ...fileHints(hints), paths }, report);
    const more = lacking.length > 1 ? `, nor ${plural(lacking.length - 1, 'more path')} of the other files` : '';
    return { ...reading, warnings: [`It does not have ${quote(lacking[0])}${more}.`, ...reading.warnings] };
  }
  return readEach(files, hints, read, onProgress);
}
