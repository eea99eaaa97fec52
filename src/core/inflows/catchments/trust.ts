/** Whether a catchment model can be believed, judged on what had been measured. */
import { mean } from '../../base/arrays.ts';
import { atStep, type Series } from '../../base/series.ts';
import { DAYS_PER_YEAR, type Day } from '../../base/time.ts';
import { formatNumber, formatQuantity, type UnitSystem } from '../../base/units.ts';
import { catchmentSchema, type Catchment } from '../../engine/model.ts';
import { nse, completePairs } from '../../numerics/learning.ts';
import { present } from '../../numerics/statistics.ts';
import { flowPerDepth, WARM_UP_DAYS } from './catchment.ts';
import type { Caveat } from './caveats.ts';
import { dailyBetween, type Weather } from './weather.ts';

const PRESET = catchmentSchema.parse({ flow: '', area: 1, precipitation: '' });
const RUNOFF_KEYS = ['soilCapacity', 'exchange', 'routingCapacity', 'timeBase'] as const;

export function isUncalibrated(catchment: Catchment): boolean {
  return catchment.calibratedTo === undefined && RUNOFF_KEYS.every((key) => catchment[key] === PRESET[key]);
}

/** Runoff under this share of the precipitation, or under this share of what evaporation cannot take, is implausible. */
const [LEAST_RUNOFF, LEAST_SURPLUS] = [0.01, 0.25];

/** Of the days from `first` to `last`: an area that cannot give the flow, and a latitude that nobody set. */
export function catchmentCaveats(
  catchment: Catchment,
  weather: Weather,
  flow: Series,
  [first, last]: readonly [Day, Day],
  units: UnitSystem,
): Caveat[] {
  const caveats: Caveat[] = [];
  const where = `The catchment of “${catchment.flow}”`;
  if (catchment.evaporation === undefined && catchment.latitude === PRESET.latitude)
    caveats.push({
      topic: `latitude ${flow.name}`,
      text: `${where} takes its evaporation from the preset latitude, ${PRESET.latitude}° north. Check that it is the catchment’s.`,
    });

  const [from, to] = [Math.max(first, weather.first), Math.min(last, weather.last)];
  const measured = dailyBetween(flow, from, to);
  const [rain, demand] = [weather.precipitation, weather.evaporation].map((depths) =>
    completePairs(measured, depths.subarray(from - weather.first, from - weather.first + measured.length)),
  );
  // Within less than a year, snow and groundwater can give more than falls.
  if (rain.observed.length < WARM_UP_DAYS) return caveats;
  const [runoff, precipitation] = [mean(rain.observed) / flowPerDepth(catchment), mean(rain.modelled)];
  const least = Math.max(LEAST_RUNOFF * precipitation, LEAST_SURPLUS * (precipitation - mean(demand.modelled)));
  if (runoff <= precipitation && runoff >= least) return caveats;
  const yearly = (depth: number): string => formatQuantity(depth * DAYS_PER_YEAR, 'depth', units, 3);
  const verdict = runoff > precipitation ? 'is too small to give' : 'seems too large for';
  caveats.push({
    topic: `area ${flow.name}`,
    text: `${where} has an area of ${formatQuantity(catchment.area, 'area', units)}, which ${verdict} the measured flow: ${yearly(runoff)} a year would run off, of ${yearly(precipitation)} of precipitation. Check the area, and the units of the flow and the precipitation.`,
  });
  return caveats;
}

const FEWEST_DAYS = 180;
/** The NSE at which preset parameters are believed, and that under which any others are doubted. */
const [GOOD_FIT, POOR_FIT] = [0.8, 0.5];

export interface Trust {
  readonly isTrusted: boolean;
  /** A clause about the model, where there is anything to say. */
  readonly doubt?: string;
}

/** `modelled` is the model's own flow over the years to judge it on, with gaps where it was warming up. */
export function judgeModel(
  catchment: Catchment,
  modelled: Series,
  flow: Series,
  [first, last]: readonly [Day, Day],
): Trust {
  const pairs = completePairs(dailyBetween(flow, first, last), dailyBetween(atStep(modelled, flow.step), first, last));
  const score = pairs.observed.length < FEWEST_DAYS ? NaN : nse(pairs);
  const fit = Number.isNaN(score)
    ? 'cannot be checked against the measured flow'
    : `has an NSE of ${formatNumber(score, 2)} on the measured flow`;
  if (isUncalibrated(catchment)) {
    const isAllThereIs = present(dailyBetween(flow, flow.start, last)).length < WARM_UP_DAYS;
    return { isTrusted: score >= GOOD_FIT || isAllThereIs, doubt: `has never been calibrated, and ${fit}` };
  }
  if (score >= POOR_FIT) return { isTrusted: true };
  // Below 0 the model does worse than the mean flow.
  return { isTrusted: !(score < 0), doubt: `${fit}, so it should be calibrated again` };
}
