/** Searches in the project file: a front for each, and a checkpoint for each of its seeds. */
import { InputError } from '../../../core/base/errors.ts';
import type { Contents } from '../../../core/engine/model.ts';
import { warnOfPlainRuns, warnOfTestLimits, type Front } from '../../../core/engine/search.ts';
import { seedOutcomeSchema, type SeedOutcome } from '../../../core/numerics/optimisers.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import { searchStudy } from '../../../core/studies/search.ts';
import type { Project } from '../../store/project.ts';
import { resultKind } from '../../store/results.ts';
import { findResult, listResults, removeResult, saveResult } from '../results/saved.ts';

const checkpoints = resultKind('search.checkpoint', seedOutcomeSchema);

/** Oldest first. A search is saved again as it runs, so the store's own order will not do. */
export function searchIds(project: Project): string[] {
  return listResults(project, searchStudy)
    .flat()
    .sort((a, b) => Number(a) - Number(b));
}

export function loadFront(project: Project, id: string): Front & { provenance: ResultProvenance } {
  const found = findResult(project, searchStudy, [id]);
  if (!found) throw new InputError(`There is no search ${id} in the project.`);
  const { result: front, provenance } = found;
  // A front that an earlier release saved lacks these.
  return {
    ...front,
    provenance,
    warnings: [...new Set([...front.warnings, ...warnOfPlainRuns(front), ...warnOfTestLimits(front)])],
  };
}

export function loadSeed({ results }: Project, id: string, seed: number): SeedOutcome | undefined {
  return results.get(checkpoints, `${id}/${seed}`);
}

/** `from` is the project as the search found it. */
export function saveSearch(project: Project, from: Contents, front: Front, outcomes: readonly SeedOutcome[]): void {
  if (project.readOnly) return;
  for (const outcome of outcomes) project.results.put(checkpoints, `${front.id}/${outcome.state.seed}`, outcome);
  saveResult(project, searchStudy, front, from, [front.id]);
}

/** The front goes last, so that no checkpoint is ever left for a later search with the same id to find. */
export function removeSearch(project: Project, id: string): void {
  const { results, readOnly } = project;
  if (readOnly) throw new InputError(`${readOnly} Nothing was changed.`);
  for (const { key } of results.list(checkpoints)) if (key.startsWith(`${id}/`)) results.remove(checkpoints, key);
  removeResult(project, searchStudy, [id]);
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
