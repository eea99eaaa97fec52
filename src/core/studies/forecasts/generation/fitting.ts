import { clamp, extent, sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { plural } from '../../../base/units.ts';
import { fitSeasonal, type DailyRecord, type ForecastSamples } from '../../../inflows/learned.ts';
import {
  completeRows,
  lowestFirst,
  mape,
  meanAbsoluteError,
  pick,
  predict,
  train,
  withoutGaps,
  type Columns,
  type Heartbeat,
  type Samples,
  type TrainedModel,
} from '../../../numerics/learning.ts';
import { present } from '../../../numerics/statistics.ts';
import { chooseInputs, readInput, type GenerationInput } from './inputs.ts';
import { GENERATION_LEARNERS, LEARNER_IDS, type GenerationModelId, type LearnerId } from './models.ts';

export interface Member {
  readonly id: LearnerId;
  readonly weight: number;
  readonly model: TrainedModel;
}

/** Turns weather into generation. */
export interface GenerationModel {
  readonly id: GenerationModelId;
  readonly inputs: readonly GenerationInput[];
  /** The lowest and highest value of each input in training. */
  readonly ranges: readonly (readonly [number, number])[];
  /** One learner, the hybrid's two, or none for the calendar mean. */
  readonly members: readonly Member[];
  readonly calendarMeans: Float64Array;
  readonly floor: number;
  readonly ceiling: number;
}

const FEWEST_SAMPLES = 100;
/** The last part of the training period, on which the hybrid's members are chosen and weighed. */
const VALIDATION_SHARE = 0.25;
/** A value below this share of the mean is near zero. */
const NEAR_ZERO = 0.1;

/** A few days near zero, where any error is a huge percentage, can make up most of a MAPE. */
export function daysNearZero(observed: Float64Array): number {
  const limit = (NEAR_ZERO * sum(observed.map(Math.abs))) / observed.length;
  return observed.filter((value) => Math.abs(value) <= limit).length;
}

/** The best two learners, weighted by 1 / MAPE. Near zero, where MAPE misleads, the mean absolute error stands in. */
function hybridWeights({ columns, target }: Samples, seed: number, heartbeat?: Heartbeat): Omit<Member, 'model'>[] {
  const split = Math.round((1 - VALIDATION_SHARE) * target.length);
  const early = { columns: columns.map((column) => column.slice(0, split)), target: target.slice(0, split) };
  const [late, observed] = [columns.map((column) => column.slice(split)), target.slice(split)];
  const errorMeasure = daysNearZero(observed) > 0 ? meanAbsoluteError : mape;
  const tried = LEARNER_IDS.map((id) => {
    const modelled = predict(train(GENERATION_LEARNERS[id], early, { seed, heartbeat }), late);
    return { id, error: Math.max(errorMeasure({ observed, modelled }), 1e-12) };
  });
  const best = lowestFirst(tried, ({ error }) => error).slice(0, 2);
  return best.map(({ id, error }) => ({ id, weight: 1 / error / sum(best.map((other) => 1 / other.error)) }));
}

/** Chooses the inputs and trains each model on all that the record holds. */
export function fitGeneration(
  record: DailyRecord,
  ids: readonly GenerationModelId[],
  seed: number,
  heartbeat?: Heartbeat,
): GenerationModel[] {
  const { values, quantity } = record.channels[0];
  const [lowest, highest] = extent(present(values));
  const common = {
    calendarMeans: fitSeasonal(values, record.calendar).means,
    floor: Math.min(lowest, 0),
    ceiling: quantity === 'fraction' ? Math.max(highest, 1) : Infinity,
  };
  const inputs = chooseInputs(record);
  const samples = withoutGaps({ columns: inputs.map((input) => readInput(record, input)), target: values });
  const trained = new Map();
  return ids.map((id) => {
    if (id === 'calendar') return { id, inputs: [], ranges: [], members: [], ...common };
    if (samples.target.length < FEWEST_SAMPLES)
      throw new InputError(`Gaps leave only ${plural(samples.target.length, 'complete sample')} to learn from.`);
    const weights = id === 'hybrid' ? hybridWeights(samples, seed, heartbeat) : [{ id, weight: 1 }];
    const members = weights.map((member) => ({
      ...member,
      model: train(GENERATION_LEARNERS[member.id], samples, { seed, heartbeat, trained }),
    }));
    return { id, inputs, ranges: samples.columns.map(extent), members, ...common };
  });
}

/** It reads only the record's drivers. */
export function generationSamples(
  model: GenerationModel,
  record: DailyRecord,
  include: (day: number) => boolean,
): ForecastSamples {
  const all = model.inputs.map((input) => readInput(record, input));
  const days = completeRows(all, record.calendar.dates.length).filter(include);
  const forecast = (columns: Columns): Float64Array => {
    if (model.members.length === 0)
      return Float64Array.from(days, (day) => model.calendarMeans[record.calendar.days[day]]);
    const outputs = model.members.map((member) =>
      predict(member.model, columns, days.length).map((value) => member.weight * value),
    );
    return outputs[0].map((_, row) => clamp(sum(outputs.map((output) => output[row])), model.floor, model.ceiling));
  };
  return { days, columns: all.map((column) => pick(column, days)), forecast };
}
