import type { FileContent } from '../../../core/base/protocol.ts';
import type { Instant } from '../../../core/base/time.ts';
import type { Destination } from '../../../core/exchange/formats.ts';
import {
  enterReadings,
  readArrivals,
  type ArrivalChoices,
  type Arrivals,
  type EntryOutcome,
  type ReadingsEntry,
} from '../../../core/studies/operation/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

interface ArrivalsInput extends SharedProject {
  readonly files: readonly FileContent[];
  readonly destination: Omit<Destination, 'series'>;
  readonly choices: ArrivalChoices;
}

export const readingsTasks = {
  'readings.arrivals'({ model, series, files, destination, choices }: ArrivalsInput, context: TaskContext): Arrivals {
    const contents = { model: context.use(model), series: context.use(series) };
    return readArrivals(contents, files, destination, choices, (index) => {
      context.stopIfCancelled();
      context.progress({ fraction: index / files.length, message: `Reading ${files[index].name}` });
    });
  },
  'readings.enter'(input: SharedProject & { entry: ReadingsEntry; now: Instant }, context: TaskContext): EntryOutcome {
    return enterReadings(
      { model: context.use(input.model), series: context.use(input.series) },
      input.entry,
      input.now,
    );
  },
};
