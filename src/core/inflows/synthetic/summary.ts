import { mean, range } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import type { Quantity } from '../../base/units.ts';
import { completePairs, pearson } from '../../numerics/learning.ts';
import { present, quantile, standardDeviation } from '../../numerics/statistics.ts';
import { alignSeries } from './fit.ts';
import { byCalendarMonth, calendarMonths, monthlyMeans } from './months.ts';

/** What a generator should keep, measured the same way on a record and on synthetic years. */
export interface RecordFigures {
  readonly name: string;
  readonly quantity: Quantity;
  readonly mean: number;
  readonly deviation: number;
  readonly skew: number;
  /** The 5th and the 99th percentile. */
  readonly low: number;
  readonly high: number;
  readonly zeroShare: number;
  /** The mean and the standard deviation of each calendar month's mean. */
  readonly monthlyMeans: number[];
  readonly monthlyDeviations: number[];
  readonly yearlyDeviation: number;
  /** Correlations with the day, the month (seasons removed) and the year before. NaN for the days of a monthly series. */
  readonly dailyPersistence: number;
  readonly monthlyPersistence: number;
  readonly yearlyPersistence: number;
  /** Of monthly means with the seasons removed, with each series in turn. */
  readonly correlations: number[];
}

function persistence(values: Float64Array): number {
  return pearson(completePairs(values.subarray(1), values.subarray(0, -1)));
}

export function summariseSeries(series: readonly Series[]): RecordFigures[] {
  const { months, values } = alignSeries(series);
  const calendar = calendarMonths(months, false);
  const sites = values.map((daily) => {
    const monthly = monthlyMeans(months, daily);
    const groups = byCalendarMonth(monthly, calendar);
    const [means, deviations] = [groups.map(mean), groups.map(standardDeviation)];
    const anomalies = monthly.map((value, month) => (value - means[month % 12]) / (deviations[month % 12] || 1));
    return { daily, monthly, means, deviations, anomalies };
  });
  return sites.map(({ daily, monthly, means, deviations, anomalies }, index) => {
    const known = present(daily);
    const [centre, deviation] = [mean(known), standardDeviation(known)];
    const yearly = Float64Array.from(range(months.count / 12), (year) =>
      mean(monthly.subarray(12 * year, 12 * year + 12)),
    );
    return {
      name: series[index].name,
      quantity: series[index].quantity,
      mean: centre,
      deviation,
      skew: mean(known.map((value) => ((value - centre) / deviation) ** 3)),
      low: quantile(known, 0.05),
      high: quantile(known, 0.99),
      zeroShare: mean(known.map((value) => Number(value === 0))),
      monthlyMeans: means,
      monthlyDeviations: deviations,
      yearlyDeviation: standardDeviation(present(yearly)),
      dailyPersistence: series[index].step === 'day' ? persistence(daily) : NaN,
      monthlyPersistence: persistence(anomalies),
      yearlyPersistence: persistence(yearly),
      correlations: sites.map((other) => pearson(completePairs(anomalies, other.anomalies))),
    };
  });
}

/** The single figures of a summary. A spread is in the series' unit but, being a difference, has no offset. */
export const SUMMARY_FIGURES = [
  { key: 'mean', label: 'Mean', hasUnit: true },
  { key: 'deviation', label: 'Standard deviation', hasUnit: true, isSpread: true },
  { key: 'yearlyDeviation', label: 'Standard deviation of years', hasUnit: true, isSpread: true },
  { key: 'low', label: '5th percentile', hasUnit: true },
  { key: 'high', label: '99th percentile', hasUnit: true },
  { key: 'skew', label: 'Skew', hasUnit: false },
  { key: 'zeroShare', label: 'Share of zeros', hasUnit: false },
  { key: 'dailyPersistence', label: 'Correlation with the day before', hasUnit: false },
  { key: 'monthlyPersistence', label: 'Correlation with the month before', hasUnit: false },
  { key: 'yearlyPersistence', label: 'Correlation with the year before', hasUnit: false },
] as const;
