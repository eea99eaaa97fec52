import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import { isoDate, startOfMonth, toDay } from '../../../core/base/time.ts';
import {
  testBedSettings,
  testBedStudy,
  testPlanSchema,
  type TestBed,
  type TestPlan,
} from '../../../core/studies/operation/index.ts';
import { api } from '../../ui/api/client.ts';
import { ask } from '../../ui/dialogs/projects.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProjectRef } from '../../ui/stores/project-ref.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useDispatch } from './store.ts';

/** A first test that takes minutes, and not hours. */
const FIRST_TEST = { members: 10, methods: ['water-values', 'unique-decision'] };

export const useTestBed = defineStore('test-bed', () => {
  const project = useProject();
  const dispatch = useDispatch();
  const { settings } = useRemembered(testBedSettings, () => undefined);
  const running = useProjectRef<TestBed>();
  const job = useJob<TestBed>((partial) => (running.value = partial));
  const { result: saved, isBusy } = useSavedResult(testBedStudy);
  const isFollowing = computed(() => job.isRunning || isBusy.value);
  watch(isFollowing, () => isFollowing.value || (running.value = undefined));
  const result = computed(() => running.value ?? saved.value?.result);
  const provenance = computed(() => (running.value ? undefined : saved.value?.provenance));

  /** By default, the last year of the record, or its last ten at a monthly step. */
  const plan = computed((): TestPlan => {
    const { first = '2000-01-01', last = '2000-12-31' } = dispatch.record?.span ?? {};
    const months = project.model.step.unit === 'month' ? 120 : 12;
    const from = isoDate(Math.max(toDay(first), startOfMonth(toDay(last) + 1, -months)));
    return settings.value ?? result.value?.plan ?? testPlanSchema.parse({ ...FIRST_TEST, from, to: last });
  });
  const isOutOfDate = computed(() => provenance.value?.outOfDate !== undefined);
  const canResume = computed(
    () => !isOutOfDate.value && (result.value?.cases.some(({ summary }) => !summary) ?? false),
  );

  function change(more: Partial<TestPlan>): void {
    settings.value = { ...plan.value, ...more };
  }

  async function run(asked: TestPlan): Promise<void> {
    const isAnother = isOutOfDate.value || JSON.stringify(asked) !== JSON.stringify(result.value?.plan);
    const text = 'The project keeps one test, and Undo does not bring back the earlier one.';
    if (
      result.value &&
      isAnother &&
      !(await ask({ title: 'Replace the last test?', text, confirm: 'Run and replace' }))
    )
      return;
    await job.run((options) => api.call('dispatch.testBed', asked, options));
  }

  return { plan, result, job, provenance, canResume, change, run };
});
