import { InputError, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { checkStructure } from '../model/checks/structure.ts';
import type { Model } from '../model/model.ts';
import type { Resolved } from '../model/scenario.ts';
import { tryToPrepare, type Prepared } from './prepare.ts';
import { resolveRequest, runOptions, type RunRequest } from './request.ts';

/** What stops a run comes back as problems, since a model that is being edited often cannot run. */
export type Attempt<Result> = Result | { readonly problems: readonly Problem[] };

export function attemptResolved<Result>(
  model: Model,
  series: readonly AnySeries[],
  request: RunRequest,
  run: (resolved: Resolved) => Attempt<Result>,
): Attempt<Result> {
  try {
    if (model.periods.length === 0) return { problems: checkStructure(model, series).problems };
    return run(resolveRequest(model, series, request));
  } catch (error) {
    if (error instanceof InputError) return { problems: [{ where: 'Run', message: error.message }] };
    throw error;
  }
}

export function attemptRun<Result>(
  model: Model,
  series: readonly AnySeries[],
  request: RunRequest,
  run: (prepared: Prepared, series: readonly AnySeries[]) => Attempt<Result>,
): Attempt<Result> {
  return attemptResolved(model, series, request, (resolved) => {
    const prepared = tryToPrepare(resolved.model, resolved.series, runOptions(resolved, request));
    if ('problems' in prepared) return prepared;
    return run({ ...prepared, warnings: [...resolved.warnings, ...prepared.warnings] }, resolved.series);
  });
}
