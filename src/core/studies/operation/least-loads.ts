/** Turbines cannot run under their least load. For the step being decided, each plant is held to one range that they can run in. */
import { range } from '../../base/arrays.ts';
import type { Timeline } from '../../base/time.ts';
import { listsUnits, type Plant } from '../../engine/model.ts';
import { FLOW_TOLERANCE, plantAtRest, plantCurve } from '../../engine/simulation.ts';
import {
  boundsFor,
  load,
  solve,
  withSession,
  type LinearProblem,
  type Solver,
} from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import type { PlantStep } from './power-planes.ts';
import type { Programme } from './programme.ts';
import type { Readings } from './readings.ts';

type FlowRange = [lowest: number, highest: number];

const SAMPLES = 200;
const HALVINGS = 30;
/** m³/s. */
const ROUNDING = 1e-6;

const hasLeastLoad = (plant: Plant): boolean => plant.minimumLoad > 0 || listsUnits(plant);

/** From the lowest, which is standing still. */
function runnableRanges(
  { network }: Basin,
  { plant, days }: Pick<PlantStep, 'plant' | 'days'>,
  mostFlow: number,
): FlowRange[] {
  const { usable } = plantCurve(plantAtRest(plant, network), ...days);
  const runs = (flow: number): boolean => usable(flow) >= flow - ROUNDING;
  function findEdge(inside: number, outside: number): number {
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (inside + outside) / 2;
      [inside, outside] = runs(middle) ? [middle, outside] : [inside, middle];
    }
    return inside;
  }
  const ranges: FlowRange[] = [[0, 0]];
  for (const sample of range(SAMPLES)) {
    const [before, flow] = [sample, sample + 1].map((at) => (at * mostFlow) / SAMPLES);
    // A hair inside the edge, so that the solver's rounding does not stop the turbines.
    if (runs(flow) && !runs(before)) ranges.push([Math.min(flow, findEdge(flow, before) + 10 * ROUNDING), flow]);
    else if (runs(before)) ranges[ranges.length - 1][1] = runs(flow) ? flow : usable(flow);
  }
  return ranges;
}

/** The least flow on which any of a reservoir's turbines can run. It is 0 where any flow will do, or none. */
export function leastTurbineFlow(basin: Basin, reservoir: string, days: PlantStep['days']): number {
  const flows = basin.network.plantsOn(reservoir).flatMap((plant) => {
    if (!hasLeastLoad(plant)) return 0;
    const ranges = runnableRanges(basin, { plant, days }, plant.fullFlow);
    return ranges.find(([, highest]) => highest > ROUNDING)?.[0] ?? [];
  });
  return flows.length > 0 ? Math.min(...flows) : 0;
}

/** `runs` are the members' plans and what came of them. */
export function warnOfLeastLoads(
  basin: Basin,
  { first, edges }: Timeline,
  runs: readonly { readonly plan: readonly (readonly number[])[]; readonly readings: Readings }[],
): string[] {
  return basin.stores.flatMap(({ name }, index) => {
    const least = leastTurbineFlow(basin, name, [first, edges[1] - 1]);
    const isIdled = runs.some(({ plan, readings }) =>
      plan[index].some(
        (flow, step) =>
          step > 0 && flow > FLOW_TOLERANCE && flow < least && readings.reservoirs[index].unused[step] > FLOW_TOLERANCE,
      ),
    );
    return isIdled
      ? `Later steps are planned without least loads, so in the outlook ${name} passes flows that are too small for its turbines. Its spill may be overstated, and its power understated.`
      : [];
  });
}

function holdWithin(problem: LinearProblem, column: number, [lowest, highest]: FlowRange): LinearProblem {
  return {
    ...problem,
    columnLower: problem.columnLower.with(column, lowest),
    columnUpper: problem.columnUpper.with(column, highest),
  };
}

/** The range is the one that the best plan for these inflows lies in, or else the better of the two beside it. */
export function withinLeastLoads(solver: Solver, basin: Basin, programme: Programme, inflows: Float64Array): Programme {
  const optimise = (problem: LinearProblem): { problem: LinearProblem; cost: number; values: Float64Array } =>
    withSession(solver, (session) => {
      load(session, { ...problem, ...boundsFor(problem, programme.givens, inflows) });
      solve(session);
      return { problem, cost: session.getObjectiveValue(), values: session.getSolution().colValue };
    });
  let { problem } = programme;
  let values: Float64Array | undefined;
  for (const [index, step] of programme.firstPlants.entries()) {
    const { plant } = step;
    if (plant.reservoir === undefined || !hasLeastLoad(plant)) continue;
    const [[column]] = programme.steps[0].turbines[index];
    const ranges = runnableRanges(basin, step, problem.columnUpper[column]);
    values ??= optimise(problem).values;
    const flow = values[column];
    const below = ranges.findLastIndex(([lowest]) => lowest <= flow + ROUNDING);
    if (flow <= ranges[below][1] + ROUNDING) problem = holdWithin(problem, column, ranges[below]);
    else {
      const tried = ranges.slice(below, below + 2).map((each) => optimise(holdWithin(problem, column, each)));
      ({ problem, values } = tried.reduce((best, each) => (each.cost < best.cost ? each : best)));
    }
  }
  return { ...programme, problem };
}
