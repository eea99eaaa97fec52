import { computed, type ComputedRef, type Ref } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import { stopsARun } from '../../../core/engine/model.ts';
import type { Attempt, RunView } from '../../../core/engine/runs.ts';
import { api, type Input } from '../api/client.ts';
import { useLive } from '../stores/calls.ts';

export interface LiveRun<View = RunView> {
  /** Undefined while the model cannot run: an old plot beside new rules would mislead. */
  readonly view: ComputedRef<View | undefined>;
  /** What stops the run. */
  readonly problems: ComputedRef<readonly Problem[]>;
  readonly isBusy: Readonly<Ref<boolean>>;
}

/** A run that follows every edit. */
export function useAttempt<Request, View extends object>(
  request: () => Request | undefined,
  ask: (request: Request) => Promise<Attempt<View>>,
): LiveRun<View> {
  const { result, error, isBusy } = useLive(request, ask);
  return {
    view: computed(() => (result.value && !('problems' in result.value) ? result.value : undefined)),
    problems: computed(() => {
      if (error.value) return [{ where: 'Run', message: error.value }];
      return result.value && 'problems' in result.value ? result.value.problems.filter(stopsARun) : [];
    }),
    isBusy,
  };
}

export function useLiveRun(request: () => Input<'runs.view'> | undefined): LiveRun {
  return useAttempt<Input<'runs.view'>, RunView>(request, (input) => api.call('runs.view', input));
}
