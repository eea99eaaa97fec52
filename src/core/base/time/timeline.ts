import { range, sum } from '../arrays.ts';
import { civilDate, dayOf, startOfMonth, type CivilDate, type Day } from './dates.ts';

export type Step = { readonly unit: 'day'; readonly count: number } | { readonly unit: 'month' };

/** The steps of a run. The first and the last are cut short where the period does not fill them. */
export interface Timeline {
  readonly first: Day;
  readonly last: Day;
  readonly count: number;
  /** The first day of each step, and then the day after the last. */
  readonly edges: readonly Day[];
  /** The length of each step. */
  readonly days: Float64Array;
  /** Every day of the run. */
  readonly dates: readonly CivilDate[];
}

export function createTimeline(first: Day, last: Day, step: Step): Timeline {
  const edges: Day[] = [];
  for (let day = first; day <= last; day = step.unit === 'month' ? startOfMonth(day, 1) : day + step.count)
    edges.push(day);
  const count = edges.push(last + 1) - 1;
  const days = Float64Array.from({ length: count }, (_, index) => edges[index + 1] - edges[index]);
  const dates = Array.from({ length: last - first + 1 }, (_, offset) => civilDate(first + offset));
  return { first, last, count, edges, days, dates };
}

/** The length of a step in days, at its shortest and its longest. */
export function stepLengths(step: Step): [shortest: number, longest: number] {
  return step.unit === 'month' ? [28, 31] : [step.count, step.count];
}

export function describeStep(step: Step): string {
  return step.unit === 'month' ? 'month' : step.count === 1 ? 'day' : `${step.count} days`;
}

/** The mean over each step of something that has a value every day. */
export function meanOverSteps({ edges, count, days }: Timeline, valueOn: (day: Day) => number): Float64Array {
  const means = new Float64Array(count);
  for (let step = 0; step < count; step++) {
    // Summing differences from the first day keeps a steady value exact.
    const first = valueOn(edges[step]);
    let difference = 0;
    for (let day = edges[step] + 1; day < edges[step + 1]; day++) difference += valueOn(day) - first;
    means[step] = first + difference / days[step];
  }
  return means;
}

export function stepContaining({ edges }: Pick<Timeline, 'edges'>, day: Day): number | undefined {
  const next = edges.findIndex((edge) => edge > day);
  return next > 0 ? next - 1 : undefined;
}

/** A stretch of the run, such as a month, with the days that each step spends in it. */
export interface Span {
  readonly key: number;
  readonly firstStep: number;
  readonly daysByStep: Float64Array;
  readonly days: number;
}

/** Cuts the run wherever `keyOf` changes. A step that straddles a cut is shared by its days. */
function spansOf(timeline: Timeline, keyOf: (date: CivilDate) => number): Span[] {
  const spans: { key: number; firstStep: number; daysByStep: number[]; days: number }[] = [];
  for (let step = 0; step < timeline.count; step++) {
    for (let day = timeline.edges[step]; day < timeline.edges[step + 1]; day++) {
      const key = keyOf(timeline.dates[day - timeline.first]);
      if (spans.at(-1)?.key !== key) spans.push({ key, firstStep: step, daysByStep: [], days: 0 });
      const span = spans[spans.length - 1];
      span.daysByStep[step - span.firstStep] = (span.daysByStep[step - span.firstStep] ?? 0) + 1;
      span.days++;
    }
  }
  return spans.map((span) => ({ ...span, daysByStep: Float64Array.from(span.daysByStep) }));
}

export function monthsOf(timeline: Timeline): Span[] {
  return spansOf(timeline, ({ year, month }) => 12 * year + month - 1);
}

/** Years that begin in `firstMonth`. A water year is named by the calendar year in which it ends. */
export function yearsOf(timeline: Timeline, firstMonth: number): Span[] {
  return spansOf(timeline, ({ year, month }) => (firstMonth > 1 && month >= firstMonth ? year + 1 : year));
}

/** For each calendar month from January, the steps that begin in it. */
export function stepsByMonth({ count, dates, edges, first }: Timeline): number[][] {
  const groups = range(12).map((): number[] => []);
  for (let step = 0; step < count; step++) groups[dates[edges[step] - first].month - 1].push(step);
  return groups;
}

/** The stretches in which `keyOf` gives one number, less those that the run's start or end cuts short. */
export function wholeSpans(timeline: Timeline, keyOf: (date: CivilDate) => number | undefined): Span[] {
  const cut = [timeline.first - 1, timeline.last + 1].map((day) => keyOf(civilDate(day)));
  return spansOf(timeline, (date) => keyOf(date) ?? -Infinity).filter(
    ({ key }) => key > -Infinity && !cut.includes(key),
  );
}

/** Σ value × days. */
export function integrateSpan({ firstStep, daysByStep }: Span, values: Float64Array): number {
  let total = 0;
  for (let offset = 0; offset < daysByStep.length; offset++) total += daysByStep[offset] * values[firstStep + offset];
  return total;
}

export function integrate({ days }: Timeline, values: Float64Array): number {
  return integrateSpan({ key: 0, firstStep: 0, daysByStep: days, days: 0 }, values);
}

export function meanOverRun(timeline: Timeline, values: Float64Array): number {
  return integrate(timeline, values) / timeline.dates.length;
}

export const DAYS_PER_YEAR = 365.2425;

export function isWholeYears({ dates, last }: Timeline): boolean {
  const after = civilDate(last + 1);
  return dates[0].month === after.month && dates[0].day === after.day;
}

/** How many times the run holds a yearly season, parts included: exact for whole years, whatever leap days they hold. */
export function seasonsIn(timeline: Timeline, inSeason: (date: CivilDate) => boolean): number {
  const { dates, last } = timeline;
  if (isWholeYears(timeline)) return civilDate(last + 1).year - dates[0].year;
  const leapYear = createTimeline(dayOf(2000, 1, 1), dayOf(2000, 12, 31), { unit: 'month' }).dates.filter(inSeason);
  const lengths = leapYear.map(({ month, day }) => (month === 2 && day === 29 ? DAYS_PER_YEAR - 365 : 1));
  return dates.filter(inSeason).length / sum(lengths);
}

export function lengthInYears(timeline: Timeline): number {
  return seasonsIn(timeline, () => true);
}
