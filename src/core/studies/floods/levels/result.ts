/** From the routed floods to level against annual chance. */
import { z } from 'zod';
import { range, sum, toDigits } from '../../../base/arrays.ts';
import { isoDate, stepSchema } from '../../../base/time.ts';
import { formatNumber, quotedNames } from '../../../base/units.ts';
import { changesWithDate, choose, damAsOf, lakeGeometry, namesOf, ofKind, type Model } from '../../../engine/model.ts';
import { confidenceLimits, drawCurves, exceedanceOfFlow, flowAtExceedance } from '../../../numerics/extremes.ts';
import { sorted, valueAtRank } from '../../../numerics/statistics.ts';
import { RETURN_PERIODS } from '../frequency/analysis.ts';
import type { LevelPlan } from './plan.ts';
import { levelRequestSchema } from './request.ts';
import { firstDay, type RoutedFloods } from './sample.ts';
import { createExceedanceCurve, floodWeight, STRATA, STRATUM_EDGES } from './strata.ts';

const RAREST = Math.max(...RETURN_PERIODS);
/** Falling. A level's curve has corners at each sill and zone, so it needs many points. */
const DRAWN_PERIODS = [
  ...new Set([...RETURN_PERIODS, 1.01, 1.05, 1.11, ...range(40).map((at) => toDigits(10 ** ((at + 1) / 10), 3))]),
].sort((a, b) => b - a);
const CURVES_DRAWN = 500;

export const levelFrequencySchema = levelRequestSchema.extend({
  reservoir: z.string(),
  samplesPeaks: z.boolean(),
  recordYears: z.int(),
  shapeCount: z.int(),
  seasonCount: z.int(),
  longRun: z.object({ from: z.string(), to: z.string() }),
  step: stepSchema,
  /** What counts as overtopping: the crest, or else the top of the reservoir's table. */
  limit: z.object({ level: z.number(), isCrest: z.boolean() }),
  curves: z.array(
    z.object({
      /** Absent for the current rules. */
      policy: z.string().optional(),
      /** `high` is absent where it lies beyond the greatest flood that was routed. */
      levels: z.array(z.object({ years: z.number(), level: z.number(), low: z.number(), high: z.number().optional() })),
      /** Absent where the model cannot lift the lake above full. */
      overtopping: z.object({ chance: z.number(), low: z.number(), high: z.number() }).optional(),
      yearlyHighs: z.array(z.number()),
    }),
  ),
  warnings: z.array(z.string()),
});
export type LevelFrequency = z.infer<typeof levelFrequencySchema>;
type LevelCurve = LevelFrequency['curves'][number];

export const policyLabel = ({ policy }: Pick<LevelCurve, 'policy'>): string => policy ?? 'Current rules';

/** The strata's chances under other curves that the record allows. The same routed floods then give the limits. */
function redrawnEdges({ fit, request: { distribution, seed } }: LevelPlan): number[][] {
  const sizes = STRATUM_EDGES.slice(1, -1).map((chance) => flowAtExceedance(fit.curves[distribution], chance));
  return drawCurves(fit.curves[distribution], fit, CURVES_DRAWN, seed).map((curve) => [
    1,
    ...sizes.map((size) => exceedanceOfFlow(curve, size)),
    0,
  ]);
}

function levelCurve(
  { levels, overtops }: RoutedFloods,
  draws: readonly number[][],
): Pick<LevelCurve, 'levels' | 'overtopping'> {
  const chances = DRAWN_PERIODS.map((years) => 1 / years);
  const levelsUnder = createExceedanceCurve(Float64Array.from(levels));
  const best = levelsUnder(STRATUM_EDGES, chances);
  // A level within the last stratum is only a floor, since no greater flood was routed.
  const drawn = draws.map((edges) => ({ found: levelsUnder(edges, chances), beyond: edges[STRATA - 1] }));
  const overtopping = range(levels.length).filter((flood) => overtops[flood]);
  const chanceUnder = (edges: readonly number[]): number =>
    sum(overtopping.map((flood) => floodWeight(edges, flood, levels.length)));
  return {
    levels: DRAWN_PERIODS.map((years, at) => {
      const { low } = confidenceLimits(drawn.map(({ found }) => found[at]));
      const { high } = confidenceLimits(
        drawn.map(({ found, beyond }) => (beyond > chances[at] ? Infinity : found[at])),
      );
      return { years, level: best[at], low, ...(Number.isFinite(high) && { high }) };
    }).reverse(),
    overtopping: {
      chance: chanceUnder(STRATUM_EDGES),
      low: confidenceLimits(draws.map(chanceUnder)).low,
      // A flood greater than any that was routed may overtop the dam, although none of those did.
      high: confidenceLimits(draws.map((edges) => Math.max(chanceUnder(edges), edges[STRATA - 1]))).high,
    },
  };
}

