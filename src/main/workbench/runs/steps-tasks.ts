import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { AnySeries } from '../../../core/base/series.ts';
import type { Note } from '../../../core/base/tables.ts';
import type { UnitSystem } from '../../../core/base/units.ts';
import type { Model } from '../../../core/engine/model.ts';
import { prepare, resolveRequest, runOptions, type RunRequest } from '../../../core/engine/runs.ts';
import { stepTable, streamRun, type RunFormat } from '../../../core/exchange/formats.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { withFile } from '../../store/faults.ts';

interface StepsFile {
  /** Where the bytes go. */
  readonly draft: string;
  /** What the user calls the file. */
  readonly path: string;
  readonly format: RunFormat;
  readonly units: UnitSystem;
  readonly notes?: readonly Note[];
}

interface StepsInput {
  readonly model: Shared<Model>;
  readonly series: Shared<readonly AnySeries[]>;
  readonly request: RunRequest;
  readonly file: StepsFile;
}

export const runStepsTasks = {
  /** Every variable at every step. The worker writes the file itself, so it never runs ahead of the disk. */
  async 'runs.writeSteps'({ model, series, request, file }: StepsInput, context: TaskContext): Promise<void> {
    const resolved = resolveRequest(context.use(model), context.use(series), request);
    const recipe = { series: resolved.series, options: runOptions(resolved, request) };
    const prepared = prepare(resolved.model, recipe.series, recipe.options);
    const run = stepTable(prepared, reporter(context), recipe);
    const descriptor = withFile(file.path, () => openSync(file.draft, 'w'));
    try {
      await streamRun(run, file, (bytes) => withFile(file.path, () => writeFileSync(descriptor, bytes)));
    } finally {
      withFile(file.path, () => closeSync(descriptor));
    }
  },
};
