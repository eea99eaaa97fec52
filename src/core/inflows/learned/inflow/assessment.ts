import {
  completeRows,
  correlogram,
  kge,
  meanError,
  median,
  nse,
  completePairs,
  rmse,
} from '../../../numerics/learning.ts';
import { present, quantile } from '../../../numerics/statistics.ts';
import type { DailyRecord } from '../record.ts';
import type { Hindcast } from './folds.ts';
import { bandCoverage, heldOutBand, type Band } from './intervals.ts';
import { usesFutureInputs } from './models.ts';
import type { InflowScores, MedianErrors, YearErrors } from './results.ts';

/** A stub of a year would count as much as a whole one in the median. */
const FEWEST_DAYS_IN_A_YEAR = 90;
const CORRELOGRAM_LAGS = 30;

type Errors = Pick<Hindcast, 'forecasts' | 'highFlows'>;

function yearlyErrors(
  record: DailyRecord,
  { forecasts, highFlows }: Errors,
  include: (day: number) => boolean,
): YearErrors[] {
  const [{ years }, { values }] = [record.calendar, record.channels[0]];
  const scored = completeRows([values, forecasts], values.length).filter(include);
  return [...Map.groupBy(scored, (day) => years[day])].map(([year, days]) => {
    const over = (chosen: readonly number[]): number =>
      rmse({
        observed: Float64Array.from(chosen, (day) => values[day]),
        modelled: Float64Array.from(chosen, (day) => forecasts[day]),
      });
    return {
      year,
      days: days.length,
      rmse: over(days),
      highFlowRmse: over(days.filter((day) => values[day] > highFlows[day])),
      lowFlowRmse: over(days.filter((day) => values[day] <= highFlows[day])),
    };
  });
}

function medianYearErrors(all: readonly YearErrors[]): MedianErrors {
  const long = all.filter(({ days }) => days >= FEWEST_DAYS_IN_A_YEAR);
  const years = long.length > 0 ? long : all;
  return {
    medianRmse: median(years.map((year) => year.rmse)),
    medianHighFlowRmse: median(years.map((year) => year.highFlowRmse)),
    medianLowFlowRmse: median(years.map((year) => year.lowFlowRmse)),
  };
}

/** Each model's errors on the days that all of them forecast: gaps leave different models different days. */
export function onSharedDays(record: DailyRecord, hindcasts: readonly Errors[]): MedianErrors[] {
  const isShared = (day: number): boolean => hindcasts.every(({ forecasts }) => !Number.isNaN(forecasts[day]));
  return hindcasts.map((hindcast) => medianYearErrors(yearlyErrors(record, hindcast, isShared)));
}

export interface Assessed {
  readonly hindcast: Hindcast;
  readonly band: Band;
  readonly scores: InflowScores;
}

export function assess(record: DailyRecord, folds: readonly (readonly number[])[], hindcast: Hindcast): Assessed {
  const { id, lead, forecasts, highFlows, orders, importances } = hindcast;
  const observed = record.channels[0].values;
  const pairs = completePairs(observed, forecasts);
  const years = yearlyErrors(record, hindcast, () => true);
  const band = heldOutBand(record, folds, forecasts, lead);
  const highForecast = quantile(present(forecasts), 0.9);
  const scores = {
    id,
    usesFutureInputs: usesFutureInputs(id),
    ...medianYearErrors(years),
    onSharedDays: medianYearErrors(years),
    rmse: rmse(pairs),
    nse: nse(pairs),
    kge: kge(pairs),
    highFlowBias: meanError(completePairs(observed, forecasts, (day) => observed[day] > highFlows[day])),
    coverage: bandCoverage(observed, band),
    highForecastCoverage: bandCoverage(observed, band, (day) => forecasts[day] >= highForecast),
    days: pairs.observed.length,
    orders,
    years,
    correlogram: correlogram(
      observed.map((value, day) => value - forecasts[day]),
      CORRELOGRAM_LAGS,
    ),
    importances,
  };
  return { hindcast, band, scores };
}
