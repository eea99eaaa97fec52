import { z } from 'zod';
import { sum } from '../../../core/base/arrays.ts';
import { attempt, InputError } from '../../../core/base/errors.ts';
import { CancelledError } from '../../../core/base/protocol.ts';
import { LONGEST_LEAD, savedForecasts, type Series } from '../../../core/base/series.ts';
import { isoDate } from '../../../core/base/time.ts';
import { plural } from '../../../core/base/units.ts';
import { dailySeries } from '../../../core/engine/model.ts';
import {
  createPredictor,
  predictionOptionsSchema,
  recordOnMorning,
  summariseOutlook,
  type InflowOutlook,
} from '../../../core/inflows/ensembles.ts';
import {
  chooseModels,
  forecastName,
  forecastSeries,
  INFLOW_MODEL_IDS,
  INFLOW_MODELS,
  inflowSettingsSchema,
  latestForecast,
  leadSchema,
  planComparison,
  trainedUpTo,
  usesFutureInputs,
  warnOfSyntheticOrigin,
  type InflowComparison,
  type InflowModelId,
  type InflowScores,
  type LatestForecast,
  type Outlook,
} from '../../../core/inflows/learned.ts';
import { inflowStudy } from '../../../core/studies/forecasts/index.ts';
import { outlookStudy } from '../../../core/studies/learned.ts';
import { handler, job, workerCountSchema, type Context } from '../../api/handler.ts';
import { fingerprint } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import {
  addModelledSeries,
  currentRecord,
  hasSameRecord,
  requireSaved,
  savedFor,
  unchangedRecord,
  usableForecasts,
} from '../../workbench/learned/trained.ts';
import { provenanceIn, type Saved } from '../../workbench/results/saved.ts';
import { compareInflow, trainOutlook } from './inflow-work.ts';
import { openSubject, saverFor, seriesNameSchema, subjectSchema, targetSchema, trainingWorkers } from './work.ts';

function latestFrom(project: Project, saved: Saved<Outlook>): LatestForecast {
  const { record, isRevised } = currentRecord(project, saved);
  const latest = latestForecast(saved.result, record);
  if (!isRevised) return latest;
  return {
    ...latest,
    warnings: [
      ...latest.warnings,
      'The series have changed since the model was trained. It uses their newest values as they are.',
    ],
  };
}

/** The latest forecast as Today takes it. Undefined where the model cannot be a source, or has too few past errors. */
function ensembleFrom(project: Project, { origin, issued, days }: LatestForecast): InflowOutlook | undefined {
  const series = dailySeries(project);
  const flows = series.filter(({ name }) => name === origin.channels[0].name);
  const { learned } = usableForecasts(project, flows);
  const predict = createPredictor({ settings: { catchments: [], forecasts: [] }, series, learned }, flows);
  const [first, options] = [issued + 1, predictionOptionsSchema.parse({ source: 'learned' })];
  const { value: ensemble } = attempt(() => predict(first, first + days.length - 1, options));
  if (ensemble?.flows.at(0)?.source !== 'learned') return undefined;
  return summariseOutlook({ predict, flows }, recordOnMorning(series, first), options, ensemble);
}

function seriesFrom(project: Project, target: string, lead: number, name?: string): Series {
  const saved = requireSaved(project, outlookStudy, target);
  const record = unchangedRecord(project, saved, trainedUpTo(saved.result));
  return forecastSeries(saved.result, record, lead, name ?? forecastName(record.channels[0].name, lead));
}

/** `behind` is a series that saving again would change, and `stale` one that cannot be saved again as things are. */
function savedForecastSeries(project: Project, target: string): { name: string; lead: number; state: SeriesState }[] {
  return savedForecasts(project.series, target).map(({ series: { name, members }, lead }) => {
    const { value: now } = attempt(() => seriesFrom(project, target, lead));
    return {
      name,
      lead,
      state: !now ? 'stale' : fingerprint(now.members) === fingerprint(members) ? 'current' : 'behind',
    };
  });
}
type SeriesState = 'current' | 'behind' | 'stale';

/** Whether the saved comparison has all that this one found, so that stopping early must not replace it. */
function holdsAllOf(project: Project, { origin, settings, models }: InflowComparison): boolean {
  const saved = savedFor(project, inflowStudy, origin.channels[0].name);
  return (
    saved !== undefined &&
    hasSameRecord(project, saved) &&
    JSON.stringify([saved.result.origin, saved.result.settings]) === JSON.stringify([origin, settings]) &&
    models.every(({ id }) => saved.result.models.some((model) => model.id === id))
  );
}

interface Found {
  readonly comparison?: InflowComparison;
  readonly latest?: LatestForecast;
  /** Why there is no latest forecast. */
  readonly problem?: string;
}

