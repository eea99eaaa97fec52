<script setup lang="ts">
/** One of the model's own lists, each item folded under a line that sums it up. */
import { computed, ref } from 'vue';
import type { Fields, Owner } from '../../../core/engine/model.ts';
import PanelCard from '../controls/PanelCard.vue';
import { useProject } from '../stores/project.ts';
import { read, startsWith, write } from './editing.ts';
import FieldForm from './FieldForm.vue';

const props = defineProps<{
  list: 'periods' | 'derivedSeries' | 'observations' | 'inflowSets';
  title: string;
  help: string;
  /** "a period" */
  item: string;
  fields: Fields;
  create: () => Owner;
  describe: (index: number) => string;
}>();
defineSlots<{ actions?(props: { index: number }): unknown }>();
const project = useProject();
const items = computed(() => read<Owner[]>([props.list]));
const added = ref<number>();
const hasProblem = (index: number): boolean =>
  project.problems.some(({ path }) => startsWith(path, [props.list, index]));

function add(): void {
  added.value = items.value.length;
  write([props.list], props.title, [...items.value, props.create()]);
}
</script>

<template>
  <PanelCard :title="title" :help="help">
    <template #tools>
      <button @click="add">Add {{ item }}</button>
    </template>
    <details v-for="(owner, index) in items" :key="index" :open="index === added">
      <summary>{{ describe(index) }} <span v-if="hasProblem(index)" class="badge bad">Problem</span></summary>
      <div class="stack unfolded">
        <FieldForm :fields="fields" :owner="owner" :path="[list, index]" />
        <div class="row">
          <slot name="actions" :index="index" />
          <button @click="write([list], title, items.toSpliced(index, 1))">Delete</button>
        </div>
      </div>
    </details>
  </PanelCard>
</template>

<style scoped>
summary {
  color: var(--text);
  font-weight: 400;
}
</style>
