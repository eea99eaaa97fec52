/** The first step alone, with each member's future as the highest of the cuts found so far (Benders). */
import { range } from '../../base/arrays.ts';
import {
  boundsFor,
  createBuilder,
  load,
  minus,
  rowExpression,
  single,
  solve,
  withSession,
  type Expression,
  type Solver,
} from '../../numerics/linear-programming.ts';
import type { Programme } from './programme.ts';

/** The member's later objective is at least `height` + `slopes`, which are in the first step's columns. */
export interface Cut {
  readonly member: number;
  readonly height: number;
  readonly slopes: Expression;
}

export interface Master {
  readonly inflows: Float64Array;
  readonly weights: readonly number[];
  readonly cuts: readonly Cut[];
}

export interface MasterSolution {
  readonly first: Float64Array;
  /** No first step can do better. */
  readonly bound: number;
}

export function solveMaster(
  solver: Solver,
  { problem, givens, first }: Programme,
  { inflows, weights, cuts }: Master,
): MasterSolution {
  const builder = createBuilder();
  for (const column of range(first.columns))
    builder.column(problem.columnLower[column], problem.columnUpper[column], problem.cost[column]);
  const { rowLower, rowUpper } = boundsFor(problem, givens, inflows);
  for (const row of range(first.rows)) builder.row(rowLower[row], rowExpression(problem, row), rowUpper[row]);
  const futures = weights.map((weight) => builder.column(-Infinity, Infinity, weight));
  for (const { member, height, slopes } of cuts) builder.row(height, minus(single(futures[member]), slopes), Infinity);
  return withSession(solver, (session) => {
    load(session, builder.finish().problem);
    solve(session);
    return { first: session.getSolution().colValue.slice(0, first.columns), bound: session.getObjectiveValue() };
  });
}
