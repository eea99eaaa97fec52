/** What is held against the record, and the saved result of that. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { namesOf, ofKind } from '../../../core/engine/model.ts';
import { comparisonSettings, comparisonStudy } from '../../../core/studies/fitting/index.ts';
import { api } from '../../ui/api/client.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';

export const useComparison = defineStore('record-comparison', () => {
  const project = useProject();
  const { settings } = useRemembered(comparisonSettings, () => comparisonSettings.schema.parse({}));
  const job = useJob();
  /** Without whatever the settings name and the project no longer has. */
  const request = computed(() => {
    const { scenarios, periods, elements } = project.model;
    const scenario = scenarios.find(({ name }) => name === settings.value.scenario);
    const period = [settings.value.period, scenario?.period, periods.at(0)?.name].find((wanted) =>
      periods.some(({ name }) => name === wanted),
    );
    const replay = namesOf(ofKind(elements, 'reservoir')).filter((name) => settings.value.replay.includes(name));
    return { ...settings.value, scenario: scenario?.name, period, replay };
  });
  const { result: saved } = useSavedResult(comparisonStudy, () => [request.value.scenario, request.value.period]);

  async function compare(): Promise<void> {
    await job.run((options) => api.call('fitting.compare', request.value, options));
  }

  return { settings, job, request, saved, compare };
});
