import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Note } from '../../../core/base/tables/output.ts';
import { streamTables, type TableFormat } from '../../../core/exchange/formats/write/table.ts';
import type { Model } from '../../../core/engine/model/model.ts';
import { prepare } from '../../../core/engine/runs/prepare.ts';
import { resolveRequest, type RunRequest } from '../../../core/engine/runs/request.ts';
import { stepTable } from '../../../core/exchange/runs/step-table.ts';
import type { Series } from '../../../core/base/series/series.ts';
import type { UnitSystem } from '../../../core/base/units/quantities.ts';
import { withFile } from '../../store/faults.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';

interface StepsFile {
  /** Where the bytes go. */
  readonly draft: string;
  /** What the user calls the file. */
  readonly path: string;
  readonly format: TableFormat;
  readonly units: UnitSystem;
  readonly notes?: readonly Note[];
}

interface StepsInput {
  readonly model: Shared<Model>;
  readonly series: Shared<readonly Series[]>;
  readonly request: RunRequest;
  readonly file: StepsFile;
}

export const runStepsTasks = {
  /** Every variable at every step. The worker writes the file itself, so it never runs ahead of the disk. */
  'runs.writeSteps'({ model, series, request, file }: StepsInput, context: TaskContext): void {
    const resolved = resolveRequest(context.use(model), context.use(series), request);
    const prepared = prepare(resolved.model, resolved.series, { period: resolved.period.name, noise: request.noise });
    const table = stepTable(prepared, file, reporter(context));
    withFile(file.path, () => {
      const descriptor = openSync(file.draft, 'w');
      try {
        streamTables([table], file.format, (bytes) => writeFileSync(descriptor, bytes));
      } finally {
        closeSync(descriptor);
      }
    });
  },
};
