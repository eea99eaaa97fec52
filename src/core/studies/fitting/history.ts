/** A record of operation on one timeline, split into its training and test periods. */
import { mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { firstDayOfStep, lastDay, missingRuns, stepIndex, type Filled, type Series } from '../../base/series.ts';
import { civilDate, isoDate, toDay, type Timeline } from '../../base/time.ts';
import { DAY_VOLUME, plural, QUANTITIES, type Quantity } from '../../base/units.ts';
import { present, varies } from '../../numerics/statistics.ts';
import { recordTimeline } from '../flows.ts';
import type { OperationRecord } from './record.ts';
import type { FitSettings } from './request.ts';
import type { FitPeriod } from './result.ts';

/** The first step, and the one after the last. */
type Steps = readonly [from: number, to: number];

/** By step. NaN marks a gap, and a series that was not recorded is all gaps. */
export interface Columns extends Record<'inflow' | 'evaporation' | 'release' | 'level' | 'power', Float64Array> {
  readonly days: Float64Array;
  /** From 0 for January. */
  readonly months: Float64Array;
  readonly startStorage: Float64Array;
  readonly storage: Float64Array;
}

export interface History {
  readonly timeline: Timeline;
  readonly columns: Columns;
  readonly periods: Record<FitPeriod, Steps>;
  /** All that the estimates and the fit may see. */
  readonly training: Columns;
}

const FEWEST_TRAINING_DAYS = 180;
const FEWEST_TRAINING_STEPS = 12;
/** A gap of up to so many days takes the last value. */
const SHORT_GAP = 3;

const EXPECTED: Record<Exclude<keyof OperationRecord, 'name' | 'units'>, Quantity> = {
  inflow: 'flow',
  release: 'flow',
  storage: 'volume',
  level: 'level',
  power: 'power',
  evaporation: 'flow',
};

export function recordedSeries({ inflow, release, storage, level, power, evaporation }: OperationRecord): Series[] {
  return [inflow, release, storage, level, power, evaporation].filter((series) => series !== undefined);
}

function refuseUnsuitable(record: OperationRecord): void {
  for (const [role, quantity] of Object.entries(EXPECTED) as [keyof typeof EXPECTED, Quantity][]) {
    const series = record[role];
    if (!series) continue;
    const name = `The ${role}, “${series.name}”,`;
    if (series.quantity !== quantity)
      throw new InputError(`${name} is not in a unit such as ${QUANTITIES[quantity].si.symbol}.`);
    if (series.members.length > 1) throw new InputError(`${name} is an ensemble, and no record.`);
    if (series.step !== record.storage.step)
      throw new InputError(
        `${name} has a value for each ${series.step}, and the storage for each ${record.storage.step}.`,
      );
  }
  const names = recordedSeries(record).map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) throw new InputError(`“${twice}” is named for two different things.`);
}

function sliceColumns(columns: Columns, [from, to]: Steps): Columns {
  const entries = Object.entries(columns) as [keyof Columns, Float64Array][];
  return Object.fromEntries(entries.map(([key, values]) => [key, values.slice(from, to)])) as Record<
    keyof Columns,
    Float64Array
  >;
}

function readColumns(record: OperationRecord, timeline: Timeline): Columns {
  const { days, edges } = timeline;
  function read(series: Series | undefined, stepsLater = 0): Float64Array {
    const offset = series ? stepIndex(series, timeline.first) + stepsLater : 0;
    return days.map((_, step) => series?.members[0][offset + step] ?? NaN);
  }
  return {
    days,
    months: days.map((_, step) => civilDate(edges[step]).month - 1),
    inflow: read(record.inflow),
    evaporation: read(record.evaporation),
    release: read(record.release),
    startStorage: read(record.storage, -1),
    storage: read(record.storage),
    level: read(record.level),
    power: read(record.power),
  };
}

/** From the first step that has all that a run starts from, to the last that has an inflow and a release. */
function commonTimeline(record: OperationRecord, from: string | undefined): Timeline {
  const { inflow, storage } = record;
  const all = recordTimeline(storage.step, inflow.start, lastDay(inflow));
  const columns = readColumns(record, all);
  const hasFlows = (step: number): boolean => !Number.isNaN(columns.inflow[step] + columns.release[step]);
  const steps = range(all.count).filter((step) => from === undefined || all.edges[step] >= toDay(from));
  const first = steps.find((step) => hasFlows(step) && !Number.isNaN(columns.startStorage[step]));
  if (first === undefined) {
    const since = from === undefined ? '' : ` from ${from} on`;
    throw new InputError(`No ${storage.step}${since} has an inflow, a release and a storage to start from.`);
  }
  return recordTimeline(storage.step, all.edges[first], all.edges[(steps.findLast(hasFlows) ?? first) + 1] - 1);
}

