import loadHighs, { type Highs, type Model } from 'highs';
import { InputError } from '../../base/errors.ts';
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

/** For one attempt at one programme, which takes milliseconds or seconds unless the method has begun to cycle. */
const TIME_LIMIT_SECONDS = 300;

export function withSession<Result>(solver: Solver, work: (session: Session) => Result): Result {
  const session = solver.createModel();
  try {
    session.options.set({ ...OPTIONS, time_limit: TIME_LIMIT_SECONDS });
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

const [OPTIMAL, OUT_OF_TIME] = [7, 13];

export function refuseOutOfTime(status: number): void {
  if (status !== OUT_OF_TIME) return;
  throw new InputError(
    `The solver found no answer within ${TIME_LIMIT_SECONDS / 60} minutes. Shorten the horizon, or use fewer members.`,
  );
}

/** Every limit can be broken at a price, so there always is an optimum: missing it is a matter of rounding. */
export function solve(session: Session): void {
  function isSolved(): boolean {
    // HiGHS holds all the runs of a session against its time limit.
    session.raw.zeroAllClocks();
    return session.raw.run().status >= 0 && session.getModelStatus() === OPTIMAL;
  }
  if (isSolved()) return;
  for (const method of ['simplex', 'ipm']) {
    session.clearSolver();
    session.options.set({ presolve: 'on', solver: method });
    const solved = isSolved();
    session.options.set({ ...OPTIONS, solver: 'choose' });
    if (solved) return;
  }
  refuseOutOfTime(session.getModelStatus());
  throw new Error(`The linear programme ended with status ${session.getModelStatus()}`);
}

export function span(count: number): { kind: 'range'; from: number; to: number } {
  return { kind: 'range', from: 0, to: count - 1 };
}
