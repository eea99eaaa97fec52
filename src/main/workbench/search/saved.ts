/** Searches in the project file: a front for each, and a checkpoint for each of its seeds. */
import { InputError } from '../../../core/base/errors.ts';
import type { Contents } from '../../../core/engine/model.ts';
import {
  basisOf,
  frontSchema,
  warnOfPlainRuns,
  warnOfTestLimits,
  type Front,
  type Settings,
} from '../../../core/engine/search.ts';
import { seedOutcomeSchema, type SeedOutcome } from '../../../core/numerics/optimisers.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind } from '../../store/results.ts';

const fronts = resultKind('search.front', frontSchema);
const checkpoints = resultKind('search.checkpoint', seedOutcomeSchema);

export function fingerprintOfBasis({ model, series }: Contents, settings: Settings): string {
  return fingerprint(basisOf(model, series, settings));
}

/** Whether the system, the rules, the objectives or the series have changed since the search. */
export function isOutdated(contents: Contents, { settings, basis }: Front): boolean {
  try {
    return fingerprintOfBasis(contents, settings) !== basis;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Oldest first. A search is saved again as it runs, so the store's own order will not do. */
export function searchIds({ results }: Project): string[] {
  return results
    .list(fronts)
    .map(({ key }) => key)
    .sort((a, b) => Number(a) - Number(b));
}

export function loadFront({ results }: Project, id: string): Front {
  const front = results.get(fronts, id);
  if (!front) throw new InputError(`There is no search ${id} in the project.`);
  // A front that an earlier release saved lacks these.
  return {
    ...front,
    warnings: [...new Set([...front.warnings, ...warnOfPlainRuns(front), ...warnOfTestLimits(front)])],
  };
}

export function loadSeed({ results }: Project, id: string, seed: number): SeedOutcome | undefined {
  return results.get(checkpoints, `${id}/${seed}`);
}

export function saveSearch(project: Project, front: Front, outcomes: readonly SeedOutcome[]): void {
  if (project.readOnly) return;
  for (const outcome of outcomes) project.results.put(checkpoints, `${front.id}/${outcome.state.seed}`, outcome);
  project.results.put(fronts, front.id, front);
}

/** The front goes last, so that no checkpoint is ever left for a later search with the same id to find. */
export function removeSearch({ results, readOnly }: Project, id: string): void {
  if (readOnly) throw new InputError(`${readOnly} Nothing was changed.`);
  for (const { key } of results.list(checkpoints)) if (key.startsWith(`${id}/`)) results.remove(checkpoints, key);
  results.remove(fronts, id);
}

const claimed = new WeakMap<Project, Set<string>>();

export function isRunning(project: Project, id: string): boolean {
  return claimed.get(project)?.has(id) ?? false;
}

/** Keeps a search, or a new id, to one job at a time. */
export async function withSearch<Result>(
  project: Project,
  wanted: string | undefined,
  work: (id: string) => Promise<Result>,
): Promise<Result> {
  const running = claimed.get(project) ?? new Set<string>();
  claimed.set(project, running);
  const id = wanted ?? String(Math.max(0, ...[...searchIds(project), ...running].map((each) => Number(each) || 0)) + 1);
  if (running.has(id)) throw new InputError(`Search ${id} is running already.`);
  running.add(id);
  try {
    return await work(id);
  } finally {
    running.delete(id);
  }
}
