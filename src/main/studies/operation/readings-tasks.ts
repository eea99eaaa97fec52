import type { Instant } from '../../../core/base/time.ts';
import { enterReadings, type EntryOutcome, type ReadingsEntry } from '../../../core/studies/operation/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

export const readingsTasks = {
  'readings.enter'(input: SharedProject & { entry: ReadingsEntry; now: Instant }, context: TaskContext): EntryOutcome {
    return enterReadings(
      { model: context.use(input.model), series: context.use(input.series) },
      input.entry,
      input.now,
    );
  },
};
