import { setMaxListeners } from 'node:events';
import type { Progress } from '../../core/base/protocol.ts';
import type { Emit, RunningJob } from './events.ts';

interface RunningCall {
  readonly signal: AbortSignal;
  report(progress: Progress): void;
  cancel(): void;
  end(): void;
}

/** The calls under way. */
export interface Calls {
  begin(name: string, title?: string): RunningCall;
  jobs(): RunningJob[];
  cancel(id: number): void;
  /** Cancels every call but the one with that signal, and waits until each has saved what it found. */
  stopAll(except?: AbortSignal): Promise<void>;
}

interface Entry {
  readonly call: RunningCall;
  readonly ended: Promise<void>;
  job?: RunningJob;
}

export function trackCalls(emit: Emit): Calls {
  const entries = new Map<number, Entry>();
  /** Calls that are waiting for the others: two of them must not wait for each other. */
  const stopping = new WeakSet<AbortSignal>();
  let lastId = 0;
  const jobs = (): RunningJob[] => [...entries.values()].flatMap(({ job }) => job ?? []);

  function begin(name: string, title?: string): RunningCall {
    const id = ++lastId;
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    const ended = Promise.withResolvers<undefined>();
    const update = (change: Partial<RunningJob>): void => {
      if (!entry.job || !entries.has(id)) return;
      entry.job = { ...entry.job, ...change };
      emit('jobs.changed', jobs());
    };
    const call: RunningCall = {
      signal: controller.signal,
      report: ({ fraction = entry.job?.fraction, message = entry.job?.message }) => update({ fraction, message }),
      cancel() {
        controller.abort();
        update({ cancelling: true });
      },
      end() {
        entries.delete(id);
        // After one task has failed, the call's other tasks have nobody to work for.
        controller.abort();
        if (entry.job) emit('jobs.changed', jobs());
        ended.resolve(undefined);
      },
    };
    const job = title ? { id, name, title, started: Date.now(), cancelling: false } : undefined;
    const entry: Entry = { call, ended: ended.promise, job };
    entries.set(id, entry);
    update({});
    return call;
  }

  return {
    begin,
    jobs,
    cancel: (id) => entries.get(id)?.call.cancel(),
    async stopAll(except) {
      if (except) stopping.add(except);
      // More can begin while these wind up.
      for (;;) {
        const others = [...entries.values()].filter(({ call }) => !stopping.has(call.signal));
        if (others.length === 0) return;
        for (const { call } of others) call.cancel();
        await Promise.all(others.map(({ ended }) => ended));
      }
    },
  };
}
