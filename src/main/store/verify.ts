import { InputError } from '../../core/errors.ts';
import type { Contents } from '../../core/project/contents.ts';
import { openFile, readFrom, type ProjectFile } from './file.ts';
import { holdToLimit, type LIMITS } from './limits.ts';
import { verifyResults } from './results.ts';
import { CURRENT, readState, verifyVersions } from './states.ts';

/** Measured without loading anything. */
const MEASURES: [keyof typeof LIMITS, string][] = [
  ['versions', 'count(*) - 1 FROM states'],
  ['model', 'max(max(octet_length(model), octet_length(series), octet_length(name))) FROM states'],
  ['oneSeries', 'max(length(data)) FROM series'],
  ['results', 'count(*) FROM results'],
  ['result', 'max(length(data)) FROM results'],
];

/** Everything but the current model and series, which are checked as they are read. */
export function verifyFile(file: ProjectFile, thorough = false): void {
  readFrom(file, () => {
    try {
      for (const [limit, query] of MEASURES)
        holdToLimit(limit, Number(file.database.prepare(`SELECT ${query}`).pluck().get()));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${file.path} is too large to open. ${error.message}`) : error;
    }
    verifyVersions(file);
    verifyResults(file, thorough);
  });
}

/** Reads a project other than the open one, checked in full, and changes nothing. */
export function inspectProject<Result>(
  path: string,
  use: (contents: Contents, file: ProjectFile) => Result,
  thorough = false,
): Result {
  const file = openFile(path, { forReading: true });
  try {
    verifyFile(file, thorough);
    return use(
      readFrom(file, () => readState(file, CURRENT)),
      file,
    );
  } finally {
    file.close();
  }
}
