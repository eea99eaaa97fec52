/** Sums, lags and moving means of series, worked out at the series' own resolution. */
import {
  aggregationOfSeries,
  createSampler,
  dailyValues,
  firstTick,
  inDays,
  instantOfTick,
  isTimed,
  minutesInStep,
  tickAt,
  type Aggregation,
  type AnySeries,
  type Sampler,
  type Series,
  type Tick,
} from '../../base/series.ts';
import {
  calendarIn,
  civilDate,
  dayOf,
  isUnderADay,
  MILLISECONDS_PER_DAY,
  MILLISECONDS_PER_MINUTE,
  MINUTES_PER_DAY,
  startOfMonth,
  type Day,
  type Instant,
  type Step,
  type TimeZone,
} from '../../base/time.ts';

export type Unit = 'minute' | 'day' | 'month';

export interface Duration {
  readonly count: number;
  readonly unit: Unit;
}

/** To the minute, and in days where they are whole. */
export function durationInHours(hours: number): Duration {
  const minutes = Math.max(Math.round(60 * hours), 1);
  const days = minutes / MINUTES_PER_DAY;
  return Number.isInteger(days) ? { count: days, unit: 'day' } : { count: minutes, unit: 'minute' };
}

/** The ticks of a stored series that a run has read. */
export interface SeriesRead {
  readonly series: AnySeries;
  readonly first: Tick;
  readonly last: Tick;
  /** Whether a lag or a moving mean wanted values from before its record. */
  readonly reachesBack?: boolean;
  /** Whether only the single issues of an archive were read, and not its values by date. */
  readonly isByIssue?: boolean;
}

export type Resolved =
  | { readonly kind: 'stored'; readonly series: AnySeries }
  | { readonly kind: 'sum'; readonly terms: readonly Resolved[] }
  | { readonly kind: 'mean' | 'lag'; readonly of: Resolved; readonly count: number; readonly unit: Unit };

export interface Reading {
  readonly member: number;
  readonly timeZone: TimeZone;
  /** It is told of the time that lacks a value, and that holds the gap. */
  onMissing?(series: AnySeries, from: Instant, to: Instant): void;
  onRead?(read: SeriesRead): void;
}

export function storedIn(expression: Resolved): AnySeries[] {
  if (expression.kind === 'stored') return [expression.series];
  return expression.kind === 'sum' ? expression.terms.flatMap(storedIn) : storedIn(expression.of);
}

export function unitsIn(expression: Resolved): Unit[] {
  if (expression.kind === 'stored') return [];
  return expression.kind === 'sum' ? expression.terms.flatMap(unitsIn) : [expression.unit, ...unitsIn(expression.of)];
}

function earlier(day: Day, count: number, unit: Unit): Day {
  if (unit === 'day') return day - count;
  const date = civilDate(day);
  return Math.min(dayOf(date.year, date.month - count, date.day), startOfMonth(day, 1 - count) - 1);
}

const ownValues = (series: Series, { member }: Reading): Float64Array =>
  dailyValues(series, member % series.members.length);

/** The first day with a value. A window reaches back no further, and a lag repeats that value. */
function recordStart(expression: Resolved, reading: Reading): Day {
  const starts = storedIn(expression).map((stored) => {
    const series = inDays(stored, reading.timeZone);
    return series.start + Math.max(0, ownValues(series, reading).findIndex(Number.isFinite));
  });
  return Math.max(...starts);
}

/** The ticks of those days. */
function readOfDays(series: AnySeries, first: Day, last: Day, timeZone: TimeZone): SeriesRead {
  const { startOfDay } = calendarIn(timeZone);
  return isTimed(series)
    ? { series, first: startOfDay(first), last: startOfDay(last + 1) - 1 }
    : { series, first, last };
}

/** A value for each day from `first` to `last`. Durations must be whole days or months. */
export function readDays(expression: Resolved, first: Day, last: Day, reading: Reading): Float64Array {
  const { timeZone } = reading;
  const result = new Float64Array(last - first + 1);
  if (expression.kind === 'stored') {
    const series = inDays(expression.series, timeZone);
    const [from, to] = [first - series.start, last + 1 - series.start];
    result.fill(NaN);
    if (to > 0) result.set(ownValues(series, reading).subarray(Math.max(from, 0), to), Math.max(-from, 0));
    if (result.includes(NaN)) {
      const [day, { startOfDay }] = [first + result.findIndex(Number.isNaN), calendarIn(timeZone)];
      reading.onMissing?.(expression.series, startOfDay(day), startOfDay(day + 1));
    }
    reading.onRead?.(readOfDays(expression.series, first, last, timeZone));
    return result;
  }
  if (expression.kind === 'sum') {
    for (const term of expression.terms) {
      readDays(term, first, last, reading).forEach((value, offset) => (result[offset] += value));
    }
    return result;
  }
  const { of, count, unit, kind } = expression;
  const start = Math.min(first, recordStart(of, reading));
  const windowStart = (day: Day): Day => (unit === 'day' ? day - count + 1 : startOfMonth(day, 1 - count));
  const wanted = (day: Day): Day => (kind === 'lag' ? earlier(day, count, unit) : windowStart(day));
  const reach = (day: Day): Day => Math.max(start, wanted(day));
  const from = reach(first);
  if (wanted(first) < start) {
    const tooShort = storedIn(of).filter((series) => recordStart({ kind: 'stored', series }, reading) > wanted(first));
    for (const series of tooShort) reading.onRead?.({ ...readOfDays(series, from, from, timeZone), reachesBack: true });
  }
  const values = readDays(of, from, kind === 'lag' ? reach(last) : last, reading);
  for (let day = first; day <= last; day++) {
    const back = reach(day) - from;
    // A window of months ends with the month, so that every day of a monthly step has the same mean.
    const end = kind === 'lag' ? back : (unit === 'day' ? day : Math.min(last, startOfMonth(day, 1) - 1)) - from;
    let total = 0;
    for (let offset = back; offset <= end; offset++) total += values[offset];
    result[day - first] = total / (end - back + 1);
  }
  return result;
}

