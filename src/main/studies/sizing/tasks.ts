import type { Hints } from '../../../core/exchange/formats/hints.ts';
import { readDataFile } from '../../../core/exchange/formats/read.ts';
import type { Model } from '../../../core/engine/model/model.ts';
import type { FileContent } from '../../../core/base/protocol/messages.ts';
import type { Series } from '../../../core/base/series/series.ts';
import { flowOfFile } from '../../../core/studies/sizing/flow-file.ts';
import { flowRecord } from '../../../core/studies/sizing/record.ts';
import type { RecordRequest, SizingRequest } from '../../../core/studies/sizing/request.ts';
import { scoreAlternative, type Column, type Entrant } from '../../../core/studies/sizing/scorecard.ts';
import { sizeDam, type Sizing } from '../../../core/studies/sizing/size.ts';
import { storageCurves, type StorageCurves } from '../../../core/studies/sizing/storage.ts';
import type { Shared } from '../../jobs/shared.ts';
import type { TaskContext } from '../../jobs/task.ts';

interface Subject {
  readonly model: Shared<Model>;
  readonly series: Shared<readonly Series[]>;
}

export const sizingTasks = {
  'sizing.readFlow'(
    { file, hints, column }: { file: FileContent; hints: Hints; column: string },
    context: TaskContext,
  ): ReturnType<typeof flowOfFile> {
    const reading = readDataFile(file.bytes, file.name, hints, (fraction) => {
      context.stopIfCancelled();
      context.progress({ fraction });
    });
    return flowOfFile(reading, column);
  },

  'sizing.size'({ model, series, request }: Subject & { request: SizingRequest }, context: TaskContext): Sizing {
    return sizeDam(context.use(model), context.use(series), request);
  },

  'sizing.curves'(
    { model, series, request }: Subject & { request: RecordRequest },
    context: TaskContext,
  ): StorageCurves {
    const sources = { series: context.use(series), derivedSeries: context.use(model).derivedSeries };
    return storageCurves(flowRecord(sources, request), () => context.stopIfCancelled());
  },

  'sizing.score'({ model, series, entrant }: Subject & { entrant: Entrant }, context: TaskContext): Column {
    return scoreAlternative(context.use(model), context.use(series), entrant);
  },
};