/**
 * A lake also rises by its rules, as when it is filled for summer, and no level is rarer than the long run shows it
 * to be. `isRaised` says whether that changes a level of the tables.
 */
function raiseToLongRun(
  levels: LevelCurve['levels'],
  yearlyHighs: readonly number[],
): { levels: LevelCurve['levels']; isRaised: boolean } {
  if (yearlyHighs.length === 0) return { levels, isRaised: false };
  const rising = sorted(yearlyHighs);
  // The two highest years may be far rarer than the run is long, so they set no floor.
  const floor = (years: number): number =>
    valueAtRank(rising, Math.min((rising.length + 1) * (1 - 1 / years), rising.length - 2));
  return {
    levels: levels.map(({ years, level, low, high }) => ({
      years,
      level: Math.max(level, floor(years)),
      low: Math.max(low, floor(years)),
      ...(high !== undefined && { high: Math.max(high, floor(years)) }),
    })),
    isRaised: levels.some(({ years, level }) => RETURN_PERIODS.includes(years) && floor(years) > level + 0.01),
  };
}

/** `model` is the scenario's, and `routed` has every flood of the plan for each of its policies. */
export function summariseLevels(model: Model, plan: LevelPlan, routed: readonly RoutedFloods[]): LevelFrequency {
  const day = firstDay(plan, 0);
  const reservoir = damAsOf(choose(ofKind(model.elements, 'reservoir'), plan.reservoir, 'reservoir'), day);
  const dated = namesOf(model.elements.filter(changesWithDate));
  const { topLevel } = lakeGeometry(reservoir);
  const draws = redrawnEdges(plan);
  const canOvertop = reservoir.crestLevel !== undefined || reservoir.outlets.some(({ type }) => type === 'spillway');
  const raised: string[] = [];
  const curves = plan.policies.map(({ policy, yearlyHighs }, at) => {
    const sampled = levelCurve(routed[at], draws);
    const { levels, isRaised } = raiseToLongRun(sampled.levels, yearlyHighs);
    if (isRaised) raised.push(policyLabel({ policy }));
    return { policy, yearlyHighs, levels, overtopping: canOvertop ? sampled.overtopping : undefined };
  });
  const { years } = plan.fit;
  const aboveTable = curves.flatMap(({ levels }) => levels.find(({ level }) => level > topLevel + 1e-6)?.years ?? []);
  const doubts = [
    `The record has ${years} years, so 1 in ${formatNumber(RAREST)} is ${formatNumber(Math.round(RAREST / years))} times beyond it. Past about 1 in ${2 * years} the curve rests on the chosen distribution and on no observed flood. Use it to compare policies, and not alone to show that a dam is safe.`,
    dated.length > 0 &&
      `The works change with the date at ${quotedNames(dated)}. The floods meet them as they stand around ${isoDate(day)}, and start from the levels of all years. For one state of the works, use a scenario with no dates of service or raisings.`,
    raised.length > 0 &&
      `Under ${quotedNames(raised)} the years of the long run stand higher than the sampled floods, and the curve follows them there. The lake also rises by its rules, or in floods longer than those sampled (--days).`,
    !canOvertop &&
      `${reservoir.name} has no spillway and no crest level, so all that would lift it above full is spilled at once. Give it both to find its chance of overtopping.`,
    canOvertop &&
      reservoir.crestLevel === undefined &&
      `${reservoir.name} has no crest level, so overtopping means passing the top of its table.`,
    aboveTable.length > 0 &&
      `From about 1 in ${formatNumber(Math.min(...aboveTable))} the lake is above the top of its table, which is extended in a straight line.`,
  ].filter((doubt) => doubt !== false);
  return {
    ...plan.request,
    ...{ reservoir: reservoir.name, floods: plan.floods.length, samplesPeaks: plan.samplesPeaks, recordYears: years },
    ...{ shapeCount: plan.shapes.length, seasonCount: plan.seasons.length, longRun: plan.longRun, step: plan.step },
    limit: { level: reservoir.crestLevel ?? topLevel, isCrest: reservoir.crestLevel !== undefined },
    curves,
    warnings: [...new Set([...doubts, ...plan.warnings, ...routed.flatMap(({ warnings }) => warnings)])],
  };
}
