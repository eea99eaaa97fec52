import { range } from '../../../base/arrays.ts';
import { pick } from '../../../numerics/learning.ts';
import { poolImportances, shuffledLosses, type Importance } from '../importance.ts';
import { withhold, type DailyRecord } from '../record.ts';
import { lagged } from '../windows.ts';
import { fitForecasters, forecastSamples, type Fitting, type Forecaster } from './forecaster.ts';
import { describeInput } from './inputs.ts';
import type { InflowModelId } from './models.ts';

/** Work grows with the square of the record's length, so beyond this many years several are left out at a time. */
const MOST_SINGLE_YEARS = 40;
const FOLDS_OF_A_LONG_RECORD = 10;
/** A high flow is this many standard deviations above the seasonal mean. */
const HIGH_FLOW_DEVIATIONS = 2;

/** The calendar years that are left out together: one at a time, or dealt like cards into `count` folds. */
export function crossValidationFolds(record: DailyRecord, count?: number): number[][] {
  const { values } = record.channels[0];
  const years = [...new Set(record.calendar.years.filter((_, day) => !Number.isNaN(values[day])))];
  const folds = Math.min(count ?? (years.length > MOST_SINGLE_YEARS ? FOLDS_OF_A_LONG_RECORD : Infinity), years.length);
  return range(folds).map((fold) => years.filter((_, index) => index % folds === fold));
}

/** One piece of work for a worker: train without some years, and forecast them. */
export interface FoldTask extends Fitting {
  readonly record: DailyRecord;
  readonly ids: readonly InflowModelId[];
  readonly years: readonly number[];
  readonly withImportances: boolean;
}

/** What one model gives for the years it did not see. */
export interface FoldResult {
  /** The days forecast, as indices into the record. */
  readonly days: Int32Array;
  readonly forecasts: Float64Array;
  /** The flow above which each of those days counts as high. */
  readonly highFlows: Float64Array;
  readonly orders: readonly number[];
  readonly losses: readonly Importance[];
}

/** Every series is blanked over the held-out years before anything is fitted, so nothing of them can leak in. */
export function fitWithout(task: FoldTask, heartbeat?: () => void): Forecaster[] {
  const { years } = task.record.calendar;
  return fitForecasters(
    withhold(task.record, (day) => task.years.includes(years[day])),
    task.ids,
    task,
    heartbeat,
  );
}

export function runFold(task: FoldTask, heartbeat?: () => void): FoldResult[] {
  const { record, lead } = task;
  const [calendar, { values }] = [record.calendar, record.channels[0]];
  const isHeldOut = (day: number): boolean => task.years.includes(calendar.years[day]);
  const permutationLosses = (forecaster: Forecaster): Importance[] => {
    const { days, columns, forecast } = forecastSamples(
      forecaster,
      record,
      (day) => isHeldOut(day) && !Number.isNaN(values[day]),
    );
    const labels = forecaster.inputs.map((input) => describeInput(input, record.channels));
    return shuffledLosses(columns, labels, pick(lagged(values, -lead), days), forecast);
  };
  return fitWithout(task, heartbeat).map((forecaster) => {
    const issues = forecastSamples(forecaster, record, isHeldOut);
    const days = issues.days.map((day) => day + lead);
    const { means, deviations } = forecaster.statistics.seasons[0];
    const highFlow = (day: number): number =>
      means[calendar.days[day]] + HIGH_FLOW_DEVIATIONS * deviations[calendar.days[day]];
    return {
      days,
      forecasts: issues.forecast(issues.columns),
      highFlows: Float64Array.from(days, highFlow),
      orders: forecaster.orders,
      losses: task.withImportances ? permutationLosses(forecaster) : [],
    };
  });
}

/** One model's out-of-sample forecast for each day of the record. */
export interface Hindcast {
  readonly id: InflowModelId;
  readonly lead: number;
  readonly forecasts: Float64Array;
  readonly highFlows: Float64Array;
  /** The orders that most folds chose. */
  readonly orders: readonly number[];
  readonly importances: readonly Importance[];
}

/** `results` holds what `runFold` gave for each fold. */
export function joinFolds(
  { calendar }: DailyRecord,
  ids: readonly InflowModelId[],
  lead: number,
  results: readonly (readonly FoldResult[])[],
): Hindcast[] {
  return ids.map((id, index) => {
    const folds = results.map((result) => result[index]);
    const [forecasts, highFlows] = [0, 1].map(() => new Float64Array(calendar.dates.length).fill(NaN));
    for (const fold of folds)
      fold.days.forEach((day, row) => ([forecasts[day], highFlows[day]] = [fold.forecasts[row], fold.highFlows[row]]));
    const alike = [...Map.groupBy(folds, (fold) => fold.orders.join()).values()];
    const [{ orders }] = alike.sort((a, b) => b.length - a.length)[0];
    return {
      id,
      lead,
      forecasts,
      highFlows,
      orders,
      importances: poolImportances(folds.flatMap(({ losses }) => losses)),
    };
  });
}
