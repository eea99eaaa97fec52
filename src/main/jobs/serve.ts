import workerpool from 'workerpool';
import { CancelledError, toFailure, type Failure } from '../../core/base/protocol.ts';
import { setWatchdog, withReaders } from '../../core/exchange/formats.ts';
import { useShared } from './shared.ts';
import type { TaskContext } from './task.ts';
import { thinned } from './thin.ts';
import { stopWhenLate } from './watchdog.ts';

export type Outcome = { readonly result: unknown } | { readonly failure: Failure };

/** Makes this thread a worker for these tasks. */
export function serveTasks(tasks: Record<string, (input: never, context: TaskContext<unknown>) => unknown>): void {
  setWatchdog(stopWhenLate);
  async function run(name: string, input: never, cancelFlag: Int32Array): Promise<Outcome> {
    const cancelled = (): boolean => Atomics.load(cancelFlag, 0) !== 0;
    const context: TaskContext<unknown> = {
      progress: thinned((progress) => workerpool.workerEmit(progress)),
      cancelled,
      stopIfCancelled() {
        if (cancelled()) throw new CancelledError();
      },
      use: useShared,
    };
    try {
      context.stopIfCancelled();
      return { result: await withReaders(() => tasks[name](input, context)) };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  }
  workerpool.worker({ perform: run });
}
