import type { Progress } from '../../core/base/protocol/messages.ts';
import type { Shared } from './shared.ts';

/** What a function that runs in a worker thread is given beside its input. */
export interface TaskContext<Partial = never> {
  /** Cheap to call often: reports without a partial result are thinned to twenty a second. */
  progress(progress: Progress<Partial>): void;
  /** One atomic read. A task that has not ended five seconds after this turns true is killed. */
  cancelled(): boolean;
  stopIfCancelled(): void;
  /** The same object in every task of this worker, so a WeakMap can keep what was compiled from it. */
  use<Value>(shared: Shared<Value>): Value;
}
