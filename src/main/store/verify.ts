import { InputError } from '../../core/base/errors.ts';
import type { AnySeries } from '../../core/base/series.ts';
import { openFile, readFrom, type ProjectFile } from './file.ts';
import { holdToLimit, type LIMITS } from './limits.ts';
import { describeDamage, verifyLog } from './logbook.ts';
import { resultChecks } from './results.ts';
import { CURRENT, readSeriesIfHeld, readState, seriesOfState, type State } from './states.ts';
import { inTurn, type Steps } from './steps.ts';

/** Measured without loading anything. */
const MEASURES: [keyof typeof LIMITS, string][] = [
  ['versions', 'count(*) - 1 FROM states'],
  ['model', 'max(max(octet_length(model), octet_length(series), octet_length(name))) FROM states'],
  ['oneSeries', 'max(length(data)) FROM series'],
  ['results', 'count(*) FROM results'],
  ['result', 'max(length(data)) FROM results'],
];

function refuseTooLarge({ path, database }: ProjectFile): void {
  try {
    for (const [limit, query] of MEASURES)
      holdToLimit(limit, Number(database.prepare(`SELECT ${query}`).pluck().get()));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path} is too large to open. ${error.message}`) : error;
  }
}

/** Checks every model, series and result, each once, and gives the current state. `thorough` also parses results. */
export function* verifyFile(file: ProjectFile, thorough = false): Steps<State> {
  const kept: AnySeries[] = [];
  const checks = readFrom(file, () => {
    refuseTooLarge(file);
    const current = seriesOfState(file, CURRENT);
    const versions = file.database
      .prepare<[number], number>('SELECT id FROM states WHERE id <> ?')
      .pluck()
      .all(CURRENT);
    const all = new Map([...current, ...versions.flatMap((id) => [...seriesOfState(file, id)])]);
    const seriesChecks = [...all].map(([key, size]) => ({
      size,
      run() {
        const series = readFrom(file, () => readSeriesIfHeld(file, key));
        if (series && current.has(key)) kept.push(series);
      },
    }));
    return [...seriesChecks, ...resultChecks(file, thorough)];
  });
  yield* inTurn(checks);
  return readFrom(file, () => readState(file, CURRENT, kept));
}

/** Reads a project other than the open one, checked in full, and changes nothing. */
export function* readProject(path: string, thorough = false): Steps<State> {
  const file = openFile(path, { forReading: true });
  try {
    return yield* verifyFile(file, thorough);
  } finally {
    file.close();
  }
}

/** A sentence, if part of a project's log is damaged. That does not stop the project from opening. */
export function* findLogDamage(path: string): Steps<string | undefined> {
  const file = openFile(path, { forReading: true });
  try {
    const damaged = yield* verifyLog(file);
    return damaged.length > 0 ? describeDamage(damaged) : undefined;
  } finally {
    file.close();
  }
}
