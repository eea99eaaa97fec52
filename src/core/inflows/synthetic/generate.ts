import { range } from '../../base/arrays.ts';
import type { Series } from '../../base/series.ts';
import { startOfMonth, type Day } from '../../base/time.ts';
import { seedRandom } from '../../numerics/statistics.ts';
import { DAILY_MEMORY, drawScores, MONTHLY_MEMORY } from './autoregression.ts';
import { valueAt } from './distribution.ts';
import { monthsCovering, seasonalMeans, smoothCurve, withoutMonthlyMeans, type Months } from './months.ts';
import type { GeneratorStatistics, Site } from './statistics.ts';

export interface Drawing {
  readonly first: Day;
  readonly last: Day;
  readonly seed: number;
  readonly members?: number;
  /** A member is the same whichever others are drawn with it. */
  readonly firstMember?: number;
}

function combine(site: Site, seasonal: number, departure: number): number {
  const value = site.proportional ? seasonal * departure : seasonal + departure;
  return site.neverNegative ? Math.max(0, value) : value;
}

/** The day-to-day scores give up their own monthly means and take `slow`'s. */
function dailySite(site: Site, months: Months, slow: Float64Array, fast: Float64Array): Float64Array {
  const slowCurve = smoothCurve(months, slow);
  const withinMonth = withoutMonthlyMeans(months, fast);
  const values = seasonalMeans(months, site.means, true, site.proportional);
  for (let month = 0; month < months.count; month++) {
    const [from, to] = [months.edges[month], months.edges[month + 1]];
    for (let day = from; day < to; day++) {
      const score = slowCurve[day] + site.dailySpread[month % 12] * withinMonth[day];
      // Near its ends a month leans towards its neighbour, so that no jump marks the first of the month.
      const fromMiddle = (day - from + 0.5) / (to - from) - 0.5;
      const own = valueAt(site.departures[month % 12], score);
      const other = valueAt(site.departures[(month + (fromMiddle < 0 ? 11 : 1)) % 12], score);
      const lean = own === 0 || other === 0 ? 0 : Math.abs(fromMiddle);
      values[day] = combine(site, values[day], own + lean * (other - own));
    }
  }
  return values;
}

function monthlySite(site: Site, { edges, count }: Months, slow: Float64Array): Float64Array {
  const values = new Float64Array(edges[count]);
  slow.forEach((score, month) => {
    const value = combine(site, site.means[month % 12], valueAt(site.departures[month % 12], score));
    values.fill(value, edges[month], edges[month + 1]);
  });
  return values;
}

function drawMember(statistics: GeneratorStatistics, months: Months, seed: number, member: number): Float64Array[] {
  const slow = drawScores(statistics.monthly, MONTHLY_MEMORY, months.count, seedRandom(seed, 2 * member));
  const fast = drawScores(statistics.daily, DAILY_MEMORY, months.edges[months.count], seedRandom(seed, 2 * member + 1));
  let next = 0;
  return statistics.sites.map((site, index) => {
    const scores = slow[index].map((score, month) => score * site.monthlySpread[month % 12]);
    return site.variesDaily ? dailySite(site, months, scores, fast[next++]) : monthlySite(site, months, scores);
  });
}

/** A monthly series covers the whole months that `first` and `last` lie in. */
export function generateSeries(statistics: GeneratorStatistics, drawing: Drawing): Series[] {
  const { first, last, seed, members = 1, firstMember = 0 } = drawing;
  const months = monthsCovering(first, last);
  const drawn = range(members).map((member) => drawMember(statistics, months, seed, firstMember + member));
  const monthStarts = months.edges.filter(
    (edge) => months.first + edge >= startOfMonth(first) && months.first + edge <= last,
  );
  return statistics.sites.map(({ name, quantity, step }, index) => ({
    name,
    quantity,
    step,
    start: step === 'day' ? first : startOfMonth(first),
    members: drawn.map((sites) =>
      step === 'day'
        ? sites[index].slice(first - months.first, last - months.first + 1)
        : Float64Array.from(monthStarts, (edge) => sites[index][edge]),
    ),
    source: `Synthetic, drawn from statistics of the record with seed ${seed}`,
    synthetic: true,
  }));
}