function refuseTooLittle(training: Columns, record: OperationRecord, dates: string): void {
  const days = training.days.reduce((total, each) => total + each, 0);
  if (days < FEWEST_TRAINING_DAYS || training.days.length < FEWEST_TRAINING_STEPS) {
    throw new InputError(
      `The training period, ${dates}, is too short. A fit needs half a year of days, or twelve months.`,
    );
  }
  for (const role of ['inflow', 'release', 'storage'] as const) {
    const values = present(training[role]);
    const name = `“${record[role].name}”`;
    const least = role === 'inflow' ? training.days.length / 2 : FEWEST_TRAINING_STEPS;
    if (values.length < least) {
      throw new InputError(
        `${name} has only ${plural(values.length, 'value')} in the training period, ${dates}. Choose other dates, or fill its gaps.`,
      );
    }
    if (role !== 'inflow' && !varies(values))
      throw new InputError(`${name} never changes in the training period, ${dates}, so there is nothing to fit.`);
  }
}

export function splitRecord(record: OperationRecord, { from, testFrom }: FitSettings): History {
  refuseUnsuitable(record);
  const timeline = commonTimeline(record, from);
  const { count, edges, first, last } = timeline;
  const columns = readColumns(record, timeline);
  const split = testFrom === undefined ? Math.round((2 * count) / 3) : edges.findIndex((day) => day >= toDay(testFrom));
  const testStart = columns.startStorage.findIndex((storage, step) => step >= split && !Number.isNaN(storage));
  if (testFrom !== undefined && (split <= 0 || split >= count)) {
    throw new InputError(
      `The test cannot begin on ${testFrom}: the record runs from ${isoDate(first)} to ${isoDate(last)}.`,
    );
  }
  const training = sliceColumns(columns, [0, split]);
  refuseTooLittle(training, record, `${isoDate(first)} to ${isoDate(edges[split] - 1)}`);
  if (testStart < 0)
    throw new InputError(`“${record.storage.name}” has no value in the test period, from ${isoDate(edges[split])}.`);
  return {
    timeline,
    columns,
    training,
    periods: { training: [0, split], test: [testStart, count], whole: [0, count] },
  };
}

/** A month with no value takes the mean of all. */
export function monthlyMeans(values: Float64Array, months: Float64Array): number[] {
  return range(12).map((month) => {
    const own = present(values.filter((_, step) => months[step] === month));
    return mean(own.length > 0 ? own : present(values));
  });
}

/** The inflow that would close each step's balance. Evaporation that is not recorded is within it. */
export function balancingInflow({ storage, startStorage, release, evaporation, days }: Columns): Float64Array {
  return days.map(
    (length, step) =>
      (storage[step] - startStorage[step]) / (length * DAY_VOLUME) + release[step] + (evaporation[step] || 0),
  );
}

/**
 * A series that drives the run, with its gaps filled and marked. No filled value comes from a later step, so the
 * test period adds nothing to the training period.
 */
export function fillDriver(
  { timeline, columns, training }: History,
  series: Series,
  role: 'inflow' | 'evaporation',
  fromBalance?: Float64Array,
): { series: Series; warnings: string[] } {
  const values = columns[role].slice();
  const grid = { step: series.step, start: timeline.first };
  const seasonal = monthlyMeans(training[role], training.months);
  const filled: Filled[] = [];
  const counts = new Map<string, number>();
  function fill(from: number, to: number, method: string, valueAt: (step: number) => number): void {
    for (let step = from; step <= to; step++) values[step] = valueAt(step);
    filled.push({ first: firstDayOfStep(grid, from), last: firstDayOfStep(grid, to + 1) - 1, method });
    counts.set(method, (counts.get(method) ?? 0) + to + 1 - from);
  }
  if (fromBalance) {
    const closable = values.map((value, step) => (Number.isNaN(value) && !Number.isNaN(fromBalance[step]) ? NaN : 0));
    for (const [from, to] of missingRuns(closable))
      fill(from, to, 'from the water balance', (step) => fromBalance[step]);
  }
  for (const [from, to] of missingRuns(values)) {
    const isShort = from > 0 && timeline.edges[to + 1] - timeline.edges[from] <= SHORT_GAP;
    if (isShort) fill(from, to, 'with the last value', () => values[from - 1]);
    else fill(from, to, 'with the month’s mean', (step) => seasonal[columns.months[step]]);
  }
  const ways = [...counts].map(([method, count]) => `${plural(count, series.step)} ${method}`);
  // What lies outside the timeline stays as it was recorded.
  const start = Math.min(series.start, timeline.first);
  const whole = recordTimeline(series.step, start, Math.max(lastDay(series), timeline.last)).days.fill(NaN);
  whole.set(series.members[0], stepIndex({ ...grid, start }, series.start));
  whole.set(values, stepIndex({ ...grid, start }, timeline.first));
  const marks = [...(series.filled ?? []), ...filled].toSorted((a, b) => a.first - b.first);
  return filled.length === 0
    ? { series, warnings: [] }
    : {
        series: { ...series, start, members: [whole], filled: marks },
        warnings: [`Gaps in “${series.name}” were filled so that the rules can run: ${ways.join(', ')}.`],
      };
}
