import { availableParallelism } from 'node:os';
import workerpool from 'workerpool';
import { messageOf } from '../../core/base/errors.ts';
import { CancelledError, fromFailure, type Progress } from '../../core/base/protocol.ts';
import type { Outcome } from './serve.ts';
import type { TaskInput, TaskName, TaskPartial, TaskResult } from './task.ts';

export const MOST_WORKERS = 256;
/** Of the 124 WebAssembly memories that Chromium allows a process. The rest are for those that wait to be collected. */
const ELECTRON_MEMORIES = 104;
/** How long a cancelled task may take to notice. */
const GRACE_MILLISECONDS = 5000;
const IDLE_MILLISECONDS = 60_000;

/** Some workers, lent to one call and cancelled with it. */
export interface Workers {
  readonly size: number;
  /** Call it as often as needed: tasks beyond `size` wait their turn, in order. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    onProgress?: (progress: Progress<TaskPartial<Name>>) => void,
  ): Promise<TaskResult<Name>>;
}

export interface Pool {
  lend(size: number, signal: AbortSignal): Workers;
  /** Starts a thread now, so that it has loaded by the time it is needed. */
  warmUp(): void;
  close(): Promise<void>;
}

/** Each thread has one memory for HiGHS and at least two for kernels. The main and the interactive thread count too. */
export function threadBudget(
  inElectron = 'electron' in process.versions,
  cores = availableParallelism(),
): { threads: number; kernelMemories?: number } {
  if (!inElectron) return { threads: MOST_WORKERS };
  // More than the cores, so that a second job need not wait for the first.
  const threads = Math.min(2 * cores + 2, Math.floor(ELECTRON_MEMORIES / 3) - 2);
  return { threads, kernelMemories: Math.floor(ELECTRON_MEMORIES / (threads + 2)) - 1 };
}

export function defaultWorkerCount(): number {
  const cores = availableParallelism();
  return Math.min(threadBudget().threads - 2, cores > 4 ? cores - 1 : cores);
}

/** Left to itself, each thread lets over 100 MB more of short-lived garbage gather while it reads a long file. */
const YOUNG_HEAP = { maxYoungGenerationSizeMb: 48 };

/** Threads start when first needed. Unless `keepWarm`, they end after a minute without work, freeing their memory. */
export function createPool(script: string, maxWorkers: number, keepWarm = false): Pool {
  const pool = workerpool.pool(script, {
    workerType: 'thread',
    maxWorkers,
    workerThreadOpts: { resourceLimits: YOUNG_HEAP },
  });
  let running = 0;
  let idleTimer: NodeJS.Timeout | undefined;

  async function perform(task: unknown[], signal: AbortSignal, on?: (progress: never) => void): Promise<unknown> {
    if (signal.aborted) throw new CancelledError();
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
    const execution = pool.exec('perform', [...task, cancelFlag], { on: on as (payload: unknown) => void });
    let killTimer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      Atomics.store(cancelFlag, 0, 1);
      killTimer = setTimeout(() => execution.cancel(), GRACE_MILLISECONDS);
    };
    signal.addEventListener('abort', cancel);
    clearTimeout(idleTimer);
    running++;
    let outcome: Outcome;
    try {
      outcome = await execution;
    } catch (error) {
      if (signal.aborted) throw new CancelledError();
      const cause = messageOf(error).split('\n')[0];
      throw new Error(`A worker stopped before it had finished. Nothing saved is lost. (${cause})`, { cause: error });
    } finally {
      signal.removeEventListener('abort', cancel);
      clearTimeout(killTimer);
      if (--running === 0 && !keepWarm) idleTimer = setTimeout(() => pool.terminate(), IDLE_MILLISECONDS).unref();
    }
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.result;
  }

  function lend(size: number, signal: AbortSignal): Workers {
    const waiting: (() => void)[] = [];
    let free = size;
    return {
      size,
      async run(name, input, onProgress) {
        if (free > 0) free--;
        else await new Promise<void>((resolve) => waiting.push(resolve));
        try {
          return (await perform([name, input], signal, onProgress)) as never;
        } finally {
          const next = waiting.shift();
          if (next) next();
          else free++;
        }
      },
    };
  }

  return {
    lend,
    // Every worker answers this. If it cannot start, the first real task will say so.
    warmUp: () => void pool.exec('methods').catch(() => undefined),
    async close() {
      clearTimeout(idleTimer);
      await pool.terminate(true);
    },
  };
}

/** Like Promise.all, but no task is left running behind one that failed. */
export async function allEnded<Value>(tasks: readonly Promise<Value>[]): Promise<Value[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}
