/** Two ways for a screen to ask the backend for something. */
import { computed, nextTick, onScopeDispose, ref, shallowReactive, shallowRef, watch, type Ref } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { CancelledError, type Progress } from '../../../core/base/protocol.ts';
import type { CallOptions } from '../../../main/api/api.ts';
import { useMessages } from './messages.ts';
import { useProject } from './project.ts';

/** Bad input is shown where the result would be. A defect goes to the window's messages. */
function explainFailure(error: unknown): string | undefined {
  if (error instanceof InputError) return error.message;
  if (!(error instanceof CancelledError)) useMessages().showError(error);
  return undefined;
}

const STOPPED = 'You stopped this. It starts again with the next edit, or when you come back to this screen.';

export interface Live<Result> {
  /** The last result, kept while a newer one is on its way. */
  readonly result: Readonly<Ref<Result | undefined>>;
  readonly error: Readonly<Ref<string | undefined>>;
  /** The result may be of an earlier input or edit. Show it under `aria-busy`. */
  readonly isBusy: Readonly<Ref<boolean>>;
  /** Resolves when the result is that of the latest input and edit. */
  readonly settled: () => Promise<void>;
}

/**
 * Asks again whenever the project or `input` changes, one call at a time. No input means no call, and no result.
 * With a `pause`, a result is replaced only once changes have stopped for that many milliseconds.
 */
export function useLive<Input, Result>(
  input: () => Input | undefined,
  ask: (input: Input) => Promise<Result>,
  { pause = 0 } = {},
): Live<Result> {
  const project = useProject();
  const [result, error, isAsking] = [shallowRef<Result>(), ref<string>(), ref(false)];
  let [isStale, isWanted] = [false, true];
  async function askOnce(): Promise<void> {
    const given = project.summary && input();
    try {
      [result.value, error.value] = [given === undefined ? undefined : await ask(given), undefined];
    } catch (failure) {
      const reason = failure instanceof CancelledError ? STOPPED : undefined;
      if (!isStale && isWanted) [result.value, error.value] = [undefined, reason ?? explainFailure(failure)];
    }
  }
  async function refresh(): Promise<void> {
    isStale = true;
    if (isAsking.value) return;
    isAsking.value = true;
    while (isStale && isWanted) {
      isStale = false;
      if (pause > 0 && result.value !== undefined) await new Promise((resolve) => setTimeout(resolve, pause));
      if (!isStale && isWanted) await askOnce();
    }
    isAsking.value = false;
  }
  watch([() => project.revision, () => JSON.stringify(input())], refresh, { immediate: true });
  onScopeDispose(() => (isWanted = false));
  const isBusy = computed(() => isAsking.value || project.isChanging);
  async function settled(): Promise<void> {
    await nextTick();
    while (isBusy.value) await new Promise((resolve) => watch(isBusy, resolve, { once: true }));
    await nextTick();
  }
  return { result, error, isBusy, settled };
}

export interface Job<Partial = unknown> {
  isRunning: boolean;
  isCancelling: boolean;
  progress: Progress<Partial> | undefined;
  /** Why the last run was refused. */
  error: string | undefined;
  /** Gives undefined if the work failed, or was cancelled with nothing to keep. */
  run<Result>(start: (options: CallOptions<Partial>) => Promise<Result>): Promise<Result | undefined>;
  cancel(): void;
}

/** Long work, for `JobProgress`. Kept in a store, it goes on while the user is on another screen. */
export function useJob<Partial = unknown>(onPartial?: (partial: Partial) => void): Job<Partial> {
  let controller: AbortController | undefined;
  const job: Job<Partial> = shallowReactive({
    isRunning: false,
    isCancelling: false,
    progress: undefined,
    error: undefined,
    async run(start) {
      controller = new AbortController();
      Object.assign(job, { isRunning: true, isCancelling: false, progress: undefined, error: undefined });
      const onProgress = (progress: Progress<Partial>): void => {
        job.progress = progress;
        if (progress.partial !== undefined) onPartial?.(progress.partial);
      };
      try {
        await useProject().saved();
        return await start({ signal: controller.signal, onProgress });
      } catch (failure) {
        job.error = explainFailure(failure);
        return undefined;
      } finally {
        job.isRunning = false;
      }
    },
    cancel() {
      job.isCancelling = true;
      controller?.abort();
    },
  });
  const project = useProject();
  watch(
    () => project.summary?.path,
    () => (job.error = undefined),
  );
  return job;
}
