import { z } from 'zod';
import { mean, range, sum, toDigits } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { lastDay, type Series } from '../../base/series.ts';
import { DAYS_PER_YEAR, isoDate, toDay, type Day } from '../../base/time.ts';
import { plural, type UnitSystem } from '../../base/units.ts';
import { dateSchema, type Catchment } from '../../engine/model.ts';
import {
  kge,
  nse,
  completePairs,
  pick,
  relativeBias,
  undefinedScoreWarnings,
  type Pairs,
} from '../../numerics/learning.ts';
import { maximiseByDds } from '../../numerics/optimisers.ts';
import { present, seedRandom, varies } from '../../numerics/statistics.ts';
import { createCatchmentModel, WARM_UP_DAYS } from './catchment.ts';
import { caveatTexts, describeDoubtfulValues } from './caveats.ts';
import { solidShare } from './snow.ts';
import { catchmentCaveats } from './trust.ts';
import { dailyBetween, storedSeries, catchmentWeather, weatherSeries, type Weather } from './weather.ts';

/** With no dates: a year to warm up, the first half of the rest to calibrate, and the second to validate. */
export const calibrationOptionsSchema = z.object({
  measure: z.enum(['kge', 'nse']).default('kge'),
  from: dateSchema.optional(),
  validateFrom: dateSchema.optional(),
  to: dateSchema.optional(),
  evaluations: z.int().min(10).max(100_000).default(1000),
  seed: z.int().default(1),
});
export type CalibrationOptions = z.infer<typeof calibrationOptionsSchema>;

interface Fit {
  readonly kge: number;
  readonly nse: number;
  /** Of the volume, as a share of the measured one. */
  readonly bias: number;
  readonly days: number;
}

export interface Calibration {
  readonly catchment: Catchment;
  readonly warmUp: { readonly from: string; readonly to: string };
  readonly calibration: Fit & { readonly from: string; readonly to: string };
  readonly validation: Fit & { readonly from: string; readonly to: string };
  /** By day, from the first of the calibration to the last of the validation. */
  readonly simulated: Float64Array;
  readonly measured: Float64Array;
  readonly warnings: readonly string[];
}

function scoreFit(pairs: Pairs): Fit {
  return { kge: kge(pairs), nse: nse(pairs), bias: relativeBias(pairs), days: pairs.observed.length };
}

/** The capacities span decades, so they are searched by their logarithm. */
const SEARCHED = [
  { key: 'soilCapacity', bounds: [10, 3000], logarithmic: true },
  { key: 'exchange', bounds: [-10, 10], logarithmic: false },
  { key: 'routingCapacity', bounds: [5, 1000], logarithmic: true },
  { key: 'timeBase', bounds: [0.5, 12], logarithmic: false },
  { key: 'snowInertia', bounds: [0, 1], logarithmic: false },
  { key: 'meltRate', bounds: [0, 20], logarithmic: false },
] as const;
const RUNOFF_PARAMETERS = 4;
/** The size of a move that Tolson and Shoemaker recommend. */
const DDS_NEIGHBOURHOOD = 0.2;
const FEWEST_DAYS = 180;
/** Past this, the area or the unit of the flow is the likelier cause. */
const SUSPECT_BIAS = 0.15;

function splitSampleDates(weather: Weather, flow: Series, options: CalibrationOptions): [Day, Day, Day, Day] {
  const from = options.from ? toDay(options.from) : Math.max(weather.first + WARM_UP_DAYS, flow.start);
  const to = options.to ? toDay(options.to) : Math.min(weather.last, lastDay(flow));
  const split = options.validateFrom ? toDay(options.validateFrom) : Math.round((from + to) / 2);
  if (from - WARM_UP_DAYS < weather.first) {
    throw new InputError(
      `The model needs a year to warm up: calibrate from ${isoDate(weather.first + WARM_UP_DAYS)} or later.`,
    );
  }
  if (split <= from || to < split) {
    throw new InputError(
      `The validation must start after ${isoDate(from)} and by ${isoDate(to)}, not on ${isoDate(split)}.`,
    );
  }
  const gap = weather.gapIn(from - WARM_UP_DAYS, to);
  if (gap !== undefined)
    throw new InputError(`The weather has no value on ${isoDate(gap)}. Fill it, or choose other dates.`);
  return [from - WARM_UP_DAYS, from, split, to];
}

function yearlySnowfall({ first, precipitation, temperature }: Weather, from: Day, to: Day): number {
  if (!temperature) return 0;
  const snow = precipitation.map((depth, day) => depth * solidShare(temperature[day]));
  return (sum(snow.subarray(from - first, to - first + 1)) * DAYS_PER_YEAR) / (to - from + 1);
}

