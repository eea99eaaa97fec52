import loadHighs, { type Highs, type Model } from 'highs';
import type { LinearProblem } from './linear.ts';

export type Solver = Highs;
export type Session = Model;

let loading: Promise<Solver> | undefined;

/** HiGHS, loaded once a thread and only when wanted. */
export function loadSolver(): Promise<Solver> {
  return (loading ??= loadHighs());
}

/**
 * Presolve costs more than it saves on programmes this small. Exact edge weights would be computed anew for
 * every basis that is handed over, so Devex takes their place.
 */
const OPTIONS = { output_flag: false, presolve: 'off', simplex_dual_edge_weight_strategy: 1 };

export function withSession<Result>(solver: Solver, work: (session: Session) => Result): Result {
  const session = solver.createModel();
  try {
    session.options.set(OPTIONS);
    return work(session);
  } finally {
    session.dispose();
  }
}

export function load(session: Session, problem: LinearProblem): void {
  const { cost, columnLower, columnUpper, rowLower, rowUpper, starts, indices, values } = problem;
  const size = { numCols: cost.length, numRows: rowLower.length };
  const matrix = { format: 'csr' as const, ...size, starts, indices, values };
  session.passModel({
    ...size,
    colCost: cost,
    colLower: columnLower,
    colUpper: columnUpper,
    rowLower,
    rowUpper,
    matrix,
  });
}

const OPTIMAL = 7;

/** Every limit can be broken at a price, so there always is an optimum: missing it is a matter of rounding. */
export function solve(session: Session): void {
  const isSolved = (): boolean => session.raw.run().status >= 0 && session.getModelStatus() === OPTIMAL;
  if (isSolved()) return;
  for (const method of ['simplex', 'ipm']) {
    session.clearSolver();
    session.options.set({ presolve: 'on', solver: method });
    const solved = isSolved();
    session.options.set({ ...OPTIONS, solver: 'choose' });
    if (solved) return;
  }
  throw new Error(`The linear programme ended with status ${session.getModelStatus()}`);
}

export function span(count: number): { kind: 'range'; from: number; to: number } {
  return { kind: 'range', from: 0, to: count - 1 };
}
