import { toDay } from '../../src/core/base/time/dates.ts';
import { createBasin } from '../../src/core/studies/operation/basin.ts';
import type { WaterValues } from '../../src/core/studies/operation/end-value.ts';
import { takeFirstStep } from '../../src/core/studies/operation/first-step.ts';
import { chooseFirstStep, solveFan, solversHere } from '../../src/core/studies/operation/methods.ts';
import { outlookAfter } from '../../src/core/studies/operation/outlook.ts';
import { todayRequestSchema } from '../../src/core/studies/operation/requests.ts';
import { assessSituation } from '../../src/core/studies/operation/situation.ts';
import { loadSolver } from '../../src/core/numerics/linear-programming/solver.ts';
import { startingStates } from '../../src/core/studies/operation/starts.ts';
import { modelSchema, type Model } from '../../src/core/engine/model/model.ts';
import type { AnySeries, Series } from '../../src/core/base/series/series.ts';

const FIRST_DAY = '2020-01-01';
/** hm³ in a day of 1 m³/s, and MWh from it at 100 m and an efficiency of 1. */
export const [UNIT, UNIT_ENERGY] = [0.0864, 0.981 * 24];

export function seriesOf(
  name: string,
  quantity: Series['quantity'],
  members: ArrayLike<number>[],
  first = FIRST_DAY,
): Series {
  const values = members.map((member) => Float64Array.from(member));
  return { name, quantity, step: 'day', start: toDay(first), members: values, source: 'Test', synthetic: false };
}

/** Its level hardly moves, so that its head is 100 m. Storages are in days of 1 m³/s. */
export const flatLake = (name: string, size: number, start: number, more = {}) => ({
  kind: 'reservoir',
  name,
  table: [
    [100, 0],
    [100 + 1e-7, size * UNIT],
  ],
  initialStorage: start * UNIT,
  ...more,
});

export const idealPlant = (name: string, fullFlow: number, more = {}) => ({
  kind: 'plant',
  name,
  capacity: 1000,
  fullFlow,
  efficiency: [[1, 1]],
  tailwater: [[0, 0]],
  ...more,
});

export const river = (to: string, name = 'River') => ({ kind: 'inflow', name, to, flow: { kind: 'series', name } });

export const smallModel = (elements: object[], dispatch: object, more = {}): Model =>
  modelSchema.parse({
    name: 'Small',
    periods: [{ name: 'All', start: FIRST_DAY, end: FIRST_DAY }],
    elements,
    dispatch,
    ...more,
  });

/** Enough for values of the right shape. */
export const LITTLE_EFFORT = { fewestRounds: 1, mostRounds: 1, iterations: 1, mostChecks: 1, seed: 1 };

/** One morning from end to end, in this thread. By default, with no end value. */
export async function decide(model: Model, series: readonly AnySeries[], given = {}, waterValues?: WaterValues) {
  const request = todayRequestSchema.parse({ date: FIRST_DAY, endValue: waterValues ? 'dynamic' : 'none', ...given });
  const [solver, basin, day] = [await loadSolver(), createBasin(model, series), toDay(request.date)];
  const starts = startingStates(model, series, day, request.starts, request.lastReleases);
  const [storages, releases] = [starts.map(({ storage }) => storage), starts.map(({ lastRelease }) => lastRelease)];
  const situation = assessSituation(solver, basin, {
    ...request,
    day,
    storages,
    releases,
    waterValues,
    shareFirstStep: true,
  });
  const solvers = solversHere(solver, situation.fan);
  const choice = await chooseFirstStep(solvers, situation.fan, request.method, request.percentile);
  const first = takeFirstStep(basin, situation, choice.flows);
  const later = await solveFan(solvers, situation.fan, first.columns);
  return { solver, basin, situation, choice, later, outlook: outlookAfter(solver, basin, situation, first, later) };
}
