/** GR4J, the daily rainfall-runoff model of Perrin, Michel and Andréassian (2003). All in mm and days. */
import { clamp, range } from '../../base/arrays.ts';

export interface RunoffParameters {
  /** X1 */
  readonly soilCapacity: number;
  /** X2 */
  readonly exchange: number;
  /** X3 */
  readonly routingCapacity: number;
  /** X4 */
  readonly timeBase: number;
}

export interface RunoffState {
  soil: number;
  routing: number;
  /** What the two unit hydrographs have yet to deliver, by day. */
  slow: Float64Array;
  quick: Float64Array;
}

export interface RunoffModel {
  start(): RunoffState;
  /** Advances the state by a day, and gives that day's flow. */
  step(state: RunoffState, rain: number, evaporation: number): number;
}

const ROUTED_SHARE = 0.9;

function ordinates(days: number, cumulative: (time: number) => number): Float64Array {
  return Float64Array.from(range(Math.ceil(days)), (day) => cumulative(day + 1) - cumulative(day));
}

function convolve(pending: Float64Array, weights: Float64Array, input: number): number {
  const today = pending[0] + weights[0] * input;
  for (let day = 1; day < weights.length; day++) pending[day - 1] = pending[day] + weights[day] * input;
  return today;
}

/** 1 − (1 + ratio⁴)^−¼: the share of a store that drains in a day. */
function drained(ratio: number): number {
  const square = ratio * ratio;
  return 1 - 1 / Math.sqrt(Math.sqrt(1 + square * square));
}

export function createRunoffModel({
  soilCapacity,
  exchange,
  routingCapacity,
  timeBase,
}: RunoffParameters): RunoffModel {
  const rise = (time: number): number => clamp(time / timeBase, 0, 1) ** 2.5;
  const slowWeights = ordinates(timeBase, rise);
  const quickWeights = ordinates(2 * timeBase, (time) =>
    time < timeBase ? rise(time) / 2 : 1 - rise(2 * timeBase - time) / 2,
  );
  return {
    start: () => ({
      soil: 0.6 * soilCapacity,
      routing: 0.7 * routingCapacity,
      slow: new Float64Array(slowWeights.length),
      quick: new Float64Array(quickWeights.length),
    }),
    step(state, rain, evaporation) {
      const filling = state.soil / soilCapacity;
      const net = Math.tanh(Math.abs(rain - evaporation) / soilCapacity);
      let runoff = 0;
      if (rain >= evaporation) {
        const soaked = (soilCapacity * (1 - filling * filling) * net) / (1 + filling * net);
        state.soil += soaked;
        runoff = rain - evaporation - soaked;
      } else state.soil -= (state.soil * (2 - filling) * net) / (1 + (1 - filling) * net);
      const percolation = state.soil * drained((4 * state.soil) / (9 * soilCapacity));
      state.soil -= percolation;
      runoff += percolation;

      const slow = convolve(state.slow, slowWeights, ROUTED_SHARE * runoff);
      const quick = convolve(state.quick, quickWeights, (1 - ROUTED_SHARE) * runoff);
      const level = state.routing / routingCapacity;
      const gain = exchange * level * level * level * Math.sqrt(level);
      state.routing = Math.max(0, state.routing + slow + gain);
      const routed = state.routing * drained(state.routing / routingCapacity);
      state.routing -= routed;
      return routed + Math.max(0, quick + gain);
    },
  };
}