function withWarnings<Result extends Found>(found: Result): Result & Found & { warnings: string[] } {
  const { comparison, latest, problem } = found;
  const ofComparison = comparison ? [...warnOfSyntheticOrigin(comparison.origin), ...comparison.warnings] : [];
  return { ...found, warnings: [...ofComparison, ...(latest?.warnings ?? []), ...(problem ? [problem] : [])] };
}

const compareSchema = subjectSchema.extend({
  ...inflowSettingsSchema.shape,
  /** How far the latest forecast reaches. With 0, the models are only compared. */
  days: z.int().min(0).max(LONGEST_LEAD).default(LONGEST_LEAD),
  /** The model that makes it, if not the best. */
  use: z.string().optional(),
});

export const inflowHandlers = {
  'forecast.compare': job(
    'Comparing forecast models',
    compareSchema,
    async (input, context: Context<InflowScores[]>) => {
      const { record, project, save, warnings: ofRecord } = openSubject(input, context);
      const [settings, workers] = [inflowSettingsSchema.parse(input), trainingWorkers(context, input.workers)];
      const planned = planComparison(record, settings, input.models);
      const plan = { ...planned, warnings: [...planned.warnings, ...ofRecord] };
      const wanted: InflowModelId | undefined =
        input.use === undefined ? undefined : chooseModels(INFLOW_MODEL_IDS, [input.use])[0];
      if (wanted && !plan.ids.includes(wanted))
        throw new InputError(`The model “${wanted}” is not among those to compare.`);
      const comparison = await compareInflow(record, settings, plan, workers, context.progress);
      const isSuperseded = context.signal.aborted && project && holdsAllOf(project, comparison);
      const found = { comparison, provenance: isSuperseded ? undefined : save(inflowStudy, comparison) };
      const id = wanted ?? comparison.models[0].id;
      if (input.days === 0) {
        const unused = wanted && `“${INFLOW_MODELS[wanted].label}” was not put to use: no day was to be forecast.`;
        return withWarnings({ ...found, problem: unused });
      }
      if (!wanted && usesFutureInputs(id))
        return withWarnings({
          ...found,
          problem: 'No latest forecast: every model takes the coming weather as known.',
        });
      try {
        const outlook = await trainOutlook(record, comparison, id, input.days, workers, context.progress);
        save(outlookStudy, outlook);
        return withWarnings({ ...found, latest: latestForecast(outlook, record) });
      } catch (error) {
        if (!(error instanceof InputError || error instanceof CancelledError)) throw error;
        const reason = error instanceof InputError ? error.message : 'its training was stopped.';
        return withWarnings({ ...found, problem: `No latest forecast: ${reason}` });
      }
    },
  ),

  'forecast.train': job(
    'Training a forecast model',
    targetSchema.extend({
      model: z.enum(INFLOW_MODEL_IDS),
      days: leadSchema.default(LONGEST_LEAD),
      workers: workerCountSchema,
    }),
    async ({ target, model, days, workers }, context) => {
      const { project } = context;
      const saved = requireSaved(project, inflowStudy, target);
      const [record, save] = [unchangedRecord(project, saved), saverFor(project)];
      const outlook = await trainOutlook(
        record,
        saved.result,
        model,
        days,
        trainingWorkers(context, workers),
        context.progress,
      );
      save(outlookStudy, outlook);
      return latestForecast(outlook, record);
    },
  ),

  'forecast.latest': handler(targetSchema, ({ target }, { project }) => {
    const latest = latestFrom(project, requireSaved(project, outlookStudy, target));
    return { ...latest, warnings: [...warnOfSyntheticOrigin(latest.origin), ...latest.warnings] };
  }),

  'forecast.savedInflow': handler(targetSchema, ({ target }, { project }) => {
    const [saved, outlook] = [savedFor(project, inflowStudy, target), savedFor(project, outlookStudy, target)];
    const { value: latest, problem } = attempt(() => outlook && latestFrom(project, outlook));
    const provenance = saved && provenanceIn(project, inflowStudy, saved);
    const hasOnlyGrown =
      saved !== undefined &&
      provenance?.outOfDate !== undefined &&
      hasSameRecord(project, saved, saved.result.start + saved.result.observed.length - 1);
    return withWarnings({
      comparison: saved?.result,
      latest,
      ensemble: latest && ensembleFrom(project, latest),
      problem,
      provenance,
      hasOnlyGrown,
      series: savedForecastSeries(project, target),
    });
  }),

  'forecast.saveSeries': handler(
    targetSchema.extend({ lead: leadSchema, name: seriesNameSchema }),
    ({ target, lead, name }, { project }) => {
      const series = seriesFrom(project, target, lead, name);
      const warnings = addModelledSeries(project, series);
      const marks = series.filled ?? [];
      const standIns = sum(marks.map(({ first, last }) => last - first + 1));
      if (standIns > 0)
        warnings.push(
          `On ${plural(standIns, 'day')}, first on ${isoDate(marks[0].first)}, an input was missing, and a simpler forecast stands in.`,
        );
      return { name: series.name, standIns, warnings };
    },
  ),
};
