/** Snow and runoff together: from a catchment's weather to its flow in m³/s. */
import { findByName, type Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import type { Catchment } from '../../engine/model.ts';
import { createRunoffModel, type RunoffState } from './gr4j.ts';
import { meltSnow, type SnowState } from './snow.ts';
import { catchmentWeather, type Weather } from './weather.ts';

export type CatchmentState = RunoffState & SnowState;

/** Days of weather after which the stores no longer remember how they began. */
export const WARM_UP_DAYS = 365;

export interface CatchmentModel {
  start(): CatchmentState;
  /** Advances the state through the weather of some days, which must be whole, and gives their flows. */
  run(state: CatchmentState, first: Day, last: Day): Float64Array;
}

export function copyState(state: CatchmentState): CatchmentState {
  return { ...state, slow: state.slow.slice(), quick: state.quick.slice() };
}

/** m³/s for 1 mm a day: 1 mm on 1 km² is 0.001 hm³. */
export function flowPerDepth({ area }: Catchment): number {
  return (0.001 * area) / DAY_VOLUME;
}

export function createCatchmentModel(catchment: Catchment, weather: Weather): CatchmentModel {
  const runoff = createRunoffModel(catchment);
  const { precipitation, temperature, evaporation } = weather;
  const scale = flowPerDepth(catchment);
  return {
    start: () => ({ ...runoff.start(), pack: 0, packTemperature: 0 }),
    run(state, first, last) {
      const flows = new Float64Array(Math.max(0, last - first + 1));
      for (let day = 0, at = first - weather.first; day < flows.length; day++, at++) {
        const water = temperature ? meltSnow(catchment, state, precipitation[at], temperature[at]) : precipitation[at];
        flows[day] = scale * runoff.step(state, water, evaporation[at]);
      }
      return flows;
    },
  };
}

const LARGEST_NUDGE = 8;

/**
 * Scales the water on its way to the outlet, at the start of `day`, so that the day's flow is the measured one.
 * Soil and snow stay: one day's flow says little about them.
 */
export function nudged(model: CatchmentModel, state: CatchmentState, day: Day, measured: number): CatchmentState {
  const scaled = (factor: number): CatchmentState => ({
    ...state,
    routing: state.routing * factor,
    slow: state.slow.map((water) => water * factor),
    quick: state.quick.map((water) => water * factor),
  });
  let [low, high] = [0, LARGEST_NUDGE];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (model.run(scaled(middle), day, day)[0] < measured) low = middle;
    else high = middle;
  }
  return scaled(high);
}

/** The model's flow for the whole of the weather. It starts afresh after a gap, and is itself a gap within one. */
export function simulateFlow(catchment: Catchment, series: readonly Series[]): Series {
  const weather = catchmentWeather(catchment, series);
  const model = createCatchmentModel(catchment, weather);
  const flows = new Float64Array(weather.last - weather.first + 1).fill(NaN);
  for (let from = weather.first; from <= weather.last;) {
    const gap = weather.gapIn(from, weather.last) ?? weather.last + 1;
    flows.set(model.run(model.start(), from, gap - 1), from - weather.first);
    from = gap + 1;
  }
  const synthetic = findByName(series, catchment.precipitation)?.synthetic ?? false;
  const source = `Simulated by GR4J from ${synthetic ? 'the synthetic series ' : ''}“${catchment.precipitation}”`;
  return {
    name: catchment.flow,
    quantity: 'flow',
    step: 'day',
    start: weather.first,
    members: [flows],
    source,
    synthetic,
  };
}

/** The series, and the modelled flow of each catchment that has none. */
export function withModelledFlows(series: readonly Series[], catchments: readonly Catchment[] = []): Series[] {
  const lacking = catchments.filter(({ flow }) => !findByName(series, flow));
  return [...series, ...lacking.map((catchment) => simulateFlow(catchment, series))];
}
