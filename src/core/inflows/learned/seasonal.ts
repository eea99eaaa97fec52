import { mean } from '../../base/arrays.ts';
import { present, standardDeviation } from '../../numerics/statistics.ts';
import { CALENDAR_DAYS, type Calendar } from './calendar.ts';

/** The mean and the standard deviation of a series on each day of the year. */
export interface Seasonal {
  readonly means: Float64Array;
  readonly deviations: Float64Array;
}

const SMOOTHING_DAYS = 13;
/** With fewer values behind each mean, single floods would pass for the season. */
const FEWEST_IN_A_WINDOW = 60;
/** A dry season has almost no spread, and one shower in it would become an enormous anomaly. */
const LEAST_SHARE_OF_DEVIATION = 0.05;

/** For each day of the year, the mean of the values within half a window of it, round the New Year too. */
function smoothedMeans(values: Float64Array, { days }: Calendar, window: number): Float64Array {
  const [totals, counts] = [new Float64Array(CALENDAR_DAYS), new Float64Array(CALENDAR_DAYS)];
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    totals[days[index]] += value;
    counts[days[index]]++;
  });
  return totals.map((_, day) => {
    let [total, count] = [0, 0];
    for (let offset = -(window >> 1); offset <= window >> 1; offset++) {
      const other = (day + offset + CALENDAR_DAYS) % CALENDAR_DAYS;
      [total, count] = [total + totals[other], count + counts[other]];
    }
    return total / count;
  });
}

/** 13 days, or more where the record has under five years. */
export function smoothingFor(values: Float64Array): number {
  const years = Math.max(present(values).length / CALENDAR_DAYS, 1);
  return Math.max(SMOOTHING_DAYS, Math.round(FEWEST_IN_A_WINDOW / years));
}

/** A season that was never observed takes the figures of the whole record. */
export function fitSeasonal(values: Float64Array, calendar: Calendar, window = SMOOTHING_DAYS): Seasonal {
  const observed = present(values);
  const [overallMean, overallDeviation] = [mean(observed), standardDeviation(observed) || 1];
  const means = smoothedMeans(values, calendar, window).map((value) => (Number.isNaN(value) ? overallMean : value));
  const squares = values.map((value, index) => (value - means[calendar.days[index]]) ** 2);
  const deviations = smoothedMeans(squares, calendar, window).map((variance) =>
    Number.isNaN(variance)
      ? overallDeviation
      : Math.max(Math.sqrt(variance), LEAST_SHARE_OF_DEVIATION * overallDeviation),
  );
  return { means, deviations };
}

/** x = (value − μ) / σ, with the μ and σ of each value's day of the year. */
export function anomalies(values: Float64Array, { means, deviations }: Seasonal, { days }: Calendar): Float64Array {
  return values.map((value, index) => (value - means[days[index]]) / deviations[days[index]]);
}
