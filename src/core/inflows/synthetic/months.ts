import { mean } from '../../base/arrays.ts';
import { civilDate, dayOf, type Day } from '../../base/time.ts';
import { present } from '../../numerics/statistics.ts';

/** Whole calendar years, so that month `index` is calendar month `index % 12`. */
export interface Months {
  readonly first: Day;
  readonly count: number;
  /** The offset from `first` of each month's first day, and then the number of days. */
  readonly edges: readonly number[];
}

export function monthsCovering(first: Day, last: Day): Months {
  const { year } = civilDate(first);
  const count = 12 * (civilDate(last).year - year + 1);
  const start = dayOf(year, 1, 1);
  const edges = Array.from({ length: count + 1 }, (_, month) => dayOf(year, month + 1, 1) - start);
  return { first: start, count, edges };
}

/** NaN for a month with less than two thirds of its days. */
export function monthlyMeans({ count, edges }: Months, daily: Float64Array): Float64Array {
  const means = new Float64Array(count);
  for (let month = 0; month < count; month++) {
    let [total, days] = [0, 0];
    for (let day = edges[month]; day < edges[month + 1]; day++) {
      if (!Number.isFinite(daily[day])) continue;
      total += daily[day];
      days++;
    }
    means[month] = 3 * days >= 2 * (edges[month + 1] - edges[month]) ? total / days : NaN;
  }
  return means;
}

/** The calendar month, from 0, of each day or of each month. */
export function calendarMonths({ count, edges }: Months, daily: boolean): Uint8Array {
  const months = new Uint8Array(daily ? edges[count] : count);
  for (let month = 0; month < count; month++) {
    if (daily) months.fill(month % 12, edges[month], edges[month + 1]);
    else months[month] = month % 12;
  }
  return months;
}

/** The values that are present in each of the twelve calendar months. */
export function byCalendarMonth(values: Float64Array, calendar: Uint8Array): Float64Array[] {
  return Array.from({ length: 12 }, (_, month) => present(values.filter((_, index) => calendar[index] === month)));
}

/** Changes each calendar month's values as a group. Gaps stay. */
export function withinCalendarMonths(
  values: Float64Array,
  calendar: Uint8Array,
  change: (group: Float64Array) => Float64Array,
): Float64Array {
  const pending = byCalendarMonth(values, calendar).map((group) => change(group).values());
  return values.map((value, index) => (Number.isFinite(value) ? (pending[calendar[index]].next().value ?? 0) : NaN));
}

const CORRECTIONS = 8;

/**
 * A daily curve without jumps that has these monthly means. A straight line between mid-months averages
 * (before + 6·own + after) / 8, so the knots are corrected until that is the mean.
 */
export function smoothCurve({ count, edges }: Months, means: Float64Array, proportional = false): Float64Array {
  const beside = (knots: Float64Array, month: number, side: number): number => knots[month + side] ?? knots[month];
  let knots = means;
  for (let pass = 0; pass < CORRECTIONS; pass++) {
    const before = knots;
    knots = before.map((knot, month) => {
      const reached = (beside(before, month, -1) + 6 * knot + beside(before, month, 1)) / 8;
      if (!proportional) return knot + means[month] - reached;
      return reached > 0 ? (knot * means[month]) / reached : 0;
    });
  }
  const curve = new Float64Array(edges[count]);
  for (let month = 0; month < count; month++) {
    const length = edges[month + 1] - edges[month];
    for (let day = 0; day < length; day++) {
      const fromMiddle = (day + 0.5) / length - 0.5;
      const other = beside(knots, month, fromMiddle < 0 ? -1 : 1);
      curve[edges[month] + day] = knots[month] + Math.abs(fromMiddle) * (other - knots[month]);
    }
  }
  return curve;
}

/** What is left of daily scores without the curve through their monthly means. */
export function withoutMonthlyMeans(months: Months, daily: Float64Array): Float64Array {
  const means = monthlyMeans(months, daily).map((value) => value || 0);
  return smoothCurve(months, means).map((slow, day) => daily[day] - slow);
}

export function seasonalMeans(months: Months, means: number[], daily: boolean, proportional: boolean): Float64Array {
  const monthly = Float64Array.from({ length: months.count }, (_, month) => means[month % 12]);
  return daily ? smoothCurve(months, monthly, proportional) : monthly;
}

/** The root mean square of what is present, or 0. */
export function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(mean(present(values).map((value) => value * value))) || 0;
}
