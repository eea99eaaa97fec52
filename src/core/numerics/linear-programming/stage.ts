/** One stage of a multistage linear programme, with the cost of all later stages as the highest of some cuts. */
import { range } from '../../base/arrays.ts';
import type { GivenTerms, LinearProblem } from './linear.ts';
import { createBuilder, plus, rowExpression, single, times, type Expression } from './linear.ts';
import { load, solve, type Session } from './solver.ts';

/** In money: a constant, a slope for each of the stage's `ends`, and last one for the signal. */
export type Cut = readonly number[];

export interface Stage {
  readonly problem: LinearProblem;
  /** The columns that each solve fixes: those carried in, the given numbers, and last the signal at the stage's end. */
  readonly inputs: Int32Array;
  readonly ends: readonly number[];
  /** The column of the later stages' cost. */
  readonly future: number;
  /** The objective counts money in this unit. */
  readonly moneyUnit: number;
}

interface StageParts extends Pick<Stage, 'ends' | 'moneyUnit'> {
  readonly problem: LinearProblem;
  readonly givens: GivenTerms;
  /** The columns of what earlier stages leave, in rising order. */
  readonly carried: readonly number[];
  /** The slots of the given numbers, in the order in which each solve lists them. */
  readonly slots: readonly number[];
}

/** Given numbers become fixed columns, so that one call sets them all and their reduced costs are their slopes. */
export function createStage({ problem, givens, carried, slots, ends, moneyUnit }: StageParts): Stage {
  const builder = createBuilder();
  problem.cost.forEach((cost, at) => builder.column(problem.columnLower[at], problem.columnUpper[at], cost));
  const slotColumns = new Map(slots.map((slot) => [slot, builder.column(0, 0)]));
  const [signal, future] = [builder.column(0, 0), builder.column(-Infinity, Infinity, 1)];
  const termsByRow = Map.groupBy(range(givens.rows.length), (term) => givens.rows[term]);
  const givenTerm = (term: number): Expression =>
    times(single(slotColumns.get(givens.slots[term]) ?? NaN), givens.factors[term]);
  problem.rowLower.forEach((lower, row) => {
    const given = (termsByRow.get(row) ?? []).map(givenTerm);
    builder.row(lower, plus(rowExpression(problem, row), ...given), problem.rowUpper[row]);
  });
  const inputs = Int32Array.from([...carried, ...slotColumns.values(), signal]);
  return { problem: builder.finish().problem, inputs, ends, future, moneyUnit };
}

/** HiGHS drops smaller coefficients itself, with a warning. */
const NEGLIGIBLE = 1e-9;

/** Each cut is a row: future − Σ slope × state ≥ height. */
function withCuts({ problem, inputs, ends, future, moneyUnit }: Stage, cuts: readonly Cut[]): LinearProblem {
  const state = [...ends, inputs[inputs.length - 1]];
  const [starts, indices, values] = [[...problem.starts], [...problem.indices], [...problem.values]];
  for (const cut of cuts) {
    indices.push(future);
    values.push(1);
    state.forEach((column, axis) => {
      if (Math.abs(cut[axis + 1] / moneyUnit) <= NEGLIGIBLE) return;
      indices.push(column);
      values.push(-cut[axis + 1] / moneyUnit);
    });
    starts.push(indices.length);
  }
  return {
    ...problem,
    rowLower: Float64Array.from([...problem.rowLower, ...cuts.map(([height]) => height / moneyUnit)]),
    rowUpper: Float64Array.from([...problem.rowUpper, ...cuts.map(() => Infinity)]),
    starts: Int32Array.from(starts),
    indices: Int32Array.from(indices),
    values: Float64Array.from(values),
  };
}

export interface StageSolution {
  /** In money, with the later stages. */
  readonly cost: number;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** Gives a function that solves the stage for the values of its inputs, each time from the last basis. */
export function loadStage(
  session: Session,
  stage: Stage,
  cuts: readonly Cut[],
): (inputs: Float64Array) => StageSolution {
  load(session, withCuts(stage, cuts));
  const fixed = { kind: 'set', indices: stage.inputs } as const;
  return (inputs) => {
    session.changeColsBounds(fixed, inputs, inputs);
    solve(session);
    const { colValue, colDual } = session.getSolution();
    return { cost: session.getObjectiveValue() * stage.moneyUnit, values: colValue, reducedCosts: colDual };
  };
}
