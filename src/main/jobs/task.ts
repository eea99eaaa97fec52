import type { Progress } from '../../core/base/protocol.ts';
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

/**
 * Every task, by name. `backend/tasks.ts` fills it in, so that this layer imports none of those above it.
 * @public
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Tasks {}

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type TaskPartial<Name extends TaskName> =
  Parameters<Tasks[Name]> extends [unknown, TaskContext<infer Partial>] ? Partial : never;
