import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { ofKind } from '../../../core/engine/model.ts';
import type { Front } from '../../../core/engine/search.ts';
import {
  alternativesSettings,
  reservoirFor,
  sizingRequestSchema,
  sizingSettings,
  startingRequest,
  type SizingRequest,
} from '../../../core/studies/sizing/index.ts';
import { api } from '../../ui/api/client.ts';
import { useRemembered } from '../../ui/results/saved.ts';
import { useJob, useLive } from '../../ui/stores/calls.ts';
import { useProjectRef } from '../../ui/stores/project-ref.ts';
import { useProject } from '../../ui/stores/project.ts';

/** What is being sized. */
export const useSizing = defineStore('sizing', () => {
  const project = useProject();
  const tab = useProjectRef<'size' | 'compare'>('size');
  const { settings: edited, isLoaded: isRemembered } = useRemembered(sizingSettings, () => undefined);

  const { result: choices } = useLive(
    () => project.summary?.path,
    () => api.call('sizing.choices'),
  );
  const flows = computed(() => choices.value?.flows ?? []);
  const asked = computed(() => {
    const names = flows.value.map(({ name }) => name);
    return edited.value && names.includes(edited.value.inflow) ? edited.value : startingRequest(project, names);
  });
  const reservoirs = computed(() => ofKind(project.model.elements, 'reservoir').map(({ name }) => name));
  const named = computed(() => reservoirs.value.find((name) => name === asked.value?.reservoir));
  const reservoir = computed(() => asked.value && reservoirFor(project, asked.value.inflow, named.value));

  /** Once the project has a reservoir, that alone describes the valley. */
  const request = computed((): SizingRequest | undefined => {
    if (!asked.value) return undefined;
    const { lakeArea, valleyLevel, deadLevel, ...rest } = asked.value;
    return { ...(reservoir.value ? rest : asked.value), reservoir: named.value };
  });

  function change(changes: Partial<SizingRequest>): void {
    edited.value = sizingRequestSchema.parse({ ...request.value, ...changes });
  }

  /** Sizes on the first of some series, just imported, that is a flow. */
  async function turnTo(names: readonly string[]): Promise<void> {
    const [{ flows: now }, series] = await Promise.all([api.call('sizing.choices'), api.call('runs.series')]);
    const inflow = names.find((name) => now.some((flow) => flow.name === name));
    if (inflow === undefined) {
      throw new InputError('No column of that file is a flow. Open it again, and give the column of flows its unit.');
    }
    const afresh = { inflow, from: undefined, to: undefined, member: undefined, reservoir: undefined };
    change({ ...(edited.value ?? startingRequest({ model: project.model, series }, [inflow])), ...afresh });
  }

  return {
    tab,
    isLoaded: computed(() => choices.value !== undefined && isRemembered.value),
    flows,
    reservoirs,
    reservoir,
    request,
    change,
    turnTo,
  };
});

/** What is being compared, and the search that may be running. */
export const useAlternatives = defineStore('alternatives', () => {
  const project = useProject();
  const { settings } = useRemembered(alternativesSettings, () => alternativesSettings.schema.parse({}));
  const picks = shallowRef<{ search: string; policy: number }[]>([]);
  const axes = ref<{ x?: string; y?: string }>({});
  watch(
    () => project.summary?.path,
    () => (axes.value = {}),
  );
  /** Fronts as they grow, by scenario. */
  const growing = shallowRef(new Map<string | undefined, Front>());
  /** Rises when the saved searches have changed. */
  const version = ref(0);
  const job = useJob<Front>((front) => (growing.value = new Map(growing.value).set(front.settings.scenario, front)));

  api.on('results.changed', ({ kind }) => {
    if (kind === 'search.front' && !job.isRunning) version.value++;
  });
  watch(
    () => JSON.stringify(settings.value.choice),
    () => (picks.value = []),
  );

  const names = computed(() =>
    project.model.scenarios.map(({ name }) => name).filter((name) => !settings.value.hidden.includes(name)),
  );
  const selection = computed(() => {
    const wanted = settings.value.choice;
    const isGone = wanted.kind === 'best' && !project.model.objectives.some(({ id }) => id === wanted.objective);
    const flood = project.model.floods?.find(({ name }) => name === settings.value.flood)?.name;
    return {
      names: names.value,
      flood,
      choice: isGone ? ({ kind: 'compromise' } as const) : wanted,
      picks: picks.value,
    };
  });

  /** Gives the number of alternatives that needed a search. */
  async function search(): Promise<number | undefined> {
    const input = { names: names.value, evaluations: settings.value.evaluations, live: true };
    const found = await job.run((options) => api.call('sizing.search', input, options));
    [growing.value, picks.value] = [new Map(), []];
    version.value++;
    return found?.length;
  }

  function pick(search: string, policy: number): void {
    picks.value = [...picks.value.filter((each) => each.search !== search), { search, policy }];
  }

  return { settings, picks, axes, growing, version, job, names, selection, search, pick };
});
