/** The project's searches, the one in view, and the job that runs them. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import {
  describeSettings,
  differencesInScoring,
  haveSameObjectives,
  settingsSchema,
  type BlackBox,
  type Front,
  type Searched,
  type Settings,
} from '../../../core/engine/search.ts';
import { searchSettings } from '../../../core/studies/search.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useRemembered } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';

export type Tab = 'front' | 'compare' | 'convergence' | 'influence' | 'black-box' | 'stress' | 'synthetic';

const firstSettings = (): Settings => settingsSchema.parse({ evaluations: 20_000 });

export function titleOf({ id, settings }: Pick<Front, 'id' | 'settings'>): string {
  return `Search ${id}: ${describeSettings(settings)}`;
}

/** For a list of searches. One that is whole and still holds has no mark. */
export function titleWithState(
  search: Pick<Front, 'id' | 'settings'> & Partial<Output<'search.list'>[number]>,
): string {
  const progress = search.running ? 'running' : search.finished === false && 'stopped';
  const marks = [progress, search.outdated && 'out of date'].filter(Boolean);
  return titleOf(search) + (marks.length > 0 ? ` (${marks.join(', ')})` : '');
}

type Listed = Pick<Front, 'id' | 'settings' | 'objectives'>;

/** An axis is of one period: one search's training scores are not drawn among another's scores on other years. */
function canShareAxes(first: Listed, second: Listed): boolean {
  return (
    first.id !== second.id && first.settings.period === second.settings.period && haveSameObjectives(first, second)
  );
}

export const useSearches = defineStore('searches', () => {
  const project = useProject();
  const saved = shallowRef<Output<'search.list'>>([]);
  const isLoaded = ref(false);
  const front = shallowRef<Front>();
  /** A second front, drawn beside the first. */
  const other = shallowRef<Front>();
  const { settings: form } = useRemembered(searchSettings, firstSettings);
  const tab = ref<Tab>('front');
  const places = { front, other };
  let target: keyof typeof places = 'front';
  const job = useJob<Front>((partial) => (places[target].value = partial));

  async function show(id: string | undefined): Promise<void> {
    front.value = id === undefined ? undefined : await api.call('search.get', { id });
    if (!front.value || !other.value || !canShareAxes(front.value, other.value)) other.value = undefined;
  }

  async function alsoDraw(id: string | undefined): Promise<void> {
    other.value = id === undefined ? undefined : await api.call('search.get', { id });
  }

  let revisionShown = project.revision;
  async function reload(): Promise<void> {
    const path = project.summary?.path;
    if (path === undefined || job.isRunning) return;
    const list = await api.call('search.list');
    if (path !== project.summary?.path || job.isRunning) return;
    saved.value = list;
    // An edit may have renamed what a front names.
    const isEdited = revisionShown !== project.revision;
    revisionShown = project.revision;
    const own = list.find(({ id }) => id === front.value?.id);
    // A search of a read-only project is in no list, and stays in view.
    if (!own && !(front.value && project.summary?.readOnly))
      await show((list.findLast(({ settings }) => !settings.blackBox) ?? list.at(-1))?.id);
    else if (own && (isEdited || own.evaluations !== front.value?.evaluations || !front.value.testValues))
      await show(own.id);
    if (!list.some(({ id }) => id === other.value?.id)) other.value = undefined;
    else if (isEdited) await alsoDraw(other.value?.id);
    isLoaded.value = true;
  }

  /** Only while the screen is in view: telling whether a search is outdated reads every series. */
  const isWatched = ref(false);
  const refresh = (): void => void (isWatched.value && reload().catch(useMessages().showError));
  watch([isWatched, () => project.revision], refresh);
  api.on('results.changed', ({ kind }) => kind === 'search.front' && refresh());
  let jobCount = 0;
  api.on('jobs.changed', ({ length }) => {
    if (length < jobCount) refresh();
    jobCount = length;
  });
  watch(
    () => project.summary?.path,
    () => {
      [saved.value, front.value, other.value, isLoaded.value] = [[], undefined, undefined, false];
      tab.value = 'front';
    },
    { flush: 'sync' },
  );

  async function follow(into: typeof target, start: Parameters<typeof job.run<Front>>[0]): Promise<void> {
    const path = project.summary?.path;
    target = into;
    const result = await job.run(start);
    if (path !== project.summary?.path) return;
    if (result) places[into].value = result;
    await reload();
  }

  function start(settings = form.value): Promise<void> {
    other.value = undefined;
    if (tab.value !== 'convergence') tab.value = 'front';
    return follow('front', (options) => api.call('search.run', { settings, live: true }, options));
  }

  function resume(id: string, evaluations?: number): Promise<void> {
    return follow('front', (options) => api.call('search.resume', { id, evaluations, live: true }, options));
  }

  function searchBlackBox(readable: Front, blackBox: BlackBox, evaluations: number): Promise<void> {
    const settings = { ...readable.settings, evaluations, blackBox };
    return follow('other', (options) => api.call('search.run', { settings, live: true }, options));
  }

  async function remove(id: string): Promise<void> {
    await api.call('search.remove', { id });
    await reload();
  }

  const entry = computed(() => saved.value.find(({ id }) => id === front.value?.id));
  /** Why the scores of another search do not compare with those of the one in view. */
  function differencesFrom(second: Omit<Searched, 'outdated'>): string[] {
    const dated = (search: typeof second): Searched => ({
      ...search,
      outdated: saved.value.some(({ id, outdated }) => id === search.id && outdated),
    });
    return front.value ? differencesInScoring(dated(front.value), dated(second)) : [];
  }
  return {
    ...{ saved, isLoaded, isWatched, front, other, form, tab, job },
    ...{ show, alsoDraw, start, resume, searchBlackBox, remove, differencesFrom },
    provenance: computed(() => entry.value?.provenance),
    isOutdated: computed(() => entry.value?.outdated ?? false),
    /** Here, or in a job that another screen or an earlier page began. */
    isRunning: computed(() => job.isRunning || (entry.value?.running ?? false)),
    comparable: computed(() => saved.value.filter((each) => front.value && canShareAxes(each, front.value))),
  };
});
