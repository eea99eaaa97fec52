import { computed, type ComputedRef, type Ref } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import { stopsARun } from '../../../core/engine/model.ts';
import type { RunView } from '../../../core/engine/runs.ts';
import { api, type Input } from '../api/client.ts';
import { useLive } from '../stores/calls.ts';

export interface LiveRun {
  /** Undefined while the model cannot run: an old plot beside new rules would mislead. */
  readonly view: ComputedRef<RunView | undefined>;
  /** What stops the run. */
  readonly problems: ComputedRef<readonly Problem[]>;
  readonly isBusy: Readonly<Ref<boolean>>;
}

/** A run that follows every edit. */
export function useLiveRun(request: () => Input<'runs.view'> | undefined): LiveRun {
  const { result, error, isBusy } = useLive(request, (input) => api.call('runs.view', input));
  return {
    view: computed(() => (result.value && !('problems' in result.value) ? result.value : undefined)),
    problems: computed(() => {
      if (error.value) return [{ where: 'Run', message: error.value }];
      return result.value && 'problems' in result.value ? result.value.problems.filter(stopsARun) : [];
    }),
    isBusy,
  };
}
