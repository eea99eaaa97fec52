import { mean, toDigits } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { lastDay, type Series } from '../../base/series.ts';
import { MONTH_NAMES } from '../../base/time.ts';
import { present, seedRandom } from '../../numerics/statistics.ts';
import { dailyBetween } from '../catchments/weather.ts';
import { DAILY_MEMORY, drawScores, fitAutoregression, MONTHLY_MEMORY } from './autoregression.ts';
import { fitDaily } from './daily.ts';
import { fitDistribution, normalScores, standardised } from './distribution.ts';
import {
  byCalendarMonth,
  calendarMonths,
  monthlyMeans,
  monthsCovering,
  seasonalMeans,
  rootMeanSquare,
  withinCalendarMonths,
  withoutMonthlyMeans,
  type Months,
} from './months.ts';
import type { GeneratorStatistics, Site } from './statistics.ts';

const FEWEST_YEARS = 3;
const TRIAL_MONTHS = 12 * 4000;
const TRIAL_DAYS = monthsCovering(0, 365 * 200);

interface FittedSite {
  readonly site: Site;
  /** The score of each month's amount. The mean of its days' scores would follow the number of wet days instead. */
  readonly monthly: Float64Array;
  readonly scores: Float64Array;
  readonly amounts: Float64Array;
}

/** The months that span all the series, and each one's first member by day, NaN outside its dates. */
export function alignSeries(series: readonly Series[]): { months: Months; values: Float64Array[] } {
  const months = monthsCovering(Math.min(...series.map(({ start }) => start)), Math.max(...series.map(lastDay)));
  const last = months.first + months.edges[months.count] - 1;
  return { months, values: series.map((one) => dailyBetween(one, months.first, last)) };
}

function refuseShortRecord(name: string, monthly: Float64Array[]): void {
  const month = monthly.findIndex((values) => values.length < FEWEST_YEARS);
  if (month < 0) return;
  throw new InputError(
    `Series "${name}" is too short to draw synthetic years from: it has ${MONTH_NAMES[month]} in ` +
      `${monthly[month].length} of its years, and every month is needed in at least ${FEWEST_YEARS}.`,
  );
}

function fitSite({ name, quantity, step }: Series, months: Months, byDay: Float64Array): FittedSite {
  const [ofDay, ofMonth] = [calendarMonths(months, true), calendarMonths(months, false)];
  const byMonth = monthlyMeans(months, byDay);
  refuseShortRecord(name, byCalendarMonth(byMonth, ofMonth));
  const variesDaily = byDay.some((value, day) => ofDay[day] === ofDay[day - 1] && Math.abs(value - byDay[day - 1]) > 0);
  const [values, calendar] = variesDaily ? [byDay, ofDay] : [byMonth, ofMonth];

  const means = byCalendarMonth(values, calendar).map(mean);
  const negativeShare = mean(present(values).map((value) => Number(value < 0)));
  const hasTrueZero = quantity !== 'temperature' && quantity !== 'level';
  const proportional = hasTrueZero && negativeShare < 0.05 && means.every((value) => value >= 0);
  const seasonal = seasonalMeans(months, means, variesDaily, proportional);
  const departures = values.map((value, index) =>
    proportional ? value / (seasonal[index] || 1) : value - seasonal[index],
  );

  const scores = withinCalendarMonths(departures, calendar, normalScores);
  const slow = variesDaily ? monthlyMeans(months, scores) : scores;
  const fast = variesDaily ? withoutMonthlyMeans(months, scores) : new Float64Array(0);
  const slowVariances = byCalendarMonth(
    fast.map((value, day) => (scores[day] - value) ** 2),
    ofDay,
  ).map(mean);
  return {
    site: {
      name,
      quantity,
      step,
      variesDaily,
      proportional,
      neverNegative: hasTrueZero && negativeShare === 0,
      means,
      departures: byCalendarMonth(departures, calendar).map((group) => fitDistribution(group, proportional)),
      monthlySpread: byCalendarMonth(slow, ofMonth).map(rootMeanSquare),
      // The two parts are drawn independently, so more than this would widen the scores and raise a skewed mean.
      dailySpread: byCalendarMonth(fast, ofDay).map(
        (group, month) => Math.min(rootMeanSquare(group), Math.sqrt(1 - slowVariances[month])) || 0,
      ),
    },
    monthly: withinCalendarMonths(byMonth, ofMonth, normalScores),
    scores,
    amounts: withinCalendarMonths(departures, calendar, standardised),
  };
}

/** Means keep more digits, since a level varies little beside its size. */
function compact(statistics: GeneratorStatistics): GeneratorStatistics {
  const round = (_: string, value: unknown): unknown => (typeof value === 'number' ? toDigits(value, 4) : value);
  const rounded: GeneratorStatistics = JSON.parse(JSON.stringify(statistics, round));
  rounded.sites.forEach((site, index) => (site.means = statistics.sites[index].means.map((m) => toDigits(m, 7))));
  return rounded;
}

/**
 * Each series is its seasonal mean and a departure from it, whose distribution is tabulated by month against a
 * normal score. One autoregression carries the scores from month to month, and another from day to day.
 */
export function fitGenerator(series: readonly Series[]): GeneratorStatistics {
  if (series.length === 0) throw new InputError('There is no series to draw synthetic years from.');
  const { months, values } = alignSeries(series);
  const fitted = series.map((one, index) => fitSite(one, months, values[index]));
  const monthly = fitAutoregression(
    fitted.map((one) => one.monthly),
    MONTHLY_MEMORY,
  );
  const varying = fitted.filter(({ site }) => site.variesDaily);
  const daily = fitDaily(
    varying.map((one) => one.amounts),
    varying.map((one) => one.scores),
  );
  // The spreads so far are the record's. They become factors on what a trial of each autoregression reaches.
  const slow = drawScores(monthly, MONTHLY_MEMORY, TRIAL_MONTHS, seedRandom(0));
  const fast = drawScores(daily, DAILY_MEMORY, TRIAL_DAYS.edges[TRIAL_DAYS.count], seedRandom(0));
  const calendar = Uint8Array.from({ length: TRIAL_MONTHS }, (_, month) => month % 12);
  const sites = fitted.map((one, index) => {
    const { site } = one;
    const byMonth = byCalendarMonth(slow[index], calendar).map(rootMeanSquare);
    const byDay = site.variesDaily ? rootMeanSquare(withoutMonthlyMeans(TRIAL_DAYS, fast[varying.indexOf(one)])) : 1;
    return {
      ...site,
      monthlySpread: site.monthlySpread.map((wanted, month) => wanted / (byMonth[month] || 1)),
      dailySpread: site.dailySpread.map((wanted) => wanted / (byDay || 1)),
    };
  });
  return compact({ sites, monthly, daily });
}
