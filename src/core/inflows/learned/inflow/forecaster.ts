import { extent, mean } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { plural } from '../../../base/units.ts';
import {
  completeRows,
  LEARNERS,
  pick,
  predict,
  train,
  withoutGaps,
  type Columns,
  type TrainedModel,
  type Training,
} from '../../../numerics/learning.ts';
import { present } from '../../../numerics/statistics.ts';
import type { Channel, DailyRecord } from '../record.ts';
import { anomalies, fitSeasonal, smoothingFor } from '../seasonal.ts';
import { lagged } from '../windows.ts';
import { changeScale, inputReader, learnerInputs, type Input, type Statistics } from './inputs.ts';
import { INFLOW_MODELS, type InflowModelId } from './models.ts';
import { laggedInputs, searchOrders, autoregressiveTerms, type Orders } from './orders.ts';

/** A model trained for one lead, with all that it needs to forecast from a record of the same channels. */
export interface Forecaster {
  readonly id: InflowModelId;
  readonly lead: number;
  readonly statistics: Statistics;
  readonly inputs: readonly Input[];
  /** The order of each term of an autoregressive model. */
  readonly orders: readonly number[];
  readonly model: TrainedModel;
}

export interface Fitting {
  /** Days from the last one observed to the one forecast. */
  readonly lead: number;
  readonly seed: number;
  /** Without them, the orders are searched. */
  readonly orders?: Orders;
}

const FEWEST_SAMPLES = 100;
/** Climatology forecasts no anomaly, and persistence no change. */
const ZERO: TrainedModel = { kind: 'linear', intercept: 0, coefficients: new Float64Array() };

/** The others predict the seasonal anomaly. */
function predictsChange(id: InflowModelId): boolean {
  return ['persistence', 'learner'].includes(INFLOW_MODELS[id].family);
}

/** Trains each model on all that the record holds. */
export function fitForecasters(
  record: DailyRecord,
  ids: readonly InflowModelId[],
  { lead, seed, orders: fixed }: Fitting,
  heartbeat?: () => void,
): Forecaster[] {
  const [calendar, { values }] = [record.calendar, record.channels[0]];
  const statistics: Statistics = {
    seasons: record.channels.map((channel) => fitSeasonal(channel.values, calendar, smoothingFor(channel.values))),
    typical: mean(present(values).map(Math.abs)) || 1,
    floor: Math.min(extent(values)[0], 0),
  };
  const read = inputReader(record, statistics);
  const shared: Training['trained'] = new Map();
  return ids.map((id) => {
    const definition = INFLOW_MODELS[id];
    const { family, known, learner = LEARNERS.leastSquares } = definition;
    const unfitted = { id, lead, statistics, inputs: [], orders: [], model: ZERO };
    if (family === 'climatology' || family === 'persistence') return unfitted;
    const response = predictsChange(id)
      ? lagged(values, -lead).map((later, day) => (later - values[day]) / changeScale(values[day], statistics))
      : lagged(anomalies(values, statistics.seasons[0], calendar), -lead);
    const daysKnown = (channel: Channel): number => (isKnown(id, channel) ? lead : 0);
    const terms = family === 'learner' ? [] : autoregressiveTerms(definition, record.channels, daysKnown, fixed);
    const orders = searchOrders(terms, read, response);
    const inputs = family === 'learner' ? learnerInputs(record.channels, daysKnown) : laggedInputs(terms, orders);
    const samples = withoutGaps({ columns: inputs.map(read), target: response });
    if (samples.target.length < Math.max(FEWEST_SAMPLES, 2 * inputs.length))
      throw new InputError(
        `Gaps leave ${definition.label} only ${plural(samples.target.length, 'complete sample')} to learn from.`,
      );
    // Only the learners that use the past alone have the same samples.
    const trained = family === 'learner' && !known ? shared : undefined;
    const model = train(learner, samples, { seed, heartbeat, trained });
    return { ...unfitted, inputs, orders, model };
  });
}

/** Whether the model takes that driver's future as known. */
export function isKnown(id: InflowModelId, { role }: Pick<Channel, 'role'>): boolean {
  const { known } = INFLOW_MODELS[id];
  return known === 'weather' ? role !== 'target' && role !== 'other' : known === role;
}

/** The days on which a model has all its inputs, and its forecasts as a function of those inputs. */
export interface ForecastSamples {
  readonly days: Int32Array;
  readonly columns: Columns;
  readonly forecast: (columns: Columns) => Float64Array;
}

/** Days are indices into the record. `include` picks them by the day that is forecast. */
export function forecastSamples(
  forecaster: Forecaster,
  record: DailyRecord,
  include: (day: number) => boolean,
): ForecastSamples {
  const { id, lead, statistics, inputs, model } = forecaster;
  const [calendar, { values }] = [record.calendar, record.channels[0]];
  const all = inputs.map(inputReader(record, statistics));
  const isChange = predictsChange(id);
  const days = completeRows(isChange ? [values, ...all] : all, values.length - lead).filter((day) =>
    include(day + lead),
  );
  const { means, deviations } = statistics.seasons[0];
  const restore = (output: number, row: number): number => {
    const [latest, dayOfYear] = [values[days[row]], calendar.days[days[row] + lead]];
    if (!isChange) return Math.max(means[dayOfYear] + deviations[dayOfYear] * output, statistics.floor);
    return Math.max(latest + changeScale(latest, statistics) * output, Math.min(statistics.floor, latest));
  };
  return {
    days,
    columns: all.map((column) => pick(column, days)),
    forecast: (columns) => predict(model, columns, days.length).map(restore),
  };
}

/** The forecast for each day of the record, as issued `lead` days before it. A gap where an input was missing. */
export function applyForecaster(
  forecaster: Forecaster,
  record: DailyRecord,
  include: (day: number) => boolean = () => true,
): Float64Array {
  const { days, columns, forecast } = forecastSamples(forecaster, record, include);
  const forecasts = new Float64Array(record.calendar.dates.length).fill(NaN);
  forecast(columns).forEach((value, row) => (forecasts[days[row] + forecaster.lead] = value));
  return forecasts;
}
