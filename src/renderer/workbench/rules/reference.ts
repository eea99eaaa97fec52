import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { RunView } from '../../../core/engine/runs.ts';
import { useProject } from '../../ui/stores/project.ts';

/** The scores that the tiles count changes from. They outlast a visit to another screen, where a policy may be adopted. */
export const useReference = defineStore('reference', () => {
  const project = useProject();
  const scores = shallowRef<Pick<RunView, 'period' | 'objectives'>>();
  // With other series, dates or objectives, a change would not be the rules' doing.
  const yardstick = (): string => {
    const { objectives, periods, step, waterYearStart } = project.model;
    return JSON.stringify([project.summary?.path, objectives, periods, step, waterYearStart]);
  };
  watch([yardstick, () => project.series], () => (scores.value = undefined), { flush: 'sync' });
  return { scores };
});
