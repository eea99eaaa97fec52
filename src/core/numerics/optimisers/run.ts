import { decode, type SearchProblem } from './problem.ts';
import { LAG, learn, type SearchState } from './state.ts';

export interface Driver {
  /** The count to stop at, those already made included. */
  readonly evaluations: number;
  /** The goals' values for each parameter set. */
  evaluate(parameterSets: number[][]): Promise<readonly ArrayLike<number>[]> | readonly ArrayLike<number>[];
  /** Neither changes the result, only how fast it comes. */
  readonly batchSize?: number;
  readonly batchesAtOnce?: number;
  readonly signal?: { readonly aborted: boolean };
  /** Called between batches, when the state can be saved. */
  onBatch?(): void;
}

/** Takes one seed's search on, in place. However it ends, the state can be saved and taken on again. */
export async function searchSeed(problem: SearchProblem, state: SearchState, driver: Driver): Promise<void> {
  const { evaluations, batchSize = LAG, batchesAtOnce = 1, signal } = driver;
  const running: Promise<readonly ArrayLike<number>[]>[] = [];
  let sent = state.evaluations;
  try {
    while (state.evaluations < evaluations && !signal?.aborted) {
      while (running.length < batchesAtOnce) {
        const first = sent - state.evaluations;
        const batch = state.waiting.slice(first, first + Math.min(batchSize, evaluations - sent));
        if (batch.length === 0) break;
        sent += batch.length;
        const result = Promise.resolve(driver.evaluate(batch.map(({ genes }) => decode(problem, genes))));
        // A failure is thrown when its turn comes; until then it must not count as unhandled.
        result.catch(() => undefined);
        running.push(result);
      }
      for (const values of await running.splice(0, 1)[0]) learn(problem, state, Array.from(values));
      driver.onBatch?.();
    }
  } finally {
    await Promise.allSettled(running);
  }
}
