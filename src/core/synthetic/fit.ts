import { MONTH_NAMES } from '../calendar/dates.ts';
import { InputError } from '../errors.ts';
import { dailyValues, lastDay, type Series } from '../series/series.ts';
import { seedRandom } from '../statistics/random.ts';
import { mean } from '../statistics/summary.ts';
import { DAILY_MEMORY, drawScores, fitAutoregression, MONTHLY_MEMORY } from './autoregression.ts';
import { fitDistribution, normalScores } from './distribution.ts';
import {
  byCalendarMonth,
  calendarMonths,
  monthlyMeans,
  monthsCovering,
  present,
  seasonalMeans,
  smoothCurve,
  spread,
  type Months,
} from './months.ts';
import type { GeneratorStatistics, Site } from './statistics.ts';

const FEWEST_YEARS = 3;
const CALIBRATION_MONTHS = 12 * 4000;

interface FittedSite {
  readonly site: Site;
  /** Each month's mean score, scaled to variance 1. */
  readonly monthly: Float64Array;
  readonly daily: Float64Array;
}

/** The months that span all the series, and each one's first member by day, NaN outside its dates. */
export function alignSeries(series: readonly Series[]): { months: Months; values: Float64Array[] } {
  const months = monthsCovering(Math.min(...series.map(({ start }) => start)), Math.max(...series.map(lastDay)));
  const values = series.map((one) => {
    const aligned = new Float64Array(months.edges[months.count]).fill(NaN);
    aligned.set(dailyValues(one), one.start - months.first);
    return aligned;
  });
  return { months, values };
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

  const groups = byCalendarMonth(departures, calendar);
  const pending = groups.map((group) => normalScores(group).values());
  const scores = departures.map((value, index) =>
    Number.isFinite(value) ? (pending[calendar[index]].next().value ?? 0) : NaN,
  );
  const slow = variesDaily ? monthlyMeans(months, scores) : scores;
  const monthlySpread = byCalendarMonth(slow, ofMonth).map(spread);
  const slowCurve = smoothCurve(
    months,
    slow.map((score) => score || 0),
  );
  const fast = slowCurve.map((score, day) => (variesDaily ? scores[day] - score : 0));
  return {
    site: {
      name,
      quantity,
      step,
      variesDaily,
      proportional,
      neverNegative: hasTrueZero && negativeShare === 0,
      means,
      departures: groups.map((group) => fitDistribution(group, proportional)),
      monthlySpread,
      dailySpread: byCalendarMonth(fast, ofDay).map((group) => spread(group) / (spread(fast) || 1)),
    },
    monthly: slow.map((score, month) => score / (monthlySpread[month % 12] || 1)),
    daily: scores,
  };
}

/** Means keep more digits, since a level's whole part says nothing. */
function compact(statistics: GeneratorStatistics): GeneratorStatistics {
  const round = (_: string, value: unknown): unknown => (typeof value === 'number' ? +value.toPrecision(4) : value);
  const rounded: GeneratorStatistics = JSON.parse(JSON.stringify(statistics, round));
  rounded.sites.forEach((site, index) => (site.means = statistics.sites[index].means.map((m) => +m.toPrecision(7))));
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
  const monthlyScores = fitted.map(({ monthly }) => monthly);
  const dailyScores = fitted.filter(({ site }) => site.variesDaily).map(({ daily }) => daily);
  const monthly = fitAutoregression(monthlyScores, MONTHLY_MEMORY);
  const drawn = drawScores(monthly, MONTHLY_MEMORY, CALIBRATION_MONTHS, seedRandom(0));
  const calendar = Uint8Array.from({ length: CALIBRATION_MONTHS }, (_, month) => month % 12);
  const sites = fitted.map(({ site }, index) => {
    const reached = byCalendarMonth(drawn[index], calendar).map(spread);
    return { ...site, monthlySpread: site.monthlySpread.map((wanted, month) => wanted / (reached[month] || 1)) };
  });
  return compact({ sites, monthly, daily: fitAutoregression(dailyScores, DAILY_MEMORY) });
}
