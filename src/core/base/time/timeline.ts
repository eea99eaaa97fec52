import { range, sum } from '../arrays.ts';
import { calendarIn, MILLISECONDS_PER_MINUTE, nextOnTheClock, type Instant, type TimeZone } from './calendar.ts';
import { civilDate, dayOf, isoDate, MILLISECONDS_PER_DAY, startOfMonth, type CivilDate, type Day } from './dates.ts';
import { DAILY, isUnderADay, MINUTES_PER_DAY, type Step } from './step.ts';
import { describeInstant } from './times.ts';

/**
 * The axis of a run. Steps are half open, and lie on the clock: one under a day never crosses midnight, and a
 * longer one holds whole days. The first and the last are cut short where the period does not fill them.
 */
export interface Timeline {
  readonly step: Step;
  readonly timeZone: TimeZone;
  readonly count: number;
  /** When each step begins, and then when the last ends. */
  readonly instants: Float64Array;
  /** The true length of each step: a day on which the clocks go back is 25/24. */
  readonly days: Float64Array;
  /** The true length of the run, in days. */
  readonly length: number;
  /** The first and the last day that the run touches. */
  readonly first: Day;
  readonly last: Day;
  /** The day on which each step begins, and then the day after `last`. Steps under a day share theirs. */
  readonly edges: readonly Day[];
  /** Every day from `first` to `last`. */
  readonly dates: readonly CivilDate[];
}

/** When the step that begins at an instant ends, unless the run does first. */
export function endOfStep(start: Instant, step: Step, timeZone?: TimeZone): Instant {
  const calendar = calendarIn(timeZone);
  if (isUnderADay(step)) return nextOnTheClock(calendar, start, step.minutes * MILLISECONDS_PER_MINUTE);
  const day = calendar.dayAt(start);
  return calendar.startOfDay(step.unit === 'month' ? startOfMonth(day, 1) : day + step.count);
}

export function timelineBetween(start: Instant, end: Instant, step: Step, timeZone?: TimeZone): Timeline {
  const { dayAt } = calendarIn(timeZone);
  const starts: Instant[] = [];
  for (let time = start; time < end; time = endOfStep(time, step, timeZone)) starts.push(time);
  const [first, last, count] = [dayAt(start), dayAt(end - 1), starts.length];
  const instants = new Float64Array(count + 1).fill(end);
  instants.set(starts);
  return {
    step,
    timeZone,
    count,
    instants,
    days: new Float64Array(count).map((_, index) => (instants[index + 1] - instants[index]) / MILLISECONDS_PER_DAY),
    length: (end - start) / MILLISECONDS_PER_DAY,
    first,
    last,
    edges: starts.map(dayAt).concat(last + 1),
    dates: Array.from({ length: last - first + 1 }, (_, offset) => civilDate(first + offset)),
  };
}

/** Over whole days, both included. */
export function createTimeline(first: Day, last: Day, step: Step, timeZone?: TimeZone): Timeline {
  const { startOfDay } = calendarIn(timeZone);
  return timelineBetween(startOfDay(first), startOfDay(last + 1), step, timeZone);
}

/** The last day that a step touches. */
export function lastDayOfStep({ edges }: Pick<Timeline, 'edges'>, step: number): Day {
  return Math.max(edges[step], edges[step + 1] - 1);
}

/** A part of a step that lies within one day: the minute of that day at which it begins, and its true length. */
type PieceVisitor = (day: Day, minute: number, milliseconds: number) => void;

/** Cuts a step at each midnight, and at `cuts`, which are minutes of the day in rising order. */
export function forEachPiece(timeline: Timeline, step: number, cuts: readonly number[], visit: PieceVisitor): void {
  const { offsetAt } = calendarIn(timeline.timeZone);
  for (let from = timeline.instants[step], end = timeline.instants[step + 1]; from < end;) {
    const { offset, until } = offsetAt(from);
    const day = Math.floor((from + offset) / MILLISECONDS_PER_DAY);
    const midnight = day * MILLISECONDS_PER_DAY - offset;
    const minute = (from - midnight) / MILLISECONDS_PER_MINUTE;
    const cut = cuts.find((each) => each > minute) ?? MINUTES_PER_DAY;
    const to = Math.min(end, until, midnight + cut * MILLISECONDS_PER_MINUTE);
    visit(day, minute, to - from);
    from = to;
  }
}

/** The mean over each step of something that changes only at midnight, and at the minutes of `cuts`. */
export function meanOverSteps(
  timeline: Timeline,
  valueOn: (day: Day, minute: number) => number,
  cuts: readonly number[] = [],
): Float64Array {
  const { edges, count, days, dates } = timeline;
  const means = new Float64Array(count);
  const isWithinOnePiece = cuts.length === 0 && (count === dates.length || isUnderADay(timeline.step));
  for (let step = 0; step < count; step++) {
    if (isWithinOnePiece) {
      means[step] = valueOn(edges[step], 0);
      continue;
    }
    // Summing differences from the first piece keeps a steady value exact.
    let [first, difference] = [undefined as number | undefined, 0];
    forEachPiece(timeline, step, cuts, (day, minute, milliseconds) => {
      const value = valueOn(day, minute);
      if (first === undefined) first = value;
      else difference += (value - first) * (milliseconds / MILLISECONDS_PER_DAY);
    });
    means[step] = (first ?? NaN) + difference / days[step];
  }
  return means;
}

