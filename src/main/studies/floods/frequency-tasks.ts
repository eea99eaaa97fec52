import type { FileContent } from '../../../core/base/protocol.ts';
import { readDataFile, type Hints } from '../../../core/exchange/formats.ts';
import {
  analyseFrequency,
  floodRecordOfFile,
  type Frequency,
  type FrequencyRequest,
} from '../../../core/studies/floods/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { OfProject } from '../../workbench/runs/tasks.ts';

export const frequencyTasks = {
  'floods.readRecord'(
    { file, hints, column }: { file: FileContent; hints: Hints; column: string },
    context: TaskContext,
  ): ReturnType<typeof floodRecordOfFile> {
    return floodRecordOfFile(readDataFile(file.bytes, file.name, hints, reporter(context)), column);
  },

  'floods.frequency'({ model, series, request }: OfProject<FrequencyRequest>, context: TaskContext): Frequency {
    return analyseFrequency({ model: context.use(model), series: context.use(series) }, request, reporter(context));
  },
};
