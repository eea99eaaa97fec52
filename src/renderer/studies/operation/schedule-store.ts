import { defineStore } from 'pinia';
import { computed } from 'vue';
import { findByName } from '../../../core/base/series.ts';
import { isoDate, MILLISECONDS_PER_DAY, MILLISECONDS_PER_HOUR, parseIsoTime, toDay } from '../../../core/base/time.ts';
import { dispatchSettings, projectPrice } from '../../../core/engine/model.ts';
import {
  scheduleRequestSchema,
  scheduleSettings,
  scheduleStudy,
  type Pin,
  type ScheduleRequest,
} from '../../../core/studies/operation/index.ts';
import { describeChanges } from '../../../core/studies/provenance.ts';
import { api } from '../../ui/api/client.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useDispatch } from './store.ts';

/** The request for a schedule, and the one that is saved. */
export const useSchedule = defineStore('schedule', () => {
  const project = useProject();
  const dispatch = useDispatch();
  const { settings } = useRemembered(scheduleSettings, () => undefined);
  const { result: saved } = useSavedResult(scheduleStudy);
  /** Until something is typed, those of the saved schedule, which a script may have made. */
  const entered = computed(() => settings.value ?? saved.value?.result.request ?? scheduleSettings.schema.parse({}));
  const job = useJob();
  const instantAt = (time: string): number => parseIsoTime(time, project.model.timeZone) ?? NaN;

  /** The last days that the price covers, or else the morning after the record of inflow. */
  function usualStart(): string {
    const own = dispatchSettings(project.model).exportPrice ?? projectPrice(project.model);
    const name = entered.value.price ?? (typeof own === 'object' && own.kind === 'series' ? own.name : undefined);
    const end = name === undefined ? undefined : findByName(project.series, name)?.covers[1];
    if (end !== undefined)
      return isoDate(Math.floor((end - entered.value.hours * MILLISECONDS_PER_HOUR) / MILLISECONDS_PER_DAY));
    const last = dispatch.record?.span?.last;
    return last ? isoDate(toDay(last) + 1) : (project.model.periods.at(0)?.start ?? '2000-01-01');
  }

  /** Without what names an element that is gone, or a time outside its hours. */
  const request = computed((): ScheduleRequest => {
    const { from = usualStart(), hours, starts, ends, lastReleases, pins } = entered.value;
    const exists = (element: string): boolean => project.model.elements.some(({ name }) => name === element);
    const isWithin = (time: string): boolean =>
      instantAt(time) >= instantAt(from) && instantAt(time) < instantAt(from) + hours * MILLISECONDS_PER_HOUR;
    return {
      ...entered.value,
      from,
      starts: starts.filter(({ reservoir }) => exists(reservoir)),
      ends: ends.filter(({ reservoir }) => exists(reservoir)),
      lastReleases: lastReleases.filter(({ name }) => exists(name)),
      pins: pins.filter(({ element, time }) => exists(element) && isWithin(time)),
    };
  });
  const provenance = computed(() => {
    if (!saved.value) return undefined;
    const { result, provenance: own } = saved.value;
    const isSame =
      JSON.stringify(result.request) === JSON.stringify(scheduleRequestSchema.safeParse(request.value).data);
    return { ...own, outOfDate: own.outOfDate ?? describeChanges(isSame ? [] : ['schedule’s entries']) };
  });

  /** What was entered for one start must not pass for another's. */
  function change(more: Partial<ScheduleRequest>): void {
    const isMoved = more.from !== undefined && more.from !== request.value.from;
    const isTiedToTime = (more.starts ?? more.lastReleases ?? more.pins) !== undefined;
    const from = isTiedToTime ? request.value.from : entered.value.from;
    settings.value = { ...request.value, from, ...(isMoved && { starts: [], lastReleases: [] }), ...more };
  }

  function isAskedFor(instant: number): boolean {
    const first = instantAt(request.value.from);
    return instant >= first && instant < first + request.value.hours * MILLISECONDS_PER_HOUR;
  }

  const pinAt = (element: string, instant: number): Pin | undefined =>
    request.value.pins.find((each) => each.element === element && instantAt(each.time) === instant);

  /** A pin with no power frees its step. */
  function pin(changed: readonly (Omit<Pin, 'power'> & { readonly power: number | undefined })[]): void {
    const replaced = new Set(changed.map(({ element, time }) => pinAt(element, instantAt(time))));
    const added = changed.flatMap(({ element, time, power }) => (power === undefined ? [] : { element, time, power }));
    change({ pins: [...request.value.pins.filter((each) => !replaced.has(each)), ...added] });
  }

  async function plan(): Promise<void> {
    const asked = request.value;
    await job.run((options) => api.call('dispatch.schedule', asked, options));
  }

  return {
    request,
    schedule: computed(() => saved.value?.result.schedule),
    job,
    provenance,
    change,
    isAskedFor,
    pinAt,
    pin,
    plan,
  };
});
