/** Shares the training of inflow models among the workers. */
import { mean, range, sum } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { CancelledError, type Progress } from '../../../core/base/protocol.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import {
  trainingBatches,
  trainingEffort,
  crossValidationFolds,
  gatherComparison,
  INFLOW_MODELS,
  joinFolds,
  recordOrigin,
  OUTLOOK_FOLDS,
  rankModels,
  type Assessed,
  type DailyRecord,
  type FoldResult,
  type InflowComparison,
  type InflowModelId,
  type InflowScores,
  type InflowSettings,
  type LeadTask,
  type Outlook,
  type Plan,
} from '../../../core/inflows/learned.ts';
import { allEnded, type Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';

function labelsOf(ids: readonly InflowModelId[]): string {
  return listInWords(ids.map((id) => INFLOW_MODELS[id].label));
}

/** On cancelling, it gives the models that were finished. A model that gaps leave too few samples is left out. */
export async function compareInflow(
  record: DailyRecord,
  settings: InflowSettings,
  plan: Plan,
  workers: Workers,
  progress: (progress: Progress<InflowScores[]>) => void,
): Promise<InflowComparison> {
  const [{ folds }, shared] = [plan, share(record)];
  const assessed: Assessed[] = [];
  const failures: InputError[] = [];
  const notes: string[] = [];
  const [batches, whole] = [trainingBatches(plan.ids), sum(plan.ids.map(trainingEffort)) * folds.length];
  let done = 0;
  for (const ids of batches) {
    const message = `Validating: ${labelsOf(ids)}`;
    const fold = async (years: readonly number[]): Promise<FoldResult[]> => {
      const result = await workers.run('forecast.fold', {
        ...settings,
        record: shared,
        ids,
        years,
        withImportances: true,
      });
      progress({ fraction: (done += sum(ids.map(trainingEffort))) / whole, message });
      return result;
    };
    progress({
      fraction: done / whole,
      message,
      partial: rankModels(
        assessed.map(({ scores }) => scores),
        settings.highFlowWeight,
      ),
    });
    try {
      const hindcasts = joinFolds(record, ids, settings.lead, await allEnded(folds.map(fold)));
      assessed.push(
        ...(await allEnded(
          hindcasts.map((hindcast) => workers.run('forecast.assess', { record: shared, folds, hindcast })),
        )),
      );
    } catch (error) {
      if (error instanceof InputError) failures.push(error);
      else if (!(error instanceof CancelledError) || assessed.length === 0) throw error;
      else {
        notes.push(`Stopped after ${assessed.length} of ${plural(plan.ids.length, 'model')}.`);
        break;
      }
    }
  }
  if (assessed.length === 0) throw failures[0];
  const warnings = [...plan.warnings, ...failures.map(({ message }) => message), ...notes];
  return gatherComparison(record, settings, { ...plan, warnings }, assessed);
}

/** Trains one of a comparison's models for each lead from 1 to `days`. */
export async function trainOutlook(
  record: DailyRecord,
  { settings, start, hindcasts }: InflowComparison,
  id: InflowModelId,
  days: number,
  workers: Workers,
  progress: (progress: Progress<never>) => void,
): Promise<Outlook> {
  const compared = hindcasts.find((hindcast) => hindcast.id === id);
  if (!compared) throw new InputError(`“${INFLOW_MODELS[id].label}” is not among the models that were compared.`);
  const message = `Training ${INFLOW_MODELS[id].label} for up to ${plural(days, 'day')} ahead`;
  const fractions = new Float64Array(days);
  const report = (index: number, fraction = 0): void => {
    fractions[index] = fraction;
    progress({ fraction: mean(fractions), message });
  };
  const validation = (lead: number): Pick<LeadTask, 'folds' | 'forecasts'> =>
    lead === settings.lead
      ? {
          folds: crossValidationFolds(record, settings.folds),
          forecasts: Float64Array.from(record.calendar.dates, (date) => compared.forecasts[date - start] ?? NaN),
        }
      : { folds: crossValidationFolds(record, Math.min(settings.folds ?? Infinity, OUTLOOK_FOLDS)) };
  report(0);
  const leads = range(days).map(async (index) => {
    const task = { ...settings, record: share(record), id, lead: index + 1, ...validation(index + 1) };
    const trained = await workers.run('forecast.lead', task, ({ fraction }) => report(index, fraction));
    report(index, 1);
    return trained;
  });
  return { origin: recordOrigin(record), id, leads: await allEnded(leads) };
}
