import { InputError } from '../../core/base/errors.ts';
import type { Contents } from '../../core/engine/model.ts';
import { readFrom, writeTo, type ProjectFile } from './file.ts';
import { holdToLimit } from './limits.ts';
import type { Project, ProjectSummary } from './project.ts';
import { CURRENT, dropUnusedSeries, readSeriesIfHeld, readState, seriesOfState, writeState } from './states.ts';
import { inTurn, type Steps } from './steps.ts';

export interface Version {
  readonly name: string;
  /** ISO time. */
  readonly saved: string;
  /** Whether the project is now exactly as it was then. */
  readonly current: boolean;
}

/** Oldest first. */
export function listVersions(file: ProjectFile): Version[] {
  const query = `SELECT name, saved, checksum = (SELECT checksum FROM states WHERE id = ${CURRENT}) AS current
    FROM states WHERE id <> ${CURRENT} ORDER BY id`;
  const rows = readFrom(file, () => file.database.prepare<[], Version>(query).all());
  return rows.map((row) => ({ ...row, current: Boolean(row.current) }));
}

function findId({ database }: ProjectFile, name: string): number | undefined {
  return database
    .prepare<[string], number>(`SELECT id FROM states WHERE name = ? AND id <> ${CURRENT}`)
    .pluck()
    .get(name);
}

function requireVersionId(file: ProjectFile, name: string): number {
  const id = findId(file, name);
  if (id === undefined) throw new InputError(`There is no version named “${name}”.`);
  return id;
}

/** Only the series that the project no longer has are read. */
export function* readVersion({ file, series }: Project, name: string): Steps<Contents> {
  const known = [...series];
  const others = readFrom(file, () => seriesOfState(file, requireVersionId(file, name), known));
  const read = (key: string): void => {
    const item = readFrom(file, () => readSeriesIfHeld(file, key));
    if (item) known.push(item);
  };
  yield* inTurn([...others].map(([key, size]) => ({ size, run: () => read(key) })));
  return readFrom(file, () => readState(file, requireVersionId(file, name), known));
}

export function saveVersion({ file, model, series, revision }: Project, name: string): void {
  writeTo(file, () => {
    if (findId(file, name) !== undefined) throw new InputError(`There is already a version named “${name}”.`);
    holdToLimit('versions', listVersions(file).length + 1);
    const last = Number(file.database.prepare('SELECT max(id) FROM states').pluck().get());
    writeState(file.database, last + 1, name, { model, series, revision });
  });
}

export function removeVersion(file: ProjectFile, name: string): void {
  writeTo(file, () => {
    file.database.prepare('DELETE FROM states WHERE id = ?').run(requireVersionId(file, name));
    dropUnusedSeries(file.database);
  });
}

/** Undo ends when the project closes, so work that no version holds is first kept as one. */
export function* restoreVersion(project: Project, name: string): Steps<ProjectSummary> {
  const { model, series } = yield* readVersion(project, name);
  const versions = listVersions(project.file);
  if (versions.some((version) => version.current && version.name === name)) return project.summary();
  if (!versions.some(({ current }) => current)) {
    let kept = `Before restoring ${name}`;
    for (let count = 2; findId(project.file, kept) !== undefined; count++) kept = `Before restoring ${name} (${count})`;
    saveVersion(project, kept);
  }
  return project.edit({ label: `Restore ${name}`, model, series, keepsIds: true });
}
