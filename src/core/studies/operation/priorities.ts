/**
 * Meets the ranked limits in order. One programme with weights is what decomposition needs, but fixed weights either let
 * a lower limit or an income buy its way past a higher, or span more powers of ten than a solver can tell apart.
 * So the weights are raised only where the programme is found to break a limit by more than it must.
 */
import { sum } from '../../base/arrays.ts';
import {
  boundsFor,
  load,
  solve,
  span,
  withSession,
  type Session,
  type Solver,
} from '../../numerics/linear-programming.ts';
import type { Programme } from './programme.ts';

const RAISE = 10;
const MOST_FACTOR = 1e7;
/** A raise may set a limit against a higher one, which the next pass mends. */
const MOST_PASSES = 4;
/** In m³/s, hm³ or MW, and as a share of the breach. */
const ROUNDING = 1e-5;

/** The columns of the breaches of each rank. The step being decided comes first, as it does in the simulator. */
function groupBreaches({ breaches }: Programme): Programme['breaches'][] {
  return [true, false].flatMap((isFirst) => {
    const own = breaches.filter(({ step }) => (step === 0) === isFirst);
    return [...Map.groupBy(own, ({ rank }) => rank)].sort(([a], [b]) => a - b).map(([, group]) => group);
  });
}

function findFactors(session: Session, programme: Programme, members: readonly Float64Array[]): number[] {
  const { problem, givens } = programme;
  const groups = groupBreaches(programme);
  const dearest = groups.map((group) => Math.max(...group.map(({ column }) => problem.cost[column])));
  const bounds = members.map((inflows) => boundsFor(problem, givens, inflows));
  load(session, problem);

  function measureBreaches(cost: Float64Array): number[] {
    session.changeColsCost(span(cost.length), cost);
    const solutions = bounds.map(({ rowLower, rowUpper }) => {
      session.changeRowsBounds(span(rowLower.length), rowLower, rowUpper);
      solve(session);
      return session.getSolution().colValue;
    });
    return groups.map(
      (group, index) =>
        sum(solutions.flatMap((values) => group.map(({ column }) => values[column] * problem.cost[column]))) /
        dearest[index],
    );
  }
  /** With nothing counted but that group and those before it. */
  function leastBreach(factors: readonly number[], index: number): number {
    const scale = 1 / (factors[index] * dearest[index]);
    const kept = factors.map((factor, at) => (at <= index ? factor * scale : 0));
    return measureBreaches(weigh(programme, problem.cost, kept, 0))[index];
  }

  let factors = groups.map(() => 1);
  let found = measureBreaches(problem.cost);
  for (let pass = 0, before: number[] = []; pass < MOST_PASSES && before !== factors; pass++) {
    before = factors;
    for (let index = 0; index < groups.length; index++) {
      if (found[index] <= ROUNDING) continue;
      const least = leastBreach(factors, index);
      while (found[index] > least + ROUNDING * (1 + least) && factors[0] < MOST_FACTOR) {
        factors = factors.map((factor, at) => (at <= index ? factor * RAISE : factor));
        found = measureBreaches(weigh(programme, problem.cost, factors));
      }
    }
  }
  return factors;
}

/** Water from nowhere stays dearer than any breach. */
function weigh(programme: Programme, costs: Float64Array, factors: readonly number[], others = 1): Float64Array {
  const weighed = costs.map((cost) => cost * others);
  for (const column of programme.artificialColumns) weighed[column] = costs[column] * factors[0];
  groupBreaches(programme).forEach((group, index) => {
    for (const { column } of group) weighed[column] = costs[column] * factors[index];
  });
  return weighed;
}

/** The same programme, with weights under which each of these members meets its limits in order. */
export function inOrderOfPriority(solver: Solver, programme: Programme, members: readonly Float64Array[]): Programme {
  if (programme.breaches.length === 0) return programme;
  const factors = withSession(solver, (session) => findFactors(session, programme, members));
  const { problem, monetaryCosts, firstTerms } = programme;
  const cost = weigh(programme, problem.cost, factors);
  const firstFactors = new Map(
    groupBreaches(programme).flatMap((group, index) =>
      group.flatMap(({ step, limit }) => (step === 0 ? [[limit, factors[index]] as const] : [])),
    ),
  );
  return {
    ...programme,
    problem: { ...problem, cost },
    monetaryCosts: weigh(programme, monetaryCosts, factors),
    firstTerms: firstTerms.map((terms, limit) => ({ ...terms, factor: firstFactors.get(limit) ?? 1 })),
  };
}
