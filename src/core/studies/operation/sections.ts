/** Some steps of a programme on their own: a stage of the water values, or the days that one decision looks over. */
import { range } from '../../base/arrays.ts';
import {
  createBuilder,
  createStage,
  given,
  plus,
  rowExpression,
  times,
  type Builder,
  type Expression,
  type Stage,
} from '../../numerics/linear-programming.ts';
import type { Programme } from './programme.ts';

/** Copies the columns of the steps from `from` up to `to`. */
export function copyColumns(builder: Builder, { problem, steps }: Programme, from: number, to: number): void {
  for (let column = steps[from - 1]?.size.columns ?? 0; column < steps[to - 1].size.columns; column++)
    builder.column(problem.columnLower[column], problem.columnUpper[column], problem.cost[column]);
}

/** Copies their rows. `place` gives the builder's column for each of the programme's. */
export function copyRows(
  builder: Builder,
  { problem, givens, steps }: Programme,
  from: number,
  to: number,
  place: (column: number) => number,
): void {
  const termsByRow = Map.groupBy(range(givens.rows.length), (term) => givens.rows[term]);
  for (let row = steps[from - 1]?.size.rows ?? 0; row < steps[to - 1].size.rows; row++) {
    const own = rowExpression(problem, row).map(([column, factor]) => [place(column), factor] as const);
    const inflows = (termsByRow.get(row) ?? []).map((term) => times(given(givens.slots[term]), givens.factors[term]));
    builder.row(problem.rowLower[row], plus(own, ...inflows), problem.rowUpper[row]);
  }
}

export interface ProgrammeStage {
  /** The programme's columns of earlier steps that these read. */
  readonly carried: readonly number[];
  /** Its inputs are `carried`, of which the storages come first; the inflows, by inflow and then by step; and the wetness. */
  readonly stage: Stage;
  /** Of its first step, in its own columns. */
  readonly decisions: readonly Expression[];
  readonly turbines: readonly Expression[];
  readonly power: Expression;
  readonly ends: readonly number[];
}

/** The steps from `from` up to `to`, which must not include the first: that one is fitted to the morning's storages. */
export function stageFromSteps(programme: Programme, inflowCount: number, from: number, to: number): ProgrammeStage {
  const { problem, steps, moneyUnit } = programme;
  const [before, after] = [steps[from - 1].size, steps[to - 1].size];
  const read = problem.indices.subarray(problem.starts[before.rows], problem.starts[after.rows]);
  const carried = [...new Set([...steps[from - 1].ends, ...read.filter((column) => column < before.columns)])];
  const place = (column: number): number =>
    column < before.columns ? carried.indexOf(column) : column - before.columns + carried.length;
  const builder = createBuilder();
  carried.forEach(() => builder.column(0, 0));
  copyColumns(builder, programme, from, to);
  copyRows(builder, programme, from, to, place);
  const moved = (expression: Expression): Expression => expression.map(([column, factor]) => [place(column), factor]);
  const slots = range(inflowCount).flatMap((inflow) =>
    range(to - from).map((step) => inflow * steps.length + from + step),
  );
  const ends = steps[to - 1].ends.map(place);
  return {
    stage: createStage({ ...builder.finish(), carried: carried.map(place), slots, ends, moneyUnit }),
    carried,
    decisions: steps[from].decisions.map(moved),
    turbines: steps[from].turbines.map(moved),
    power: moved(steps[from].power),
    ends: steps[from].ends.map(place),
  };
}
