import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { findByName } from '../../../core/base/series.ts';
import { seriesFormatSchema } from '../../../core/exchange/formats.ts';
import { inflowRequestSchema, type InflowAnswer } from '../../../core/exchange/operation.ts';
import { handler, job, type Context } from '../../api/handler.ts';
import { originSchema, packOrigin } from './operation-sources.ts';

const inflowInput = originSchema.extend({ request: inflowRequestSchema });

function compute({ request, hints, ...from }: z.infer<typeof inflowInput>, context: Context): Promise<InflowAnswer> {
  const origin = packOrigin({ ...from, hints: { keepStep: true, ...hints } }, context, request.level !== undefined);
  return context.workers(1).run('data.computeInflow', { origin, request }, context.progress);
}

export const computedInflowHandlers = {
  'data.previewInflow': handler(inflowInput, compute),

  'data.addInflow': job('Computing an inflow', inflowInput, async (input, context) => {
    const { project } = context;
    const { series, warnings } = await compute(input, context);
    const taken = findByName([...project.series, ...project.model.derivedSeries], series.name);
    if (taken) throw new InputError(`There is a series “${taken.name}” already. Give the inflow another name.`);
    project.edit({ label: `Compute ${series.name}`, series: [...project.series, series] });
    return { name: series.name, warnings };
  }),

  'data.exportInflow': job(
    'Computing an inflow',
    inflowInput.extend({ format: seriesFormatSchema, units: z.enum(['si', 'us']) }),
    async ({ format, units, ...input }, context) => {
      const { series, mean, negative, storageAt, warnings } = await compute(input, context);
      const timeZone = input.file ? input.hints.timeZone : context.project.model.timeZone;
      const bytes = await context.workers(1).run('data.writeSeries', { series: [series], timeZone, format, units });
      return { bytes, mean, negative, storageAt, warnings };
    },
  ),
};
