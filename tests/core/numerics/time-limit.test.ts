import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/base/errors.ts';
import { load, loadSolver, solve, withSession } from '../../../src/core/numerics/linear-programming/solver.ts';

/** The least of x + y where x + 2y ≥ 3 and 2x + y ≥ 3, which is 2. */
const problem = {
  cost: Float64Array.of(1, 1),
  columnLower: Float64Array.of(0, 0),
  columnUpper: Float64Array.of(9, 9),
  rowLower: Float64Array.of(3, 3),
  rowUpper: Float64Array.of(Infinity, Infinity),
  starts: Int32Array.of(0, 2, 4),
  indices: Int32Array.of(0, 1, 0, 1),
  values: Float64Array.of(1, 2, 2, 1),
};

test('every programme has a time limit, and running out of it is a clear error', async () => {
  withSession(await loadSolver(), (session) => {
    expect(session.options.get('time_limit')).toBe(300);
    load(session, problem);
    session.options.set({ time_limit: 1e-9 });
    expect(() => solve(session)).toThrow(InputError);
    session.options.set({ time_limit: 300 });
    solve(session);
    expect(session.getObjectiveValue()).toBeCloseTo(2, 9);
  });
});

test("the limit is for each programme, not for all of a session's together", async () => {
  withSession(await loadSolver(), (session) => {
    const clock = Array.from({ length: 50 }, () => {
      load(session, problem);
      solve(session);
      return session.getRunTime();
    });
    expect(clock).not.toEqual(clock.toSorted((a, b) => a - b));
  });
});
