/** The flood in view, and the edits to the project's floods. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FileContent } from '../../../core/base/protocol.ts';
import { freeName, namesOf, type Flood } from '../../../core/engine/model.ts';
import { floodStudy, type RoutedFlood } from '../../../core/studies/floods/index.ts';
import { api } from '../../ui/api/client.ts';
import { useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSelection } from '../../ui/stores/selection.ts';

export const useRouting = defineStore('routing', () => {
  const [project, navigation] = [useProject(), useNavigation()];
  const [chosen, scenario, reservoir] = [useSelection('flood'), useSelection('scenario'), useSelection('element')];
  const floods = computed(() => project.model.floods ?? []);
  const index = computed(() => Math.max(namesOf(floods.value).indexOf(chosen.value ?? ''), 0));
  const flood = computed(() => floods.value.at(index.value));
  const request = computed(() => flood.value && { flood: flood.value.name, scenario: scenario.value });
  const isAdding = ref(false);
  /** The file or the paste that is being read. */
  const file = shallowRef<FileContent>();
  /** The last routing that was drawn, for the form beside it. */
  const shown = shallowRef<RoutedFlood>();
  const limitsJob = useJob();

  watch(
    () => project.summary?.path,
    () => ([isAdding.value, file.value] = [false, undefined]),
  );
  watch(
    () => navigation.focus,
    (focus) => focus?.[0] === 'floods' && (chosen.value = floods.value[Number(focus[1])]?.name),
    { immediate: true },
  );

  function add(added: Flood): void {
    const name = freeName(added.name, namesOf(floods.value));
    project.edit(`Add the flood “${name}”`, (model) => (model.floods ??= []).push({ ...added, name, uid: undefined }));
    [chosen.value, isAdding.value, file.value] = [name, false, undefined];
  }

  function remove(): void {
    project.edit(`Delete the flood “${flood.value?.name}”`, (model) => {
      const left = model.floods?.toSpliced(index.value, 1);
      model.floods = left?.length ? left : undefined;
    });
  }

  /** Changes the flood in view, in place. */
  function change(label: string, work: (draft: Flood) => void, mergeKey?: string): void {
    project.edit(label, (model) => model.floods && work(model.floods[index.value]), mergeKey);
  }

  async function findLimits(): Promise<void> {
    const { value: asked } = request;
    if (asked) await limitsJob.run((options) => api.call('floods.route', { ...asked, limits: true }, options));
  }

  const saved = useSavedResult(floodStudy, () => flood.value && [flood.value.name, scenario.value]);
  return {
    ...{ chosen, scenario, reservoir, floods, index, flood, request, isAdding, file, shown, limitsJob },
    saved: saved.result,
    ...{ add, remove, change, findLimits },
  };
});