export function stepAt({ instants }: Pick<Timeline, 'instants'>, instant: Instant): number | undefined {
  const next = instants.findIndex((edge) => edge > instant);
  return next > 0 ? next - 1 : undefined;
}

/** Of steps under a day, the day's first. */
export function stepContaining({ edges }: Pick<Timeline, 'edges'>, day: Day): number | undefined {
  const next = edges.findIndex((edge) => edge > day);
  return next > 0 ? edges.indexOf(edges[next - 1]) : undefined;
}

/** When a step begins: its date, and its time where steps are under a day. */
export function describeStart({ step, timeZone, instants, edges }: Timeline, index: number): string {
  return isUnderADay(step) ? describeInstant(instants[index], timeZone) : isoDate(edges[index]);
}

/** The same, after "on" or "at". */
export function onOrAt(timeline: Timeline, index: number): string {
  return `${isUnderADay(timeline.step) ? 'at' : 'on'} ${describeStart(timeline, index)}`;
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
  const keys = timeline.dates.map((date) => keyOf(date));
  const spans: { key: number; firstStep: number; lengths: number[] }[] = [];
  for (let step = 0; step < timeline.count; step++) {
    forEachPiece(timeline, step, [], (day, _, milliseconds) => {
      const key = keys[day - timeline.first];
      if (spans.at(-1)?.key !== key) spans.push({ key, firstStep: step, lengths: [] });
      const { lengths, firstStep } = spans[spans.length - 1];
      lengths[step - firstStep] = (lengths[step - firstStep] ?? 0) + milliseconds;
    });
  }
  return spans.map(({ key, firstStep, lengths }) => ({
    key,
    firstStep,
    daysByStep: Float64Array.from(lengths, (length) => length / MILLISECONDS_PER_DAY),
    days: sum(lengths) / MILLISECONDS_PER_DAY,
  }));
}

/** The same run at a daily step, for what is defined on days. */
export function dailyTimeline({ instants, count, timeZone }: Timeline): Timeline {
  return timelineBetween(instants[0], instants[count], DAILY, timeZone);
}

/** One for each of the run's dates. */
export function daySpans(timeline: Timeline): Span[] {
  return spansOf(timeline, ({ year, month, day }) => dayOf(year, month, day));
}

/** How much of a day the run holds: all, but where it starts or ends within one. */
export function shareOfDay({ instants, count, timeZone }: Timeline, day: Day): number {
  const { startOfDay } = calendarIn(timeZone);
  const [from, to] = [startOfDay(day), startOfDay(day + 1)];
  return (Math.min(to, instants[count]) - Math.max(from, instants[0])) / (to - from);
}

export function monthSpans(timeline: Timeline): Span[] {
  return spansOf(timeline, ({ year, month }) => 12 * year + month - 1);
}

/** Years that begin in `firstMonth`. A water year is named by the calendar year in which it ends. */
export function yearSpans(timeline: Timeline, firstMonth: number): Span[] {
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
  const { dayAt } = calendarIn(timeline.timeZone);
  const cut = [timeline.instants[0] - 1, timeline.instants[timeline.count]]
    .map(dayAt)
    .map((day) => keyOf(civilDate(day)));
  return spansOf(timeline, (date) => keyOf(date) ?? -Infinity).filter(
    ({ key }) => key > -Infinity && !cut.includes(key),
  );
}

/** Σ value × days. */
export function integrateSpan({ firstStep, daysByStep }: Span, values: Float64Array): number {
  let total = 0;
  for (let offset = 0, { length } = daysByStep; offset < length; offset++)
    total += daysByStep[offset] * values[firstStep + offset];
  return total;
}

export function integrate({ days }: Timeline, values: Float64Array): number {
  return integrateSpan({ key: 0, firstStep: 0, daysByStep: days, days: 0 }, values);
}

export function meanOverRun(timeline: Timeline, values: Float64Array): number {
  return integrate(timeline, values) / timeline.length;
}

export const DAYS_PER_YEAR = 365.2425;

export function isWholeYears(timeline: Timeline): boolean {
  const { dates, first, last } = timeline;
  const after = civilDate(last + 1);
  const hasWholeDays = shareOfDay(timeline, first) === 1 && shareOfDay(timeline, last) === 1;
  return hasWholeDays && dates[0].month === after.month && dates[0].day === after.day;
}

/** The days of the run that pass a test, with those at its ends in part. */
export function countDays(timeline: Timeline, test: (date: CivilDate) => boolean): number {
  return sum(timeline.dates.map((date, offset) => (test(date) ? shareOfDay(timeline, timeline.first + offset) : 0)));
}

/** How many times the run holds a yearly season, parts included: exact for whole years, whatever leap days they hold. */
export function seasonsIn(timeline: Timeline, inSeason: (date: CivilDate) => boolean): number {
  const { dates, last } = timeline;
  if (isWholeYears(timeline)) return civilDate(last + 1).year - dates[0].year;
  const leapYear = createTimeline(dayOf(2000, 1, 1), dayOf(2000, 12, 31), { unit: 'month' }).dates.filter(inSeason);
  const lengths = leapYear.map(({ month, day }) => (month === 2 && day === 29 ? DAYS_PER_YEAR - 365 : 1));
  return countDays(timeline, inSeason) / sum(lengths);
}

export function lengthInYears(timeline: Timeline): number {
  return seasonsIn(timeline, () => true);
}
