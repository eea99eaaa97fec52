import { z } from 'zod';
import { fileSchema } from '../../../core/base/protocol.ts';
import { isModelled } from '../../../core/base/series.ts';
import { dailySeries } from '../../../core/engine/model.ts';
import { hintsSchema } from '../../../core/exchange/formats.ts';
import { driverRole, findSeries, suggestDrivers, whyUnlearnable } from '../../../core/inflows/learned.ts';
import { generationModelStudy, generationStudy, inflowStudy } from '../../../core/studies/forecasts/index.ts';
import { outlookStudy, type Learnt } from '../../../core/studies/learned.ts';
import type { StudyDefinition } from '../../../core/studies/study.ts';
import { handler, job, noInput } from '../../api/handler.ts';
import { savedFor } from '../../workbench/learned/trained.ts';
import { listResults, removeResult } from '../../workbench/results/saved.ts';
import { generationHandlers } from './generation-handlers.ts';
import { inflowHandlers } from './inflow-handlers.ts';
import { targetSchema } from './work.ts';

const studySchema = targetSchema.extend({ kind: z.enum(['inflow', 'generation']) });

/** The comparison, and the model trained after it. */
const STUDIES: Record<'inflow' | 'generation', StudyDefinition<Learnt>[]> = {
  inflow: [inflowStudy, outlookStudy],
  generation: [generationStudy, generationModelStudy],
};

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
    series: dailySeries(project)
      .filter(({ step }) => step === 'day')
      .map((series) => ({
        name: series.name,
        quantity: series.quantity,
        role: driverRole(series),
        isRecord: !whyUnlearnable(series) && !isModelled(series),
      })),
    inflow: listResults(project, inflowStudy).flat(),
    generation: listResults(project, generationStudy).flat(),
  })),

  /** Those of the last comparison, if there was one. */
  'forecast.suggestDrivers': handler(studySchema, ({ target, kind }, { project }) => {
    const saved = savedFor(project, STUDIES[kind][0], target)?.result;
    const series = findSeries(dailySeries(project), target, 'the one to forecast');
    const isCurrent = saved?.origin.synthetic === series.synthetic;
    return (isCurrent ? saved.origin.channels.slice(1) : suggestDrivers(dailySeries(project), series)).map(
      ({ name }) => name,
    );
  }),

  'forecast.remove': handler(studySchema, ({ target, kind }, { project }) => {
    for (const study of STUDIES[kind]) removeResult(project, study, [target]);
  }),
};
