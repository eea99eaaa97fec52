import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useProjectRef } from '../../../ui/stores/project-ref.ts';

export const STEPS = [
  { id: 'readings', title: 'Readings', page: 'readings.md' },
  { id: 'outlook', title: 'Outlook', page: 'outlook.md' },
  { id: 'plan', title: 'Plan', page: 'today.md' },
  { id: 'order', title: 'Order', page: 'today.md' },
  { id: 'log', title: 'Log', page: 'log.md' },
] as const;
/** Practice is a tab beside the loop, and no step leads to it. */
export type StepId = (typeof STEPS)[number]['id'] | 'practice';

/** Where the operator is in the morning's loop. */
export const useLoop = defineStore('loop', () => {
  const step = useProjectRef<StepId>('readings');
  const following = computed(() => STEPS[(STEPS.findIndex(({ id }) => id === step.value) + 1) % STEPS.length]);
  return { step, following };
});
