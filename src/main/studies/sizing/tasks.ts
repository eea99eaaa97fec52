import type { FileContent } from '../../../core/base/protocol.ts';
import type { Series } from '../../../core/base/series.ts';
import { readDataFile, type Hints } from '../../../core/exchange/formats.ts';
import {
  flowOfFile,
  flowRecord,
  scoreAlternative,
  sizeDam,
  storageCurves,
  type Column,
  type Entrant,
  type RecordRequest,
  type Sizing,
  type SizingRequest,
  type StorageCurves,
} from '../../../core/studies/sizing/index.ts';
import { reporter } from '../../jobs/reporter.ts';
import type { TaskContext } from '../../jobs/task.ts';
import type { SharedProject } from '../../workbench/runs/tasks.ts';

export const sizingTasks = {
  'sizing.readFlow'(
    { file, hints, column }: { file: FileContent; hints: Hints; column: string },
    context: TaskContext,
  ): ReturnType<typeof flowOfFile> {
    return flowOfFile(readDataFile(file.bytes, file.name, hints, reporter(context)), column);
  },

  'sizing.size'(
    { model, series, request }: SharedProject<Series> & { request: SizingRequest },
    context: TaskContext,
  ): Sizing {
    return sizeDam(context.use(model), context.use(series), request);
  },

  'sizing.curves'(
    { model, series, request }: SharedProject<Series> & { request: RecordRequest },
    context: TaskContext,
  ): StorageCurves {
    const sources = { series: context.use(series), derivedSeries: context.use(model).derivedSeries };
    return storageCurves(flowRecord(sources, request), () => context.stopIfCancelled());
  },

  'sizing.score'({ model, series, entrant }: SharedProject & { entrant: Entrant }, context: TaskContext): Column {
    return scoreAlternative(context.use(model), context.use(series), entrant);
  },
};
