import { setImmediate } from 'node:timers/promises';
import { CancelledError, type Progress } from '../../core/base/protocol.ts';

/**
 * Long work on a file, which yields the share that is done. It holds no transaction on a project while it is paused,
 * so edits can go on.
 */
export type Steps<Result = void> = Generator<number, Result>;

/** Whoever waits for the work. */
export interface Watcher {
  readonly signal?: AbortSignal;
  readonly progress?: (progress: Progress<never>) => void;
}

const SLICE_MILLISECONDS = 20;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets other requests through between the steps. On cancelling, the work's `finally` blocks clear up. */
export async function watched<Result>(message: string, steps: Steps<Result>, watcher: Watcher): Promise<Result> {
  let [step, resumed] = [steps.next(), performance.now()];
  while (!step.done) {
    watcher.progress?.({ fraction: step.value, message });
    if (performance.now() - resumed > SLICE_MILLISECONDS) {
      await setImmediate();
      resumed = performance.now();
    }
    step = watcher.signal?.aborted ? steps.throw(new CancelledError()) : steps.next();
  }
  return step.value;
}

/** Does each piece of work in turn. Their sizes give the share that is done. */
export function* inTurn(pieces: readonly { readonly size: number; run(): void }[]): Steps {
  const total = pieces.reduce((sum, { size }) => sum + size + 1, 0);
  let done = 0;
  for (const piece of pieces) {
    yield done / total;
    piece.run();
    done += piece.size + 1;
  }
}
