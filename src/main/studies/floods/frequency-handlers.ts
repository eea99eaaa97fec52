import { z } from 'zod';
import { fileSchema } from '../../../core/base/protocol.ts';
import { seriesSchema, timedSeriesSchema } from '../../../core/base/series.ts';
import { emptyModel } from '../../../core/engine/model.ts';
import { enforceLimit, hintsSchema } from '../../../core/exchange/formats.ts';
import { frequencyRequestSchema, frequencyStudy } from '../../../core/studies/floods/index.ts';
import { job } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { freshProvenance, saveResult } from '../../workbench/results/saved.ts';

/** A file has no project to say when its water year begins. */
const OCTOBER = 10;

export const frequencyHandlers = {
  'floods.readRecord': job(
    'Reading a file',
    z.object({ file: fileSchema, hints: hintsSchema.default({}), column: z.string() }),
    (input, { workers, progress }) => {
      enforceLimit('fileBytes', input.file.bytes.length);
      return workers(1).run('floods.readRecord', input, progress);
    },
  ),

  /** Of the open project, which keeps the result, or else of a file's `record`. */
  'floods.frequency': job(
    'Fitting flood frequency',
    z.object({
      request: frequencyRequestSchema,
      record: z.union([seriesSchema, timedSeriesSchema]).optional(),
      units: z.enum(['si', 'us']).default('si'),
    }),
    async ({ request, record, units }, context) => {
      const { model, series } = record
        ? { model: { ...emptyModel('Data file'), waterYearStart: OCTOBER, units }, series: [record] }
        : context.project;
      const task = { model: share(model), series: share(series), request };
      const result = await context.workers(1).run('floods.frequency', task, context.progress);
      const provenance = record
        ? freshProvenance({ model, series }, frequencyStudy, result)
        : saveResult(context.project, frequencyStudy, result, { model, series }, [result.series]);
      return { ...result, provenance };
    },
  ),
};
