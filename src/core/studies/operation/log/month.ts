/** A month's water, energy and limits, in stored units. A total is of the days that have a value, which are counted. */
import { range, sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { findRuns } from '../../../base/series.ts';
import {
  calendarIn,
  createTimeline,
  DAILY,
  isoDate,
  isUnderADay,
  startOfMonth,
  toDay,
  type Timeline,
} from '../../../base/time.ts';
import { DAY_VOLUME, type Quantity } from '../../../base/units.ts';
import { dispatchSettings, ofKind, type Contents, type Model } from '../../../engine/model.ts';
import { createBasin } from '../basin.ts';
import { HOURS_PER_DAY } from '../costs.ts';
import { judgeLimits, type JudgedLimit, type Judgement, type MonthOfOperation } from './compliance.ts';
import type { LogEntry } from './entry.ts';
import { reservoirCourses, type Known, type ReservoirCourse } from './month-course.ts';
import type { OrderedSpan } from './orders.ts';
import { createRecordReader } from './record.ts';
import { replayMonth } from './replay.ts';

/** ISO dates, both included. */
export type Dates = readonly { readonly first: string; readonly last: string }[];

interface Total {
  /** NaN where no day has a value. */
  readonly total: number;
  readonly days: number;
}

export interface MonthlyAccount {
  /** "2017-02" */
  readonly month: string;
  readonly days: number;
  readonly daysWithoutEntry: Dates;
  readonly reservoirs: readonly {
    readonly name: string;
    /** At the start of each step, which begins on its date, and at the end of the month. */
    readonly levels: readonly { readonly date: string; readonly level: number }[];
    readonly storageGain: number;
    /** Outflow plus gain, so net of losses. NaN unless the outflow of every day is known. */
    readonly netInflow: number;
    readonly flowKind: ReservoirCourse['flowKind'];
    readonly outflow: Total;
    readonly ordered: Total;
    readonly orderedEnergy: Total;
  }[];
  readonly plants: readonly { readonly name: string; readonly energy: Total; readonly daysEstimated: number }[];
  readonly limits: readonly {
    readonly name: string;
    readonly verdict: Judgement['outcome'] | 'kept on the days judged';
    readonly daysJudged: number;
    readonly daysEstimated: number;
    readonly daysMissed: number;
    readonly missed: Dates;
    readonly notJudged: Dates;
    readonly worst?: number;
    readonly quantity: Quantity;
  }[];
  /** Each reading that was not measured on some day. */
  readonly gaps: readonly { readonly reading: string; readonly how: Known['origin']; readonly dates: Dates }[];
  readonly warnings: readonly string[];
}

const GWH_IN_MW_DAY = HOURS_PER_DAY / 1000;

/** By day, unless the project goes by months. */
export function monthTimeline({ step, timeZone }: Model, month: string): Timeline {
  const first = toDay(`${month}-01`);
  const isMonthly = !isUnderADay(step) && step.unit === 'month';
  return createTimeline(first, startOfMonth(first, 1) - 1, isMonthly ? step : DAILY, timeZone);
}

const countDays = ({ edges }: Timeline, isSuch: readonly boolean[]): number =>
  sum(isSuch.map((is, step) => (is ? edges[step + 1] - edges[step] : 0)));

function datesWhere({ edges }: Pick<Timeline, 'edges'>, isSuch: readonly boolean[]): Dates {
  const runs = findRuns(Float64Array.from(isSuch, Number), (value) => value > 0);
  return runs.map(([from, to]) => ({ first: isoDate(edges[from]), last: isoDate(edges[to + 1] - 1) }));
}

function integrate(timeline: Timeline, rates: readonly number[], forEachDay: number): Total {
  const days = countDays(timeline, rates.map(Number.isFinite));
  return {
    total: days > 0 ? forEachDay * sum(rates.map((rate, step) => (rate || 0) * timeline.days[step])) : NaN,
    days,
  };
}

function reservoirAccount(timeline: Timeline, course: ReservoirCourse): MonthlyAccount['reservoirs'][number] {
  const { store, levels, flowKind } = course;
  const [start, end] = [levels[0], levels[timeline.count]].map(({ value }) =>
    Number.isNaN(value) ? NaN : store.geometry.storageAt(value),
  );
  const outflow = integrate(
    timeline,
    course.flows.map(({ value }) => value),
    DAY_VOLUME,
  );
  return {
    name: store.name,
    levels: levels.map(({ value }, edge) => ({ date: isoDate(timeline.edges[edge]), level: value })),
    storageGain: end - start,
    netInflow: outflow.days === timeline.dates.length ? outflow.total + end - start : NaN,
    flowKind,
    outflow,
    ordered: integrate(timeline, course.orderedFlows, DAY_VOLUME),
    orderedEnergy: integrate(timeline, course.orderedPowers, GWH_IN_MW_DAY),
  };
}

function plantAccounts({ basin, timeline, record, replayed }: MonthOfOperation): MonthlyAccount['plants'] {
  return ofKind(basin.model.elements, 'plant').map(({ name }, index) => {
    const recorded = record.variable(name, 'power');
    const powers = replayed.map(({ readings, isComplete }, step) => {
      const simulated = readings && isComplete ? readings.plants[index].power[0] : NaN;
      return recorded && !Number.isNaN(recorded.values[step]) ? recorded.values[step] : simulated;
    });
    const isEstimated = powers.map((power, step) => !Number.isNaN(power) && !recorded?.isMeasured[step]);
    return {
      name,
      energy: integrate(timeline, powers, GWH_IN_MW_DAY),
      daysEstimated: countDays(timeline, isEstimated),
    };
  });
}

function limitAccount(timeline: Timeline, { name, quantity, steps }: JudgedLimit): MonthlyAccount['limits'][number] {
  const [kept, missed, notJudged] = ['kept', 'missed', 'not judged'].map((each) =>
    steps.map(({ outcome }) => outcome === each),
  );
  const [daysKept, daysMissed, daysNotJudged] = [kept, missed, notJudged].map((each) => countDays(timeline, each));
  const ifNoneMissed =
    daysNotJudged > 0
      ? daysKept > 0
        ? 'kept on the days judged'
        : 'not judged'
      : daysKept > 0
        ? 'kept'
        : 'not in force';
  return {
    name,
    verdict: daysMissed > 0 ? 'missed' : ifNoneMissed,
    daysJudged: daysKept + daysMissed,
    daysEstimated: countDays(
      timeline,
      steps.map(({ isMeasured }) => isMeasured === false),
    ),
    daysMissed,
    missed: datesWhere(timeline, missed),
    notJudged: datesWhere(timeline, notJudged),
    worst: daysMissed > 0 ? Math.max(...steps.map(({ excess = 0 }) => excess)) : undefined,
    quantity,
  };
}

function listGaps({ basin, timeline, record, courses }: MonthOfOperation): MonthlyAccount['gaps'] {
  const readings = [
    ...courses.flatMap(({ store: { name }, levels, flows, flowKind }) => [
      { reading: `Level of ${name} at the end of the day`, origins: levels.slice(1).map(({ origin }) => origin) },
      {
        reading: `${flowKind === 'outflow' ? 'Outflow' : 'Release'} of ${name}`,
        origins: flows.map(({ origin }) => origin),
      },
    ]),
    ...basin.flows.map(({ name }) => {
      const { values, isMeasured = [] } = record.series(name) ?? {};
      const origin = (step: number): Known['origin'] =>
        isMeasured[step] ? 'measured' : Number.isFinite(values?.[step]) ? 'bridged' : 'missing';
      return { reading: name, origins: range(timeline.count).map(origin) };
    }),
  ];
  return readings.flatMap(({ reading, origins }) =>
    (['missing', 'bridged', 'ordered'] as const).flatMap((how) => {
      const dates = datesWhere(
        timeline,
        origins.map((origin) => origin === how),
      );
      return dates.length > 0 ? { reading, how, dates } : [];
    }),
  );
}

/** `entries` and `orders` are those in force, up to the first moment after the month. */
export function accountForMonth(
  contents: Contents,
  month: string,
  entries: readonly LogEntry[],
  orders: readonly OrderedSpan[],
): MonthlyAccount {
  const { model, series } = contents;
  const timeline = monthTimeline(model, month);
  // What the optimiser is told to ignore is a limit all the same.
  const basin = createBasin({ ...model, step: timeline.step }, series, {
    ...dispatchSettings(model),
    ignoreRules: false,
  });
  const courses = reservoirCourses(contents, basin.stores, timeline, entries, orders);
  const entryDays = new Set(entries.map(({ time }) => calendarIn(model.timeZone).dayAt(time)));
  const hasEntry = range(timeline.count).map((step) =>
    [...entryDays].some((day) => timeline.edges[step] <= day && day < timeline.edges[step + 1]),
  );
  const isKnown = ({ origin }: Known): boolean => origin !== 'missing';
  if (!hasEntry.includes(true) && !courses.some(({ levels, flows }) => [...levels.slice(1), ...flows].some(isKnown)))
    throw new InputError(`Neither the log nor the record of levels and releases has anything of ${month}.`);
  const replayed = replayMonth(basin, courses, timeline);
  const operation = { basin, timeline, courses, replayed, record: createRecordReader(contents, timeline) };
  const problem = replayed.find((step) => step.problem !== undefined)?.problem;
  return {
    month,
    days: timeline.dates.length,
    daysWithoutEntry: datesWhere(
      timeline,
      hasEntry.map((has) => !has),
    ),
    reservoirs: courses.map((course) => reservoirAccount(timeline, course)),
    plants: plantAccounts(operation),
    limits: judgeLimits(operation).map((limit) => limitAccount(timeline, limit)),
    gaps: listGaps(operation),
    warnings: [
      ...(problem === undefined ? [] : [`Some days are not judged, since the model cannot run on them. ${problem}`]),
      ...(isUnderADay(model.step)
        ? ['Limits are judged on daily means, and on the level at the end of each day. A shorter breach may not show.']
        : []),
    ],
  };
}
