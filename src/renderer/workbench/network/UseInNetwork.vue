<script setup lang="ts">
/** Puts a flow that the network does not read in the place of one that it does. */
import { computed, ref } from 'vue';
import { nameKey } from '../../../core/base/series.ts';
import { inflowsReading, replaceReferences, reservoirsFedBy } from '../../../core/engine/model.ts';
import NameSelect from '../../ui/controls/NameSelect.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ series: string; reservoir?: string }>();
const project = useProject();

const replaceable = computed(() => {
  const isStored = project.series.some(({ name }) => name === props.series);
  if (!isStored || inflowsReading(project, props.series).length > 0) return [];
  const isInUse = (name: string): boolean =>
    props.reservoir === undefined
      ? inflowsReading(project, name).length > 0
      : reservoirsFedBy(project, name).some((each) => each.name === props.reservoir);
  return project.series.filter(({ name, quantity }) => quantity === 'flow' && isInUse(name)).map(({ name }) => name);
});
const chosen = ref<string>();
const replaced = computed(() => replaceable.value.find((name) => name === chosen.value) ?? replaceable.value.at(0));

function replace(from: string): void {
  project.edit(`Use “${props.series}” in place of “${from}”`, (model) =>
    replaceReferences(model, (type, name) =>
      type === 'series' && nameKey(name) === nameKey(from) ? props.series : undefined,
    ),
  );
}
</script>

<template>
  <div v-if="replaced !== undefined" class="row">
    <NameSelect
      v-if="replaceable.length > 1"
      label="Series to replace"
      :names="replaceable"
      :model-value="replaced"
      @update:model-value="chosen = $event"
    />
    <button :disabled="!!project.summary?.readOnly" @click="replace(replaced)">
      Use “{{ series }}” in place of “{{ replaced }}”
    </button>
  </div>
</template>
