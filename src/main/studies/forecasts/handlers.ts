import { z } from 'zod';
import { fileSchema } from '../../../core/base/protocol.ts';
import { isModelled } from '../../../core/base/series.ts';
import { hintsSchema } from '../../../core/exchange/formats.ts';
import { findSeries, driverRole, suggestDrivers, whyUnlearnable, type Origin } from '../../../core/inflows/learned.ts';
import { handler, job, noInput } from '../../api/handler.ts';
import { generationComparisons, generationHandlers, generationModels } from './generation-handlers.ts';
import { inflowHandlers } from './inflow-handlers.ts';
import { inflowComparisons, outlooks, savedFor } from '../../workbench/learned/saved.ts';
import { targetSchema } from './work.ts';

const studySchema = targetSchema.extend({ kind: z.enum(['inflow', 'generation']) });

export const forecastHandlers = {
  ...inflowHandlers,
  ...generationHandlers,

  /** `labels` are columns as the user wrote them, and come back as the `names` of their series. */
  'forecast.readFile': job(
    'Reading a data file',
    z.object({ file: fileSchema, hints: hintsSchema.optional(), labels: z.array(z.string()).default([]) }),
    (input, context) => context.workers(1).run('forecast.readFile', input, context.progress),
  ),

  /** The project's daily series, and the targets that have a comparison, oldest first. */
  'forecast.choices': handler(noInput, (_, { project }) => ({
    series: project.series
      .filter(({ step }) => step === 'day')
      .map((series) => ({
        name: series.name,
        quantity: series.quantity,
        role: driverRole(series),
        isRecord: !whyUnlearnable(series) && !isModelled(series),
      })),
    inflow: project.results.list(inflowComparisons).map(({ key }) => key),
    generation: project.results.list(generationComparisons).map(({ key }) => key),
  })),

  /** Those of the last comparison, if there was one. */
  'forecast.suggestDrivers': handler(studySchema, ({ target, kind }, { project }) => {
    const saved = savedFor<{ origin: Origin }>(
      project,
      kind === 'inflow' ? inflowComparisons : generationComparisons,
      target,
    );
    const series = findSeries(project.series, target, 'the one to forecast');
    const isCurrent = saved?.origin.synthetic === series.synthetic;
    return (isCurrent ? saved.origin.channels.slice(1) : suggestDrivers(project.series, series)).map(
      ({ name }) => name,
    );
  }),

  'forecast.remove': handler(studySchema, ({ target, kind }, { project }) => {
    for (const saved of kind === 'inflow' ? [inflowComparisons, outlooks] : [generationComparisons, generationModels])
      project.results.remove(saved, target);
  }),
};
