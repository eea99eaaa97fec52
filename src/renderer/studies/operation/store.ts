import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { isoDate, toDay } from '../../../core/base/time.ts';
import {
  todayRequestSchema,
  type Outlook,
  type Start,
  type TodayRequest,
} from '../../../core/studies/operation/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useJob, useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';

export type Today = Output<'dispatch.today'>;
export type Tab = 'today' | 'test' | 'catchments' | 'settings';

/** What every tab needs to know of the project. */
export const useDispatch = defineStore('dispatch', () => {
  const project = useProject();
  const tab = ref<Tab>('today');
  const { result: record, isBusy } = useLive(
    () => project.summary?.path,
    () => api.call('dispatch.record'),
  );
  watch(
    () => project.summary?.path,
    () => (tab.value = 'today'),
  );
  /** The default dates follow from the record, so nothing may be asked before it is known. */
  const isReading = computed(() => record.value === undefined && isBusy.value);
  return { tab, record, isReading };
});

/** The morning's question, its answer, and the user's own releases. */
export const useToday = defineStore('today', () => {
  const project = useProject();
  const dispatch = useDispatch();
  const changes = shallowRef<Partial<TodayRequest>>({});
  const answer = shallowRef<{ request: TodayRequest; today: Today }>();
  const own = shallowRef<readonly number[]>();
  const tried = shallowRef<Outlook>();
  const [job, tryJob] = [useJob(), useJob()];
  /** Entries from an earlier sitting. They belong to their own date, and must not pass for another morning's. */
  let restored: readonly object[] = [];
  watch(
    () => project.summary?.path,
    async (path) => {
      changes.value = {};
      answer.value = own.value = tried.value = job.error = undefined;
      const saved = path === undefined ? undefined : await api.call('dispatch.entries');
      if (!saved || path !== project.summary?.path || saved.starts.length + saved.lastReleases.length === 0) return;
      restored = [...saved.starts, ...saved.lastReleases];
      changes.value = { ...saved, ...changes.value };
    },
    { immediate: true },
  );

  /** By default, the morning after the record ends. */
  const request = computed((): TodayRequest => {
    const last = dispatch.record?.span?.last;
    const date = last ? isoDate(toDay(last) + 1) : (project.model.periods.at(0)?.start ?? '2000-01-01');
    const chosen = { ...todayRequestSchema.parse({ date }), ...changes.value };
    const exists = (reservoir: string): boolean => project.model.elements.some(({ name }) => name === reservoir);
    return {
      ...chosen,
      starts: chosen.starts.filter(({ reservoir }) => exists(reservoir)),
      lastReleases: chosen.lastReleases.filter(({ name }) => exists(name)),
    };
  });
  const isOutOfDate = computed(
    () =>
      answer.value !== undefined &&
      (answer.value.today.basis !== dispatch.record?.basis ||
        JSON.stringify(answer.value.request) !== JSON.stringify(request.value)),
  );

  function change(more: Partial<TodayRequest>): void {
    const isKept = (entry: object): boolean =>
      (more.date ?? request.value.date) === request.value.date || !restored.includes(entry);
    const kept = {
      starts: request.value.starts.filter(isKept),
      lastReleases: request.value.lastReleases.filter(isKept),
    };
    changes.value = { ...changes.value, ...kept, ...more };
    if (!(more.date ?? more.starts ?? more.lastReleases)) return;
    const { date, starts, lastReleases } = request.value;
    api.call('dispatch.keepEntries', { date, starts, lastReleases }).catch(useMessages().showError);
  }

  function enter(starts: readonly Start[]): void {
    const kept = request.value.starts.filter((old) => !starts.some(({ reservoir }) => reservoir === old.reservoir));
    change({ starts: [...kept, ...starts] });
  }

  async function decide(): Promise<void> {
    const [asked, path] = [request.value, project.summary?.path];
    const today = await job.run((options) => api.call('dispatch.today', asked, options));
    if (today && path === project.summary?.path)
      [answer.value, own.value, tried.value] = [{ request: asked, today }, undefined, undefined];
  }

  /** One call at a time, and then another if the user has typed on meanwhile. */
  async function tryOut(flows: readonly number[] | undefined): Promise<void> {
    own.value = flows;
    if (!flows) tried.value = undefined;
    if (tryJob.isRunning) return;
    for (let asked: typeof flows; own.value && own.value !== asked && answer.value;) {
      const { request: base, today } = answer.value;
      const now = (asked = own.value);
      const input = { ...base, flows: today.decisions.map(({ name }, index) => ({ name, flow: now[index] })) };
      const outlook = await tryJob.run((options) => api.call('dispatch.try', input, options));
      if (own.value === asked) tried.value = outlook;
    }
  }

  return { request, answer, own, tried, job, tryJob, isOutOfDate, change, enter, decide, tryOut };
});
