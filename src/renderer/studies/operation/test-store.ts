import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { isoDate, startOfMonth, toDay } from '../../../core/base/time.ts';
import { testPlanSchema, type TestPlan } from '../../../core/studies/operation/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { ask } from '../../ui/dialogs/projects.ts';
import { useJob, useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useDispatch } from './store.ts';

export type TestBed = Output<'dispatch.testBed'>;

/** A first test that takes minutes, and not hours. */
const FIRST_TEST = { members: 10, methods: ['median-scenario', 'unique-decision'] };

export const useTestBed = defineStore('test-bed', () => {
  const project = useProject();
  const dispatch = useDispatch();
  const changes = shallowRef<Partial<TestPlan>>({});
  const running = shallowRef<TestBed>();
  const job = useJob<TestBed>((partial) => (running.value = partial));
  const { result: saved } = useLive(
    () => project.summary?.path,
    () => api.call('dispatch.latestTestBed'),
  );
  watch(
    () => project.summary?.path,
    () => ([changes.value, running.value, job.error] = [{}, undefined, undefined]),
  );
  const result = computed(() => running.value ?? saved.value);

  /** By default, the last year of the record, or its last ten at a monthly step. */
  const plan = computed((): TestPlan => {
    const { first = '2000-01-01', last = '2000-12-31' } = dispatch.record?.span ?? {};
    const months = project.model.step.unit === 'month' ? 120 : 12;
    const from = isoDate(Math.max(toDay(first), startOfMonth(toDay(last) + 1, -months)));
    return { ...(result.value?.plan ?? testPlanSchema.parse({ ...FIRST_TEST, from, to: last })), ...changes.value };
  });
  const isOutOfDate = computed(() => result.value !== undefined && result.value.basis !== dispatch.record?.basis);
  const canResume = computed(
    () => !isOutOfDate.value && (result.value?.cases.some(({ summary }) => !summary) ?? false),
  );

  function change(more: Partial<TestPlan>): void {
    changes.value = { ...changes.value, ...more };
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
    const [path, before] = [project.summary?.path, running.value];
    const done = await job.run((options) => api.call('dispatch.testBed', asked, options));
    running.value = path === project.summary?.path ? (done ?? before) : undefined;
  }

  return { plan, result, job, isOutOfDate, canResume, change, run };
});
