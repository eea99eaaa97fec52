import { defineStore } from 'pinia';
import { reactive, ref, shallowRef, watch } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import { api } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';

export type ScenarioTab = 'scores' | 'plot' | 'duration' | 'months' | 'balance' | 'violations';

export const useScenarios = defineStore('scenarios', () => {
  const project = useProject();
  const job = useJob();
  const tab = ref<ScenarioTab>('scores');
  const asDifferences = ref(false);
  /** Scenarios are compared unless their ids are here. */
  const leftOut = reactive(new Set<string>());
  const failures = shallowRef(new Map<string, readonly Problem[]>());
  /** Rises when results have been saved. */
  const runCount = ref(0);

  async function run(scenarios: string[]): Promise<void> {
    const results = await job.run((options) => api.call('scenarios.run', { scenarios }, options));
    failures.value = new Map(results?.flatMap(({ scenario, problems }) => (problems ? [[scenario, problems]] : [])));
    runCount.value++;
  }

  watch(
    () => project.revision,
    () => (failures.value = new Map()),
  );
  watch(
    () => project.summary?.path,
    () => leftOut.clear(),
  );
  return { job, tab, asDifferences, leftOut, failures, runCount, run };
});
