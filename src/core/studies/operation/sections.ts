/** Some steps of a programme on their own: a stage of the water values, or the days that one decision looks over. */
import { range } from '../../base/arrays.ts';
import {
  createBuilder,
  createStage,
  given,
  minus,
  plus,
  rowExpression,
  single,
  times,
  type Builder,
  type Cut,
  type Expression,
  type Stage,
} from '../../numerics/linear-programming.ts';
import type { Programme } from './programme.ts';

const NOTHING = { columns: 0, rows: 0 };

interface Section {
  readonly builder: Builder;
  /** The programme's columns of earlier steps that the section reads. They come first in it. */
  readonly carried: readonly number[];
  /** The section's column for one of the programme's. */
  place(column: number): number;
}

function copySteps({ problem, givens, steps }: Programme, from: number, to: number): Section {
  const [before, after] = [steps[from - 1]?.size ?? NOTHING, steps[to - 1].size];
  const read = problem.indices.subarray(problem.starts[before.rows], problem.starts[after.rows]);
  const carried = [...new Set([...(steps[from - 1]?.ends ?? []), ...read.filter((column) => column < before.columns)])];
  const place = (column: number): number =>
    column < before.columns ? carried.indexOf(column) : column - before.columns + carried.length;
  const builder = createBuilder();
  carried.forEach(() => builder.column(0, 0));
  for (let column = before.columns; column < after.columns; column++)
    builder.column(problem.columnLower[column], problem.columnUpper[column], problem.cost[column]);
  const termsByRow = Map.groupBy(range(givens.rows.length), (term) => givens.rows[term]);
  for (let row = before.rows; row < after.rows; row++) {
    const own = rowExpression(problem, row).map(([column, factor]) => [place(column), factor] as const);
    const inflows = (termsByRow.get(row) ?? []).map((term) => times(given(givens.slots[term]), givens.factors[term]));
    builder.row(problem.rowLower[row], plus(own, ...inflows), problem.rowUpper[row]);
  }
  return { builder, carried, place };
}

export interface ProgrammeStage extends Pick<Section, 'carried'> {
  /** Its inputs are `carried`, of which the storages come first; the inflows, by inflow and then by step; and the wetness. */
  readonly stage: Stage;
  /** Of its first step, in its own columns. */
  readonly decisions: readonly Expression[];
  readonly turbines: readonly Expression[];
  readonly power: Expression;
}

/** The steps from `from` up to `to`, which must not include the first: that one is fitted to the morning's storages. */
export function stageFromSteps(programme: Programme, inflowCount: number, from: number, to: number): ProgrammeStage {
  const { steps, moneyUnit } = programme;
  const { builder, carried, place } = copySteps(programme, from, to);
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
  };
}

/** The first `count` steps, ending on cuts. Each member gives its wetness in the slot `wetnessSlot`. */
export function endingOnCuts(
  programme: Programme,
  count: number,
  cuts: readonly Cut[],
  wetnessSlot: number,
): Programme {
  const { builder } = copySteps(programme, 0, count);
  const state = [...programme.steps[count - 1].ends.map(single), given(wetnessSlot)];
  const endCost = builder.column(-Infinity, Infinity, 1);
  for (const [height, ...slopes] of cuts) {
    const later = plus(...slopes.map((slope, axis) => times(state[axis], slope / programme.moneyUnit)));
    builder.row(height / programme.moneyUnit, minus(single(endCost), later), Infinity);
  }
  return {
    ...programme,
    ...builder.finish(),
    monetaryCosts: Float64Array.from([...programme.monetaryCosts.subarray(0, endCost), 1]),
    steps: programme.steps.slice(0, count),
    endCost,
  };
}
