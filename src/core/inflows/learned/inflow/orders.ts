import { range } from '../../../base/arrays.ts';
import { completeRows, sampleMoments, unexplainedShare, withoutGaps } from '../../../numerics/learning.ts';
import type { Channel } from '../record.ts';
import type { Input } from './inputs.ts';
import type { InflowModel } from './models.ts';

/** The days of flow (N), of rain and other drivers (P) and of temperature (T) in an autoregressive model. */
export type Orders = readonly [flow: number, rain: number, temperature: number];

/** A run of consecutive lags of one anomaly, or of a power of it. Its length is its order. */
export interface Term {
  readonly channel: number;
  readonly power: number;
  /** Days of the future that come before the run. */
  readonly ahead: number;
  readonly least: number;
  readonly most: number;
}

const MOST_FLOW_LAGS = 10;
const MOST_DRIVER_LAGS = 20;

/** The terms of a model. `fixed` leaves no order to search. */
export function autoregressiveTerms(
  { family }: InflowModel,
  channels: readonly Channel[],
  daysKnown: (channel: Channel) => number,
  fixed?: Orders,
): Term[] {
  const term = (channel: number, power: number, least: number, most: number): Term => {
    const { role } = channels[channel];
    const order = fixed?.[role === 'target' ? 0 : role === 'temperature' ? 2 : 1];
    return { channel, power, ahead: daysKnown(channels[channel]), least: order ?? least, most: order ?? most };
  };
  const flow = term(0, 1, 1, MOST_FLOW_LAGS);
  if (family === 'polynomial') return [flow, term(0, 2, 1, MOST_FLOW_LAGS), term(0, 3, 0, MOST_FLOW_LAGS)];
  if (family === 'arx')
    return [flow, ...range(channels.length - 1).map((index) => term(index + 1, 1, 0, MOST_DRIVER_LAGS))];
  return [flow];
}

export function laggedInputs(terms: readonly Term[], orders: readonly number[]): Input[] {
  return terms.flatMap(({ channel, power, ahead }, term) =>
    range(ahead + orders[term]).map((index): Input => ({ kind: 'anomaly', channel, power, lag: index - ahead })),
  );
}

/** The highest orders to try. On a record full of gaps, long runs of lags would leave too few samples. */
function highestOrders(terms: readonly Term[], read: (input: Input) => Float64Array, response: Float64Array): number[] {
  const capped = (cap: number): number[] => terms.map(({ least, most }) => Math.max(least, Math.min(most, cap)));
  const samples = (cap: number): number =>
    completeRows([response, ...laggedInputs(terms, capped(cap)).map(read)], response.length).length;
  const enough = 0.75 * samples(1);
  return capped([MOST_DRIVER_LAGS, 10, 5, 3, 2].find((cap) => samples(cap) >= enough) ?? 1);
}

/** The orders with the lowest BIC, n·ln(1 − R²) + k·ln n, found by varying one order at a time until none helps. */
export function searchOrders(
  terms: readonly Term[],
  read: (input: Input) => Float64Array,
  response: Float64Array,
): number[] {
  let orders = terms.map(({ least }) => least);
  if (terms.every(({ least, most }) => least === most)) return orders;
  const highest = highestOrders(terms, read, response);
  const moments = sampleMoments(withoutGaps({ columns: laggedInputs(terms, highest).map(read), target: response }));
  if (moments.count === 0) return orders;
  const firsts = terms.map((_, term) => laggedInputs(terms.slice(0, term), highest).length);
  const criterion = (trial: readonly number[]): number => {
    const inputs = terms.flatMap(({ ahead }, term) => range(ahead + trial[term]).map((index) => firsts[term] + index));
    return moments.count * Math.log(unexplainedShare(moments, inputs)) + inputs.length * Math.log(moments.count);
  };
  for (let lowest = criterion(orders), before = Infinity; lowest < before;) {
    before = lowest;
    for (const [term, { least }] of terms.entries()) {
      for (let order = least; order <= highest[term]; order++) {
        const trial = orders.with(term, order);
        const value = criterion(trial);
        if (value < lowest) [orders, lowest] = [trial, value];
      }
    }
  }
  return orders;
}
