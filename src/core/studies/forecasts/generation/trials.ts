/** Tests on later years of models trained on earlier ones. */
import { InputError } from '../../../base/errors.ts';
import { civilDate, dayOf, isoDate, toDay, type Day } from '../../../base/time.ts';
import {
  checkLearnable,
  observedSpan,
  shuffledLosses,
  withhold,
  type DailyRecord,
  type Importance,
} from '../../../inflows/learned.ts';
import { pick, type Heartbeat } from '../../../numerics/learning.ts';
import { generationSamples, fitGeneration, type Member } from './fitting.ts';
import { describeInput } from './inputs.ts';
import type { GenerationModelId } from './models.ts';
import type { GenerationSettings } from './results.ts';

/** Train on the days before `trainedBefore`, and test from `from` up to but not including `to`. */
export interface TestWindow {
  readonly trainedBefore: Day;
  readonly from: Day;
  readonly to: Day;
}

function yearsLater(day: Day, years: number): Day {
  const date = civilDate(day);
  return dayOf(date.year + years, date.month, date.day);
}

/** The start of each year, counted from `from`, that begins by `last`; and then of the next. */
export function yearEdges(from: Day, last: Day): Day[] {
  const edges = [from];
  while (edges[edges.length - 1] <= last) edges.push(yearsLater(from, edges.length));
  return edges;
}

/** The New Year nearest to two thirds of the way through the record, or that day itself in a short one. */
export function defaultTestFrom(record: DailyRecord): string {
  const { first, last } = observedSpan(record);
  const day = record.calendar.dates[Math.round(first + ((last - first) * 2) / 3)];
  return isoDate(last - first < 3 * 365 ? day : dayOf(civilDate(day + 182).year, 1, 1));
}

function trainingPart(record: DailyRecord, trainedBefore: Day): DailyRecord {
  return withhold(record, (day) => record.calendar.dates[day] >= trainedBefore);
}

export function planWindows(
  record: DailyRecord,
  { testFrom, yearsAhead }: GenerationSettings & { testFrom: string },
): TestWindow[] {
  const [{ name }, ...drivers] = record.channels;
  if (drivers.length === 0)
    throw new InputError(
      `“${name}” has no driver. Generation is modelled from weather: precipitation, temperature or snow.`,
    );
  const [from, last] = [toDay(testFrom), record.calendar.dates[observedSpan(record).last]];
  if (from > last)
    throw new InputError(`“${name}” ends on ${isoDate(last)}, so there is nothing to test from ${testFrom}.`);
  const edges = yearsAhead ? yearEdges(from, last) : [from, last + 1];
  const windows = edges.slice(1).map((to, index) => ({
    trainedBefore: yearsLater(edges[index], 1 - (yearsAhead ?? 1)),
    from: edges[index],
    to,
  }));
  const [{ trainedBefore }] = windows;
  checkLearnable(trainingPart(record, trainedBefore), 1, ` before ${isoDate(trainedBefore)}`);
  return windows;
}

export interface WindowTask {
  readonly record: DailyRecord;
  readonly ids: readonly GenerationModelId[];
  readonly window: TestWindow;
  readonly seed: number;
}

/** What one model gives in one window. */
export interface WindowResult {
  readonly id: GenerationModelId;
  /** Indices into the record. */
  readonly days: Int32Array;
  readonly modelled: Float64Array;
  readonly inputs: readonly string[];
  readonly members: readonly Omit<Member, 'model'>[];
  readonly losses: readonly Importance[];
}

export function runWindow({ record, ids, window, seed }: WindowTask, heartbeat?: Heartbeat): WindowResult[] {
  const [{ dates }, { values }] = [record.calendar, record.channels[0]];
  const isTested = (day: number): boolean =>
    dates[day] >= window.from && dates[day] < window.to && !Number.isNaN(values[day]);
  return fitGeneration(trainingPart(record, window.trainedBefore), ids, seed, heartbeat).map((model) => {
    heartbeat?.();
    const { days, columns, forecast } = generationSamples(model, record, isTested);
    const inputs = model.inputs.map((input) => describeInput(input, record.channels));
    return {
      id: model.id,
      days,
      modelled: forecast(columns),
      inputs,
      members: model.members.map(({ id, weight }) => ({ id, weight })),
      losses: shuffledLosses(columns, inputs, pick(values, days), forecast),
    };
  });
}
