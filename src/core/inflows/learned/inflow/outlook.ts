/** Training the model that is put to use, one lead at a time. */
import type { OnProgress } from '../../../base/protocol.ts';
import type { DailyRecord } from '../record.ts';
import { assess, onSharedDays } from './assessment.ts';
import { joinFolds, runFold } from './folds.ts';
import { fitForecasters, type Fitting } from './forecaster.ts';
import { fitSpread } from './intervals.ts';
import { issuedOver } from './issued.ts';
import type { InflowModelId } from './models.ts';
import type { TrainedLead } from './results.ts';

/** A lead that was not compared is validated in this many groups of years: seven whole comparisons would take long. */
export const OUTLOOK_FOLDS = 5;

export interface LeadTask extends Fitting {
  readonly record: DailyRecord;
  readonly id: InflowModelId;
  readonly folds: readonly (readonly number[])[];
  /** The model's out-of-sample forecasts under these folds, where a comparison has made them already. */
  readonly forecasts?: Float64Array;
}

/** Trains on the whole record. The held-out errors give the band, and the held-out forecasts the series. */
export function trainLead(task: LeadTask, heartbeat?: OnProgress): TrainedLead {
  const { record, id, lead, folds } = task;
  const beatAt = (fold: number) => () => heartbeat?.(fold / (folds.length + 1));
  const ids: InflowModelId[] = task.forecasts ? ['persistence'] : ['persistence', id];
  const results = folds.map((years, fold) => runFold({ ...task, ids, years, withImportances: false }, beatAt(fold)));
  const [persistence, fresh] = joinFolds(record, ids, lead, results);
  const hindcast = task.forecasts ? { ...persistence, id, forecasts: task.forecasts } : fresh;
  const [forecaster] = fitForecasters(record, [id], task, beatAt(folds.length));
  const { medianRmse, nse, coverage } = assess(record, folds, hindcast).scores;
  return {
    forecaster,
    spread: fitSpread(record.channels[0].values, hindcast.forecasts, lead),
    skill: { medianRmse, nse, coverage, persistenceRmse: onSharedDays(record, [persistence, hindcast])[0].medianRmse },
    issued: issuedOver(record, forecaster, hindcast.forecasts, folds),
  };
}