/** The first instant at which every series has a value. */
function firstInstant(expression: Resolved, { member, timeZone }: Reading): Instant {
  const starts = storedIn(expression).map((series) => {
    const index = Math.max(0, series.members[member % series.members.length].findIndex(Number.isFinite));
    return instantOfTick(series, firstTick(series, index), timeZone);
  });
  return Math.max(...starts);
}

/** What is asked of an expression: the time from `start` to `end`, in steps, each as its mean or its last value. */
interface Asked {
  readonly start: Instant;
  readonly end: Instant;
  readonly step: Step;
  readonly wanted: Exclude<Aggregation, 'total'>;
}

function isByDay(expression: Resolved): boolean {
  return !storedIn(expression).some(isTimed) && !unitsIn(expression).includes('minute');
}

/** What holds nothing finer than days keeps its daily meaning: it is worked out by the day, and then put on the axis. */
function sampleByDay(expression: Resolved, { start, end, wanted }: Asked, reading: Reading): Sampler {
  const { dayAt } = calendarIn(reading.timeZone);
  const first = dayAt(start);
  const own = readDays(expression, first, dayAt(end - 1), reading);
  // A level sets out from that of the day before, where there is one.
  const [before] = readDays(expression, first - 1, first - 1, { member: reading.member, timeZone: reading.timeZone });
  const values = new Float64Array(own.length + 1).fill(Number.isNaN(before) ? own[0] : before);
  values.set(own, 1);
  const quantity = wanted === 'last' ? 'level' : 'number';
  const daily: Series = {
    name: '',
    quantity,
    step: 'day',
    start: first - 1,
    members: [values],
    source: '',
    synthetic: false,
  };
  return createSampler(daily, 0, reading.timeZone, wanted);
}

function sampleStored(series: AnySeries, { start, end, wanted }: Asked, reading: Reading): Sampler {
  const { member, timeZone } = reading;
  const sample = createSampler(
    series,
    member % series.members.length,
    timeZone,
    aggregationOfSeries(series) === 'total' ? 'mean' : wanted,
  );
  reading.onRead?.({ series, first: start, last: end - 1 });
  return (from, to) => {
    const value = sample(from, to);
    if (Number.isNaN(value)) reading.onMissing?.(series, from, to);
    return value;
  };
}

/** The mean of what `sample` gives for each part of a time, counted back from its end. */
function meanOfParts(sample: Sampler, from: Instant, to: Instant, length: number): number {
  if (to - from <= length) return sample(from, to);
  let total = 0;
  for (let end = to; end > from; end -= length) {
    const start = Math.max(from, end - length);
    total += sample(start, end) * (end - start);
  }
  return total / (to - from);
}

/** An irregular series counts as an hourly one. */
function resolutionInMilliseconds(series: AnySeries): number {
  return isTimed(series) ? (minutesInStep(series.step) || 60) * MILLISECONDS_PER_MINUTE : MILLISECONDS_PER_DAY;
}

/** At any resolution. A duration is then one of true time, and a month is 30 days. */
export function sampleExpression(expression: Resolved, asked: Asked, reading: Reading): Sampler {
  if (isByDay(expression)) return sampleByDay(expression, asked, reading);
  if (expression.kind === 'stored') return sampleStored(expression.series, asked, reading);
  if (expression.kind === 'sum') {
    const terms = expression.terms.map((term) => sampleExpression(term, asked, reading));
    return (from, to) => terms.reduce((total, term) => total + term(from, to), 0);
  }
  const { of, count, unit, kind } = expression;
  const duration =
    count * (unit === 'minute' ? MILLISECONDS_PER_MINUTE : (unit === 'day' ? 1 : 30) * MILLISECONDS_PER_DAY);
  const stepLength = isUnderADay(asked.step) ? asked.step.minutes * MILLISECONDS_PER_MINUTE : MILLISECONDS_PER_DAY;
  // A window moves on as often as its series has a value, so that a long step has the mean of the short ones.
  const grain = Math.min(stepLength, duration, ...storedIn(of).map(resolutionInMilliseconds));
  const opening = Math.min(asked.start, firstInstant(of, reading));
  const reach = asked.start - duration + (kind === 'mean' ? Math.min(grain, asked.end - asked.start) : 0);
  if (reach < opening) {
    for (const series of storedIn(of).filter(
      (each) => firstInstant({ kind: 'stored', series: each }, reading) > reach,
    )) {
      const first = tickAt(series, opening, reading.timeZone);
      reading.onRead?.({ series, first, last: first, reachesBack: true });
    }
  }
  const start = Math.max(opening, asked.start - duration);
  const end = kind === 'mean' ? asked.end : Math.max(asked.end - duration, opening + 1);
  const inner = sampleExpression(of, { ...asked, start, end }, reading);

  if (kind === 'lag') {
    return (from, to) => {
      const [early, late] = [from - duration, to - duration];
      if (early >= opening) return inner(early, late);
      const repeated = inner(opening, opening + 1);
      if (late <= opening) return repeated;
      const rest = inner(opening, late);
      return asked.wanted === 'last' ? rest : repeated + ((rest - repeated) * (late - opening)) / (to - from);
    };
  }
  const isLast = asked.wanted === 'last';
  const window: Sampler = (_, to) =>
    meanOfParts(inner, Math.max(opening, to - duration), to, isLast ? grain : Infinity);
  return isLast ? window : (from, to) => meanOfParts(window, from, to, grain);
}
