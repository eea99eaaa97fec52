import { defineStore } from 'pinia';
import { computed } from 'vue';
import { isoDate, toDay } from '../../../core/base/time.ts';
import {
  todayRequestSchema,
  todaySettings,
  todayStudy,
  type Decision,
  type Start,
  type TodayRequest,
} from '../../../core/studies/operation/index.ts';
import { describeChanges } from '../../../core/studies/provenance.ts';
import { api } from '../../ui/api/client.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob, useLive } from '../../ui/stores/calls.ts';
import { useProjectRef } from '../../ui/stores/project-ref.ts';
import { useProject } from '../../ui/stores/project.ts';

export type Today = Decision;
export type Tab = 'today' | 'schedule' | 'values' | 'test' | 'catchments' | 'settings';

/** What every tab needs to know of the project. */
export const useDispatch = defineStore('dispatch', () => {
  const project = useProject();
  const tab = useProjectRef<Tab>('today');
  const { result: record, isBusy } = useLive(
    () => project.summary?.path,
    () => api.call('dispatch.record'),
  );
  /** The default dates follow from the record, so nothing may be asked before it is known. */
  const isReading = computed(() => record.value === undefined && isBusy.value);
  return { tab, record, isReading };
});

/** The work on the water values outlives their tab. */
export const useWaterValues = defineStore('water-values', () => ({
  job: useJob(),
  added: useProjectRef<{ warnings: string[] }>(),
}));

/** The morning's question, and the optimiser's answer. */
export const useToday = defineStore('today', () => {
  const project = useProject();
  const dispatch = useDispatch();
  const { settings } = useRemembered(todaySettings, () => todaySettings.schema.parse({ method: 'water-values' }));
  const { result: saved, isBusy: isLoading } = useSavedResult(todayStudy);
  const answer = computed(() => saved.value?.result);
  const job = useJob();
  /** In this sitting. Entries from an earlier one belong to their own date, and must not pass for another morning's. */
  const typed = useProjectRef<{ date?: string; entries: string[] }>({ entries: [] });

  /** By default, the morning after the record ends. */
  const request = computed((): TodayRequest => {
    const last = dispatch.record?.span?.last;
    const usual = last ? isoDate(toDay(last) + 1) : (project.model.periods.at(0)?.start ?? '2000-01-01');
    const chosen = settings.value;
    const hasEntries = chosen.starts.length + chosen.lastReleases.length > 0;
    const date = typed.value.date ?? (hasEntries ? chosen.date : undefined) ?? usual;
    const exists = (reservoir: string): boolean => project.model.elements.some(({ name }) => name === reservoir);
    return {
      ...chosen,
      date,
      starts: chosen.starts.filter(({ reservoir }) => exists(reservoir)),
      lastReleases: chosen.lastReleases.filter(({ name }) => exists(name)),
    };
  });
  const provenance = computed(() => {
    if (!saved.value) return undefined;
    const { result, provenance: own } = saved.value;
    const asked = todayRequestSchema.safeParse(request.value).data;
    const isSame = JSON.stringify(result.request) === JSON.stringify(asked);
    return { ...own, outOfDate: own.outOfDate ?? describeChanges(isSame ? [] : ['morning’s entries']) };
  });
  const isOutOfDate = computed(() => provenance.value?.outOfDate !== undefined);

  function change(more: Partial<TodayRequest>): void {
    const { date, starts, lastReleases } = request.value;
    const asText = (entry: object): string => JSON.stringify(entry);
    const earlier = [...starts, ...lastReleases].map(asText);
    const added = [...(more.starts ?? []), ...(more.lastReleases ?? [])]
      .map(asText)
      .filter((each) => !earlier.includes(each));
    const isKept = (entry: object): boolean =>
      (more.date ?? date) === date || typed.value.entries.includes(asText(entry));
    settings.value = {
      ...request.value,
      starts: starts.filter(isKept),
      lastReleases: lastReleases.filter(isKept),
      ...more,
    };
    typed.value = { date: more.date ?? typed.value.date, entries: [...typed.value.entries, ...added] };
  }

  function enter(starts: readonly Start[]): void {
    const kept = request.value.starts.filter((old) => !starts.some(({ reservoir }) => reservoir === old.reservoir));
    change({ starts: [...kept, ...starts] });
  }

  async function decide(): Promise<void> {
    await job.run((options) => api.call('dispatch.today', request.value, options));
  }

  return { request, answer, isLoading, job, provenance, isOutOfDate, change, enter, decide };
});
