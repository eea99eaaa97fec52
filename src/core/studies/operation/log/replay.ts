/** Each step of a month in the simulator, from its known levels and under its known releases. */
import { range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import type { Series } from '../../../base/series.ts';
import { isoDate, timelineBetween, type Timeline } from '../../../base/time.ts';
import { ruleSchema } from '../../../engine/model.ts';
import { dailyBetween } from '../../../inflows/catchments.ts';
import type { Basin } from '../basin.ts';
import { dailySeries } from '../outlook-series.ts';
import type { Readings } from '../readings.ts';
import { underRules } from '../simulate.ts';
import type { ReservoirCourse } from './month-course.ts';

export interface ReplayedStep {
  readonly timeline: Timeline;
  /** Absent where the model cannot run, for the `problem`. */
  readonly readings?: Readings;
  readonly problem?: string;
  /** Every level, release and inflow was known. If not, only the limits that hang on the date alone mean anything. */
  readonly isComplete: boolean;
}

/** As far as a lag, or a rule that looks ahead, may read. */
const DAYS_AROUND = 1100;

/** No user can type a NUL, so this cannot clash with their names. */
const flowName = (index: number): string => `\0replayed ${index}`;

function withZeroInGaps(series: Series, { first, last }: Timeline): Series {
  const values = dailyBetween(series, first - DAYS_AROUND, last + DAYS_AROUND).map((value) => value || 0);
  return dailySeries(series.name, series.quantity, first - DAYS_AROUND, [values]);
}

function replayStep(basin: Basin, courses: readonly ReservoirCourse[], month: Timeline, step: number): ReplayedStep {
  const timeline = timelineBetween(month.instants[step], month.instants[step + 1], month.step, month.timeZone);
  const [first, last] = [timeline.first, timeline.last].map(isoDate);
  const overrides = courses.map(({ store, flowKind }, index) =>
    ruleSchema.parse({
      kind: 'override',
      id: `log-replay-${index}`,
      name: 'Record',
      reservoir: store.name,
      limit: 'exactly',
      first,
      last,
      flow: { kind: 'series', name: flowName(index) },
      replays: flowKind,
    }),
  );
  const released = courses.map(({ flows }, index) =>
    dailySeries(flowName(index), 'flow', timeline.first, [
      new Float64Array(timeline.dates.length).fill(flows[step].value || 0),
    ]),
  );
  const run = (series: readonly Series[]): Readings =>
    underRules(
      { ...basin, model: { ...basin.model, rules: [...overrides, ...basin.model.rules] } },
      {
        timeline,
        storages: courses.map(({ store, levels }) =>
          levels[step].origin === 'missing' ? store.full : store.geometry.storageAt(levels[step].value),
        ),
        releases: courses
          .map(({ flows, flowBefore }) => (step > 0 ? flows[step - 1].value : flowBefore))
          .map((flow) => (Number.isNaN(flow) ? undefined : flow)),
        series: [...released, ...series],
      },
    )[0];
  const hasInflows = basin.flows.every((each) =>
    dailyBetween(each, timeline.first, timeline.last).every(Number.isFinite),
  );
  const isComplete =
    hasInflows && courses.every(({ levels, flows }) => !Number.isNaN(levels[step].value + flows[step].value));
  try {
    const series = hasInflows
      ? basin.series
      : basin.series.map((each) => (basin.flows.includes(each) ? withZeroInGaps(each, timeline) : each));
    return { timeline, readings: run(series), isComplete };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { timeline, problem: error.message, isComplete: false };
  }
}

export function replayMonth(basin: Basin, courses: readonly ReservoirCourse[], month: Timeline): ReplayedStep[] {
  return range(month.count).map((step) => replayStep(basin, courses, month, step));
}
