/** The floods to route, and their routing. Every policy meets the same floods. */
import { range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { DAYS_PER_YEAR, isoDate, type Day, type Step } from '../../../base/time.ts';
import { createFloodRouter, safeLevel, scaledBy, staysUnder } from '../../../engine/floods.ts';
import { floodSchema, ofKind, type Contents } from '../../../engine/model.ts';
import { flowAtExceedance, type FrequencyCurve } from '../../../numerics/extremes.ts';
import { below, seedRandom, uniform, weightedIndex } from '../../../numerics/statistics.ts';
import type { LongRun } from './long-run.ts';
import type { Season, Shape } from './shapes.ts';
import { sampleChances, STRATA } from './strata.ts';

export interface SampledFlood {
  /** Its peak, or its mean over the sampled days. */
  readonly size: number;
  readonly shape: number;
  readonly season: number;
  /** From 0 to 1: how high among the season's levels the lake starts. */
  readonly startRank: number;
}

/** For each season, the days of a long run that fall in it: every reservoir's level, by rising level of the studied one. */
export type StartingLevels = readonly (readonly (readonly number[])[])[];

export interface Sampling {
  readonly reservoir: string;
  readonly shapes: readonly Shape[];
  readonly seasons: readonly Season[];
}

export interface RoutedFloods {
  readonly levels: number[];
  readonly overtops: boolean[];
  readonly warnings: string[];
}

/** Starting levels are those of this many days either side of a flood's first day, in any year. */
export const SEASON_DAYS = 15;

/** In the order of their strata. The count is rounded up to fill them evenly. */
export function sampleFloods(
  curve: FrequencyCurve,
  { shapes, seasons }: Sampling,
  count: number,
  seed: number,
): SampledFlood[] {
  const random = seedRandom(seed, 1);
  const weights = seasons.map(({ weight }) => weight);
  return Array.from(sampleChances(random, Math.ceil(count / STRATA)), (chance) => ({
    size: flowAtExceedance(curve, chance),
    shape: below(random, shapes.length),
    season: weightedIndex(random, weights),
    startRank: uniform(random),
  }));
}

export const firstDay = ({ shapes, seasons }: Sampling, season: number): Day => seasons[season].day - shapes[0].lead;

/**
 * All the lakes start as they stood on one day, so that they are full or low together. `floodDays` are those of the
 * record's annual floods: a year has only one, so a sampled flood does not begin within another.
 */
export function startingLevels(
  run: LongRun,
  sampling: Sampling,
  studied: number,
  floodDays: ReadonlySet<Day>,
): StartingLevels {
  const dayEnds = range(run.days.length).filter((step) => run.days[step] !== run.days[step + 1]);
  return sampling.seasons.map((_, season) => {
    const first = firstDay(sampling, season);
    const inSeason = dayEnds.filter((step) => {
      const years = (run.days[step] + 1 - first) / DAYS_PER_YEAR;
      return Math.abs(years - Math.round(years)) * DAYS_PER_YEAR <= SEASON_DAYS;
    });
    const calm = inSeason.filter((step) => !floodDays.has(run.days[step]));
    const starts = (calm.length > 0 ? calm : inSeason).map((step) => run.levels.map((levels) => levels[step]));
    if (starts.length > 0 && starts.flat().every(Number.isFinite))
      return starts.sort((a, b) => a[studied] - b[studied]);
    throw new InputError(
      `The long run, from ${run.period.start} to ${run.period.end}, has no level for the season of the flood of ${isoDate(first)}.`,
    );
  });
}

/** Floods of one season, as the members of one compiled model. */
export function routeSampled(
  { model, series }: Contents,
  sampling: Sampling,
  starts: StartingLevels,
  floods: readonly SampledFlood[],
  step: Step,
): RoutedFloods {
  const [{ shapes, reservoir }, [{ season }]] = [sampling, floods];
  const start = isoDate(firstDay(sampling, season));
  const recipe = floodSchema.parse({
    name: 'Sampled',
    start,
    hydrographs: shapes[0].hydrographs,
    levels: [],
    outages: [],
  });
  const members = floods.map(({ shape, size }) =>
    shapes[shape].hydrographs.map((each) => scaledBy(each, size / shapes[shape].size)),
  );
  const startsVary = ofKind(model.elements, 'reservoir').map(({ name }) => name);
  const router = createFloodRouter(model, series, recipe, { step, members, startsVary });
  const place = router.reservoirs.findIndex(({ name }) => name === reservoir);
  const pool = starts[season];
  const runs = floods.map(({ startRank }, member) => ({ member, levels: pool[Math.floor(startRank * pool.length)] }));
  const peaks = router.route(runs).map((lakes) => lakes[place]);
  if (peaks.some(({ level }) => Number.isNaN(level)))
    throw new InputError(
      `A formula has no value in some of the floods that begin on ${start}. Route a great flood to see which.`,
    );
  const limit = safeLevel(router.reservoirs[place]);
  return {
    levels: peaks.map(({ level }) => level),
    overtops: peaks.map((each) => !staysUnder(each, limit)),
    warnings: router.warnings.map(({ message }) => message),
  };
}
