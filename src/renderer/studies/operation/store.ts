import { defineStore } from 'pinia';
import { computed } from 'vue';
import { isoDate, toDay } from '../../../core/base/time.ts';
import {
  todayRequestSchema,
  todaySettings,
  todayStudy,
  type Decision,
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
    async () => {
      const [flows, { date }] = await Promise.all([api.call('dispatch.record'), api.call('readings.usualMorning')]);
      return { ...flows, due: date };
    },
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
  const { settings, isLoaded } = useRemembered(todaySettings, () =>
    todaySettings.schema.parse({ method: 'water-values' }),
  );
  /** The morning's date follows from the record, or from what was last typed. */
  const isReading = computed(() => dispatch.isReading || !isLoaded.value);
  const { result: saved, isBusy: isLoading } = useSavedResult(todayStudy);
  const answer = computed(() => saved.value?.result);
  const job = useJob();
  const chosenDate = useProjectRef<string>();
  const mornings = useProjectRef<
    Partial<Record<string, Pick<TodayRequest, 'starts' | 'lastReleases' | 'adjustments'>>>
  >({});

  /** By default, the morning after the record ends, or the one for which readings are due. */
  const request = computed((): TodayRequest => {
    const { span, due } = dispatch.record ?? {};
    const candidates = [span && isoDate(toDay(span.last) + 1), due].filter((each) => each !== undefined);
    const usual = candidates.sort().at(-1) ?? project.model.periods.at(0)?.start ?? '2000-01-01';
    const { drafts: typed, ...chosen } = settings.value;
    const hasEntries =
      chosen.starts.length + chosen.lastReleases.length > 0 ||
      Object.keys(typed ?? {}).some((time) => time.slice(0, 10) === chosen.date);
    const date = chosenDate.value ?? (hasEntries ? chosen.date : undefined) ?? usual;
    const exists = (reservoir: string): boolean => project.model.elements.some(({ name }) => name === reservoir);
    return {
      ...chosen,
      date,
      ...(date !== chosen.date && { time: undefined, adjustments: undefined }),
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

  /** Levels that serve one morning alone, and changes to its forecast, stay with that morning. */
  function change(more: Partial<TodayRequest>): void {
    const { date, time, starts, lastReleases, adjustments } = request.value;
    const next = { ...request.value, ...more };
    const [left, reached] = [`${date} ${time}`, `${next.date} ${next.time}`];
    mornings.value = { ...mornings.value, [left]: { starts, lastReleases, adjustments } };
    const own = mornings.value[reached] ?? {
      starts: [],
      lastReleases: [],
      adjustments: next.date === date ? adjustments : undefined,
    };
    settings.value = { ...request.value, ...own, ...more, drafts: drafts.value };
    // The date must not move on as readings extend the record.
    if ('date' in more) chosenDate.value = next.date;
  }

  const drafts = computed({
    get: () => settings.value.drafts ?? {},
    set: (typed) => (settings.value = { ...request.value, drafts: typed }),
  });

  async function decide(): Promise<void> {
    await job.run((options) => api.call('dispatch.today', request.value, options));
  }

  return { request, answer, isReading, isLoading, job, provenance, isOutOfDate, drafts, change, decide };
});
