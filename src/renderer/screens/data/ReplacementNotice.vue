<script setup lang="ts">
/** Offers to replace the series of the project that columns of the file look like. */
import { computed } from 'vue';
import { likelySeries } from '../../../core/formats/likely-series.ts';
import type { Preview } from '../../../core/formats/preview.ts';
import { useProject } from '../../stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ columns: Preview['columns'] }>();
const [project, data] = [useProject(), useData()];

const untouched = computed(() =>
  project.series.filter(({ name }) => !props.columns.some(({ target }) => target === name)),
);
const suggestions = computed(() => {
  const all = props.columns.map(({ column, summary }) => ({ name: column, quantity: summary.quantity }));
  const isUndecided = (column: string): boolean =>
    !data.choices.map?.some((each) => each.column === column) &&
    props.columns.some((each) => each.column === column && each.target !== undefined && !each.replaces);
  return [...likelySeries(all, project.series)]
    .map(([column, series]) => ({ column, series }))
    .filter(({ column, series }) => isUndecided(column) && untouched.value.some(({ name }) => name === series));
});

const accept = (): void => data.choose({ map: [...(data.choices.map ?? []), ...suggestions.value] });
</script>

<template>
  <div v-if="suggestions.length > 0" class="stack notice" role="group" aria-label="Likely matches">
    <p>These columns look like series of this project. As it stands, they are added beside them.</p>
    <ul class="bare row">
      <li v-for="{ column, series } in suggestions" :key="column" translate="no">
        {{ column }} → <strong>{{ series }}</strong>
      </li>
    </ul>
    <div><button :disabled="data.isBusy" @click="accept">Replace those series</button></div>
  </div>
</template>

<style scoped>
.notice {
  gap: 6px;
  border: 1px solid var(--line);
  background: var(--accent-wash);
}
ul {
  gap: 2px 20px;
}
</style>
