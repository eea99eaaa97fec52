import {
  boundsFor,
  createBuilder,
  rowExpression,
  type Expression,
} from '../../src/core/numerics/linear-programming/linear.ts';
import type { Fan } from '../../src/core/studies/operation/methods.ts';
import { load, type Solver } from '../../src/core/numerics/linear-programming/solver.ts';

/** The fan as one programme: the first step once, and the later steps for each member. */
function wholeProblem({ programme, inflows, weights }: Fan) {
  const { problem, givens, first, monetaryCosts } = programme;
  const builder = createBuilder();
  const money: number[] = [];
  inflows.forEach((numbers, member) => {
    const shift = builder.size().columns - (member === 0 ? 0 : first.columns);
    for (let column = member === 0 ? 0 : first.columns; column < monetaryCosts.length; column++) {
      const weight = column < first.columns ? 1 : weights[member];
      builder.column(problem.columnLower[column], problem.columnUpper[column], weight * problem.cost[column]);
      money.push(weight * monetaryCosts[column] * programme.moneyUnit);
    }
    const { rowLower, rowUpper } = boundsFor(problem, givens, numbers);
    for (let row = member === 0 ? 0 : first.rows; row < rowLower.length; row++) {
      const terms: Expression = rowExpression(problem, row).map(([column, factor]) => [
        column < first.columns ? column : column + shift,
        factor,
      ]);
      builder.row(rowLower[row], terms, rowUpper[row]);
    }
  });
  return { problem: builder.finish().problem, money };
}

/** Gives the work of solving apart from that of building, so that it can be timed alone. */
export function wholeFan(solver: Solver, fan: Fan) {
  const { problem, money } = wholeProblem(fan);
  const solve = (options = {}) =>
    solver.withModel((session) => {
      session.options.set({ output_flag: false, ...options });
      load(session, problem);
      if (session.run().modelStatus !== solver.constants.modelStatus.optimal)
        throw new Error('The whole fan was not solved');
      return session.getSolution().colValue.reduce((cost, value, column) => cost + value * money[column], 0);
    });
  return { rows: problem.rowLower.length, solve };
}
