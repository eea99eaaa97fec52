import { z } from 'zod';
import { CancelledError } from '../../../core/base/protocol.ts';
import { seriesSchema } from '../../../core/base/series.ts';
import { plural } from '../../../core/base/units.ts';
import { dailySeries } from '../../../core/engine/model.ts';
import { chooseModels, recordOrigin, warnOfSyntheticOrigin, type DailyRecord } from '../../../core/inflows/learned.ts';
import {
  defaultTestFrom,
  gatherGeneration,
  GENERATION_MODEL_IDS,
  generationModelStudy,
  generationStudy,
  generationSettingsSchema,
  planWindows,
  trainedGenerationSchema,
  weatherScenarioSchema,
  type GenerationComparison,
  type GenerationModelId,
  type TrainedGeneration,
  type WindowResult,
} from '../../../core/studies/forecasts/index.ts';
import type { Learnt } from '../../../core/studies/learned.ts';
import { handler, job } from '../../api/handler.ts';
import type { Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import {
  addModelledSeries,
  hasSameRecord,
  requireSaved,
  savedFor,
  unchangedRecord,
} from '../../workbench/learned/trained.ts';
import { provenanceIn, type Saved } from '../../workbench/results/saved.ts';
import { openSubject, saverFor, seriesNameSchema, subjectSchema, targetSchema, trainingWorkers } from './work.ts';

async function trainOnAll(
  record: DailyRecord,
  id: GenerationModelId,
  seed: number,
  workers: Workers,
): Promise<TrainedGeneration> {
  return {
    origin: recordOrigin(record),
    model: await workers.run('forecast.fitGeneration', { record: share(record), id, seed }),
  };
}

const comparisonWarnings = ({ origin, warnings }: GenerationComparison): string[] => [
  ...warnOfSyntheticOrigin(origin),
  ...warnings,
];

const compareSchema = subjectSchema.extend({
  ...generationSettingsSchema.shape,
  /** The model to train on the whole record, if not the best. */
  use: z.string().optional(),
});

const generateSchema = targetSchema.extend({
  ...weatherScenarioSchema.shape,
  /** By default, the model that was trained last. */
  model: z.enum(GENERATION_MODEL_IDS).optional(),
  /** A model from a comparison on a data file, to use instead of the project's. */
  trained: trainedGenerationSchema.optional(),
  /** The columns of a weather file, to use instead of the project's series. */
  series: z.array(seriesSchema).optional(),
  name: seriesNameSchema,
  /** Whether the result becomes a series of the project. */
  keep: z.boolean().default(false),
});

export const generationHandlers = {
  'forecast.compareGeneration': job('Comparing generation models', compareSchema, async (input, context) => {
    const { record, save, warnings: ofRecord } = openSubject(input, context);
    const [ids, workers] = [chooseModels(GENERATION_MODEL_IDS, input.models), trainingWorkers(context, input.workers)];
    const wanted = input.use === undefined ? undefined : chooseModels(GENERATION_MODEL_IDS, [input.use])[0];
    const settings = { ...generationSettingsSchema.parse(input), testFrom: input.testFrom ?? defaultTestFrom(record) };
    const windows = planWindows(record, settings);
    const task = { record: share(record), ids: [...new Set(['calendar', ...ids] as const)], seed: settings.seed };
    let done = 0;
    const report = (): void =>
      context.progress({ fraction: done / (windows.length + 1), message: 'Training and testing' });
    report();
    const outcomes = await Promise.allSettled(
      windows.map((window) => workers.run('forecast.window', { ...task, window }).finally(() => (done++, report()))),
    );
    const finished: WindowResult[][] = [];
    for (const outcome of outcomes) {
      if (outcome.status === 'fulfilled') finished.push(outcome.value);
      else if (finished.length === 0 || !(outcome.reason instanceof CancelledError)) throw outcome.reason;
    }
    const gathered = gatherGeneration(record, settings, ids, finished.flat());
    const notes =
      finished.length < windows.length
        ? [`Stopped after ${finished.length} of ${plural(windows.length, 'test year')}.`]
        : [];
    const comparison: GenerationComparison = { ...gathered, warnings: [...gathered.warnings, ...ofRecord, ...notes] };
    const warnings = comparisonWarnings(comparison);
    const provenance = save(generationStudy, comparison);
    try {
      const trained = await trainOnAll(record, wanted ?? comparison.models[0].id, settings.seed, workers);
      save(generationModelStudy, trained);
      return { comparison, provenance, trained, warnings };
    } catch (error) {
      if (error instanceof CancelledError)
        return {
          comparison,
          provenance,
          warnings: [...warnings, 'It was stopped before a model was trained for scenarios.'],
        };
      throw error;
    }
  }),

  'forecast.generate': job('Turning weather into generation', generateSchema, async (input, context) => {
    const workers = context.workers(1);
    const ofModel: string[] = [];
    const fromProject = async (): Promise<TrainedGeneration> => {
      const { project } = context;
      const compared = requireSaved(project, generationStudy, input.target);
      const saved = savedFor(project, generationModelStudy, input.target);
      const id = input.model ?? saved?.result.model.id ?? compared.result.models[0].id;
      const learntFrom = ({ stamp, result }: Saved<Learnt>): string | undefined => stamp?.inputs.series ?? result.basis;
      if (saved?.result.model.id === id && learntFrom(saved) === learntFrom(compared)) {
        if (!hasSameRecord(project, saved))
          ofModel.push('The series have changed since the model was trained. It is used as it was.');
        return saved.result;
      }
      const [record, save] = [unchangedRecord(project, compared), saverFor(project)];
      const trained = await trainOnAll(record, id, compared.result.settings.seed, workers);
      save(generationModelStudy, trained);
      return trained;
    };
    const trained = input.trained ?? (await fromProject());
    const name = input.name ?? `Modelled ${trained.origin.channels[0].name}`;
    const task = {
      trained,
      series: share(input.series ?? dailySeries(context.project)),
      scenario: weatherScenarioSchema.parse(input),
      name,
    };
    const result = await workers.run('forecast.generate', task, context.progress);
    const replaced = input.keep ? addModelledSeries(context.project, result.series) : [];
    return { ...result, warnings: [...ofModel, ...result.warnings, ...replaced], model: trained.model.id };
  }),

  'forecast.savedGeneration': handler(targetSchema, ({ target }, { project }) => {
    const saved = savedFor(project, generationStudy, target);
    const provenance = saved && provenanceIn(project, generationStudy, saved);
    return { comparison: saved?.result, provenance, warnings: saved ? comparisonWarnings(saved.result) : [] };
  }),
};
