/**
 * The value of the water left at the end of a horizon, by sampling stochastic dynamic programming (Kelman et al.
 * 1990) on at most two aggregated reservoirs, by month. Each month is decided against the mean future of all
 * sampled years, and then valued along its own year, so that dry months follow dry ones as they did.
 */
import { z } from 'zod';
import { extent, mean, range, sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { civilDate, createTimeline, dayOf, startOfMonth, type Day } from '../../base/time.ts';
import { withoutOutages, type Element } from '../../engine/model.ts';
import { caveatTexts, dailyBetween } from '../../inflows/catchments.ts';
import {
  createPredictor,
  isWhole,
  predictionOptionsSchema,
  weightedMean,
  type Ensemble,
} from '../../inflows/ensembles.ts';
import { withSession, type Solver } from '../../numerics/linear-programming.ts';
import { aggregate, type Aggregation } from './aggregation.ts';
import { createBasin, type Basin } from './basin.ts';
import type { Plane } from './envelope.ts';
import { solveInSession } from './members.ts';
import { seriesOver } from './outlook-series.ts';
import { productivities } from './productivity.ts';
import { buildProgramme, rightHandSides } from './programme.ts';
import type { Readings } from './readings.ts';
import { survey } from './simulate.ts';

export const waterValuesSchema = z.object({
  /** For the first day of each month, the cost from then on at each point of the grid, above that of being full. */
  months: z.array(z.custom<Float64Array>((value) => value instanceof Float64Array)).length(12),
  years: z.array(z.string()),
  warnings: z.array(z.string()).default([]),
});
export type WaterValues = z.infer<typeof waterValuesSchema>;

const SAMPLED_YEARS = 10;
/** Years are swept backwards until the costs change by less than this share of their range. */
const [SETTLED, MOST_SWEEPS] = [0.05, 6];

/** A year in general: by month, with no outages, overrides, ramps, travel times or limits that follow the state. */
function typicalYearBasin({ model, series, settings, stepDays }: Basin): Basin {
  const elements = model.elements.map((element): Element => {
    if (element.kind === 'reach') return { kind: 'junction', name: element.name, to: element.to };
    return element.kind === 'plant' ? withoutOutages(element) : element;
  });
  const rules = model.rules.filter(({ kind }) => kind !== 'override' && kind !== 'gate-override');
  const basin = createBasin({ ...model, elements, rules }, series, settings);
  const limits = basin.limits.filter(({ ramp, followsState }) => !ramp && !followsState);
  return { ...basin, limits, model: { ...basin.model, step: { unit: 'month' } }, stepDays };
}

function oneStep<Value>(value: Value, step: number): Value {
  if (value instanceof Float64Array) return value.subarray(step, step + 1) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => oneStep(item, step)) as Value;
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, oneStep(item, step)])) as Value;
}

/** Every hm³ at what it would earn if it were exported. */
export function flatEndPlanes(basin: Basin, members: readonly Readings[]): Plane[] {
  const price = Math.max(0, mean(members[0].exportPrice));
  const worths = productivities(basin).map((energy) => energy * price);
  return [[sum(basin.stores.map(({ full }, index) => full * worths[index])), ...worths.map((worth) => -worth)]];
}

function sampledYears(basin: Basin, year: number): Ensemble | undefined {
  try {
    // A schedule of inflow may not span the year, so its earlier years serve.
    return createPredictor({ settings: { catchments: [], forecasts: [] }, series: basin.series }, basin.flows)(
      dayOf(year, 1, 1),
      dayOf(year, 12, 31),
      predictionOptionsSchema.parse({ source: 'history', nudge: false, members: SAMPLED_YEARS }),
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** From the calendar years before `year`. Undefined if a series in use has none. */
export function computeWaterValues(
  solver: Solver,
  given: Basin,
  year: number,
  onProgress?: OnProgress,
): WaterValues | undefined {
  const basin = typicalYearBasin(given);
  const ensemble = sampledYears(basin, year);
  if (!ensemble) return undefined;
  const { weights } = ensemble;
  const timeline = createTimeline(ensemble.first, ensemble.last, basin.model.step, basin.model.timeZone);
  const halfFull = basin.stores.map(({ floor, full }) => (floor + full) / 2);
  const { series } = seriesOver(basin, ensemble, 'past');
  if (series.some((each) => !isWhole(dailyBetween(each, ensemble.first, ensemble.last)))) return undefined;
  const years = survey(basin, { timeline, storages: halfFull, series }, weights.length);
  const grid = aggregate(basin);
  const common = { weights, routings: [], productivities: productivities(basin) };
  const fromFull = (costs: Float64Array): Float64Array => costs.map((cost) => cost - costs[costs.length - 1]);

  const [[height, ...slopes]] = flatEndPlanes(basin, years);
  const flat = Float64Array.from(
    grid.storages,
    (storages) => height + sum(storages.map((storage, index) => storage * slopes[index])),
  );
  let futures: Float64Array[] = weights.map(() => flat);
  const months: Float64Array[] = range(12).map(() => flat);
  const isSettled = withSession(solver, (session) => {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      const january = months[0];
      for (let month = 11; month >= 0; month--) {
        onProgress?.(1 - 0.5 ** (sweep + (11 - month) / 12));
        const members = years.map((readings) => oneStep(readings, month));
        const batch = { members: members.map((readings) => ({ inflows: rightHandSides(readings) })) };
        const stage = createTimeline(
          timeline.edges[month],
          timeline.edges[month + 1] - 1,
          basin.model.step,
          basin.model.timeZone,
        );
        const endPlanes = grid.fitPlanes(solver, months[(month + 1) % 12]);
        // Which year comes next is not known at New Year.
        const later = month === 11 ? futures.map(() => months[0]) : futures;
        const costs = grid.storages.map((storages) => {
          const programme = buildProgramme(solver, basin, { ...common, timeline: stage, storages, members, endPlanes });
          return solveInSession(session, programme, batch).map(
            ({ cost, endCost, first }, member) =>
              cost -
              endCost +
              grid.between(
                later[member],
                programme.ends.map((column) => first[column]),
              ),
          );
        });
        futures = weights.map((_, member) => fromFull(Float64Array.from(costs, (byYear) => byYear[member])));
        months[month] = weightedMean(futures, weights);
      }
      const [least, most] = extent(months[0]);
      if (sweep > 0 && months[0].every((cost, point) => Math.abs(cost - january[point]) <= SETTLED * (most - least)))
        return true;
    }
    return false;
  });
  const unsettled = `It had not settled after ${MOST_SWEEPS} years, so it leans on the price of exports.`;
  const warnings = [...caveatTexts(ensemble.caveats), ...(isSettled ? [] : [unsettled])];
  return {
    months,
    years: [...ensemble.names],
    warnings: warnings.map((text) => `The value of the water left: ${text}`),
  };
}

/** For storages at the start of a day, between the values of the two months around it. */
export function endPlanesOn(solver: Solver, grid: Aggregation, { months }: WaterValues, day: Day): Plane[] {
  const [{ month }, from, to] = [civilDate(day), startOfMonth(day), startOfMonth(day, 1)];
  const share = (day - from) / (to - from);
  return grid.fitPlanes(solver, weightedMean([months[month - 1], months[month % 12]], [1 - share, share]));
}
