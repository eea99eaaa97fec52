/** Branch and bound by HiGHS, with a time limit. It can be stopped, and then gives the best that it has found. */
import type { LinearProblem } from './linear.ts';
import { load, refuseOutOfTime, withSession, type Solver } from './solver.ts';

export interface Incumbent {
  readonly values: Float64Array;
  /** How much less than this solution the best one may cost. Infinite until there is a bound. */
  readonly excess: number;
}

export interface SearchLimits {
  /** The search ends at this `excess`, or after so many seconds. */
  readonly excess?: number;
  readonly seconds?: number;
  /** A solution to begin from. One that is not feasible is dropped. */
  readonly start?: Float64Array;
  isStopped(): boolean;
  onProgress?(seconds: number, best: Incumbent | undefined): void;
}

const [INTEGER, FEASIBLE] = [1, 2];

/** With no `integers` it solves the linear programme. Undefined if no feasible solution was found. */
export function solveMixedInteger(
  solver: Solver,
  problem: LinearProblem,
  integers: readonly number[],
  limits: SearchLimits,
): Incumbent | undefined {
  const { simplexInterrupt, mipInterrupt, mipImprovingSolution } = solver.constants.callbackType;
  return withSession(solver, (session) => {
    load(session, problem);
    session.options.set({ presolve: 'on', mip_rel_gap: 0, mip_abs_gap: limits.excess ?? 0 });
    if (limits.seconds !== undefined) session.options.set({ time_limit: limits.seconds });
    if (integers.length === 0) {
      session.run({ [simplexInterrupt]: (event) => void (limits.isStopped() && event.interrupt()) });
      // Running out of time does not show that there is no solution.
      if (limits.seconds === undefined) refuseOutOfTime(session.getModelStatus());
      const isSolved = session.getModelStatus() === solver.constants.modelStatus.optimal;
      return isSolved ? { values: session.getSolution().colValue, excess: 0 } : undefined;
    }
    const indices = Int32Array.from(integers);
    session.changeColsIntegrality(
      { kind: 'set', indices },
      indices.map(() => INTEGER),
    );
    if (limits.start) session.setSolution({ colValue: limits.start });
    let best: Float64Array | undefined;
    session.run({
      [mipImprovingSolution]: ({ data }) => void (best = data.mip_solution),
      [mipInterrupt](event) {
        const { running_time: seconds = 0, mip_primal_bound: cost = 0, mip_dual_bound: bound = -Infinity } = event.data;
        limits.onProgress?.(seconds, best && { values: best, excess: Math.max(0, cost - bound) });
        if (limits.isStopped()) event.interrupt();
      },
    });
    if (Number(session.info.get('primal_solution_status')) !== FEASIBLE) return undefined;
    const excess = Math.max(0, session.getObjectiveValue() - Number(session.info.get('mip_dual_bound')));
    return { values: session.getSolution().colValue, excess };
  });
}