const rounded = (value: number): number => toDigits(value, 5);

export function calibrate(
  given: Catchment,
  series: readonly Series[],
  options: CalibrationOptions,
  units: UnitSystem = 'si',
  onProgress?: OnProgress,
): Calibration {
  const [weather, flow] = [catchmentWeather(given, series), storedSeries(series, given.flow)];
  if (flow.step === 'month') throw new InputError(`Calibration needs “${flow.name}” by the day, not by the month.`);
  const [start, from, split, to] = splitSampleDates(weather, flow, options);
  const measured = dailyBetween(flow, from, to);
  const [early, late] = [measured.subarray(0, split - from), measured.subarray(split - from)];
  for (const [what, part] of Object.entries({ calibration: early, validation: late })) {
    const { length } = present(part);
    if (length < FEWEST_DAYS)
      throw new InputError(
        `The ${what} needs ${FEWEST_DAYS} days of measured flow. It has ${length} days of “${flow.name}”.`,
      );
  }
  const observed = present(early);
  if (!varies(observed) || !(mean(observed) > 0)) {
    const fault = varies(observed) ? 'has no mean above zero' : 'does not vary';
    throw new InputError(
      `“${flow.name}” ${fault} from ${isoDate(from)} to ${isoDate(split - 1)}, so KGE and NSE are not defined, and there is nothing to calibrate on.`,
    );
  }
  const measuredDays = range(early.length).filter((day) => !Number.isNaN(early[day]));

  const searched = weather.temperature ? SEARCHED : SEARCHED.slice(0, RUNOFF_PARAMETERS);
  const scale = (index: number, value: number): number => (searched[index].logarithmic ? Math.log(value) : value);
  const base = {
    ...given,
    yearlySnowfall: rounded(yearlySnowfall(weather, start, split - 1)),
    calibratedTo: isoDate(split - 1),
  };
  const catchmentAt = (point: ArrayLike<number>): Catchment => ({
    ...base,
    ...Object.fromEntries(
      searched.map(({ key, logarithmic }, index) => [
        key,
        rounded(logarithmic ? Math.exp(point[index]) : point[index]),
      ]),
    ),
  });
  function simulateUpTo(catchment: Catchment, last: Day): Float64Array {
    const model = createCatchmentModel(catchment, weather);
    return model.run(model.start(), start, last).slice(from - start);
  }

  const score = (point: ArrayLike<number>): number =>
    ({ kge, nse })[options.measure]({
      observed,
      modelled: pick(simulateUpTo(catchmentAt(point), split - 1), measuredDays),
    });
  const { point } = maximiseByDds({
    evaluations: options.evaluations,
    random: seedRandom(options.seed),
    spread: DDS_NEIGHBOURHOOD,
    evaluate: (points) => points.map(score),
    onProgress: (done) => onProgress?.(done / options.evaluations),
    start: searched.map(({ key }, index) => scale(index, given[key])),
    bounds: searched.map(({ bounds: [min, max] }, index) => [scale(index, min), scale(index, max)]),
  });
  const catchment = catchmentAt(point);
  const simulated = simulateUpTo(catchment, to);
  const [fitted, heldOut] = [completePairs(early, simulated), completePairs(late, simulated.subarray(split - from))];
  const calibration = { ...scoreFit(fitted), from: isoDate(from), to: isoDate(split - 1) };
  const validation = { ...scoreFit(heldOut), from: isoDate(split), to: isoDate(to) };
  const unmeasured = measured.length - calibration.days - validation.days;
  const undefinedIn = (what: string, fit: Fit, pairs: Pairs): string[] =>
    undefinedScoreWarnings(`the ${what}`, { KGE: fit.kge, NSE: fit.nse, Bias: fit.bias }, pairs);
  return {
    catchment,
    warmUp: { from: isoDate(start), to: isoDate(from - 1) },
    calibration,
    validation,
    simulated,
    measured,
    warnings: [
      ...caveatTexts(catchmentCaveats(catchment, weather, flow, [from, to], units)),
      ...describeDoubtfulValues([flow, ...weatherSeries(given, series)], from, to),
      ...undefinedIn('calibration', calibration, fitted),
      ...undefinedIn('validation', validation, heldOut),
      ...(unmeasured > 0
        ? [`“${flow.name}” has no value on ${plural(unmeasured, 'day')}, which the scores leave out.`]
        : []),
      ...(Math.abs(calibration.bias) > SUSPECT_BIAS
        ? [
            `The model’s volume is ${Math.round(100 * calibration.bias)} % off. Check the area, and the unit of the flow.`,
          ]
        : []),
    ],
  };
}
