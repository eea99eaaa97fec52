/** What the water left on a date is worth: the cuts of the water values, or else the price of exports. */
import { z } from 'zod';
import { clamp, mean, range, sum } from '../../base/arrays.ts';
import { civilDate, dayOf, startOfMonth, stepLengths, type Day, type Step } from '../../base/time.ts';
import { highestCut, type Cut } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import type { Plane } from './envelope.ts';
import { productivities } from './productivity.ts';
import type { Readings } from './readings.ts';

const numbers = z.array(z.number()).readonly();

export const convergenceSchema = z.object({
  /** The years that were solved, each ending on the one before, and the iterations in them all. */
  rounds: z.int(),
  iterations: z.int(),
  /** By how much the values' policy costs more in a year than their lower bound: in money, and over its turnover. */
  gap: z.number(),
  gapShare: z.number(),
  /** The share by which the worth of the water at New Year changed in the last round but one. */
  change: z.number(),
});

export const waterValuesSchema = z.object({
  stages: z.array(
    z.object({
      /** The cost from the stage's start on, above that of being full, in the storages and the wetness. */
      cuts: z.array(numbers).readonly(),
      /** For each cut, a state in which it is the highest. */
      points: z.array(numbers).readonly(),
      /** The total inflow's mean and spread, and the greatest wetness: see `Season`. */
      normal: z.number(),
      spread: z.number(),
      wettest: z.number(),
      /** At its start, the mean under the values' own policy. */
      usualStorages: numbers,
    }),
  ),
  years: z.array(z.string()).readonly(),
  convergence: convergenceSchema,
  warnings: z.array(z.string()),
});
export type WaterValues = z.infer<typeof waterValuesSchema>;
type ValuedStage = WaterValues['stages'][number];

export const STAGE_DAYS = 14;
/** A project with steps of more days than this has stages of a month. */
export const LONGEST_SHORT_STEP = 20;
const [MONTHS, FORTNIGHTS] = [12, 26];

/** The first day of each stage, and then of the next year. The last fortnight takes the days that are left over. */
export function stageEdges(year: number, isMonthly: boolean): Day[] {
  const first = dayOf(year, 1, 1);
  const starts = isMonthly
    ? range(MONTHS).map((month) => startOfMonth(first, month))
    : range(FORTNIGHTS).map((stage) => first + stage * STAGE_DAYS);
  return [...starts, dayOf(year + 1, 1, 1)];
}

export const isMonthly = ({ stages }: WaterValues): boolean => stages.length === MONTHS;

/** The stage that a day lies in, its days, the next stage, and the share of the way to that one. */
export function stageOn(
  values: WaterValues,
  day: Day,
): Record<'stage' | 'next', ValuedStage> & Record<'days' | 'share', number> {
  const edges = stageEdges(civilDate(day).year, isMonthly(values));
  const at = edges.findLastIndex((edge) => edge <= day);
  const [{ stages }, days] = [values, edges[at + 1] - edges[at]];
  return { stage: stages[at], next: stages[(at + 1) % stages.length], days, share: (day - edges[at]) / days };
}

/** For the start of a day. Within a stage, each is a weighted mean of one cut of its start and one of its end. */
export function cutsOn(values: WaterValues, day: Day): readonly Cut[] {
  const { stage, next, share } = stageOn(values, day);
  if (share === 0) return stage.cuts;
  return (share < 0.5 ? stage : next).points.map((point) => {
    const [before, after] = [highestCut(stage.cuts, point), highestCut(next.cuts, point)];
    return before.map((term, at) => (1 - share) * term + share * after[at]);
  });
}

/** The cuts at one wetness, as planes in the storages. */
export function planesAt(cuts: readonly Cut[], wetness: number): Plane[] {
  return cuts.map(([height, ...slopes]) => [height + wetness * slopes[slopes.length - 1], ...slopes.slice(0, -1)]);
}

/**
 * Gives the wetness at the start of `day` from the flows, by inflow, of the `count` steps before it: their total over
 * the last stage's length, against its normal.
 */
export function wetnessGauge(
  values: WaterValues,
  step: Step,
  day: Day,
  count: number,
): (inflows: readonly ArrayLike<number>[]) => number {
  const { stage, next, days } = stageOn(values, day - 1);
  // Counted back from the day.
  const daysBack = range(days).map((back) => day - 1 - back);
  const stepOn = (each: Day): number =>
    count - 1 - (step.unit === 'month' ? 0 : Math.floor((day - 1 - each) / stepLengths(step)[0]));
  const known = daysBack.filter((each) => stepOn(each) >= 0);
  const normal = sum(known.map((each) => stageOn(values, each).stage.normal));
  const steps = known.map(stepOn);
  return (inflows) => {
    const total = sum(inflows.map((flows) => sum(steps.map((at) => flows[at]))));
    return normal > 0 ? clamp(total / normal, 0, Math.max(stage.wettest, next.wettest)) : 1;
  };
}

/** Every hm³ at what it would earn if it were exported. */
export function flatEndPlanes(basin: Basin, members: readonly Readings[]): Plane[] {
  const price = Math.max(0, mean(members[0].exportPrice));
  const worths = productivities(basin).map((energy) => energy * price);
  return [[sum(basin.stores.map(({ full }, index) => full * worths[index])), ...worths.map((worth) => -worth)]];
}
