<script setup lang="ts">
/** Offers to replace the series of the project that columns of the file look like. */
import { computed } from 'vue';
import type { Preview } from '../../../core/exchange/formats.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ columns: Preview['columns'] }>();
const [project, data] = [useProject(), useData()];

const suggestions = computed(() =>
  props.columns.flatMap(({ column, likeness }) => (likeness === undefined ? [] : { column, series: likeness })),
);
const anySynthetic = computed(() =>
  project.series.some(({ name, synthetic }) => synthetic && suggestions.value.some(({ series }) => series === name)),
);

const accept = (): void => data.choose({ map: [...(data.choices.map ?? []), ...suggestions.value] });
</script>

<template>
  <div v-if="suggestions.length > 0" class="stack notice" role="group" aria-label="Likely matches">
    <p>
      These columns look like series of this project. As it stands, they are added beside them<template
        v-if="anySynthetic"
        >, and the model goes on using the synthetic ones</template
      >.
    </p>
    <ul class="bare row">
      <li v-for="{ column, series } in suggestions" :key="column" translate="no">
        {{ column }} → <strong>{{ series }}</strong>
      </li>
    </ul>
    <div><button class="primary" :disabled="data.isBusy" @click="accept">Replace those series</button></div>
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
