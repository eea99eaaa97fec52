<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeResolution, nameKey } from '../../../core/base/series.ts';
import { plural, unitOf } from '../../../core/base/units.ts';
import type { SeriesSummary } from '../../../core/numerics/statistics.ts';
import { useProject } from '../../ui/stores/project.ts';
import { periodsBeyond } from './coverage.ts';

const props = defineProps<{ list: readonly SeriesSummary[]; selected?: string }>();
const emit = defineEmits<{ pick: [name: string] }>();
const project = useProject();
const FILTER_FROM = 12;
const filter = ref('');
const shown = computed(() =>
  props.list.filter(({ name }) => props.list.length < FILTER_FROM || nameKey(name).includes(nameKey(filter.value))),
);

function describe({ quantity, step, start, end }: SeriesSummary): string {
  return `${unitOf(quantity, { units: project.units, currency: project.model.currency }).symbol || 'no unit'}, ${describeResolution({ step })}, ${start.slice(0, 4)}–${end.slice(0, 4)}`;
}
</script>

<template>
  <input
    v-if="list.length >= FILTER_FROM"
    v-model="filter"
    type="search"
    aria-label="Find a series"
    placeholder="Find a series"
  />
  <ul class="bare stack tight" aria-label="Series">
    <li v-for="series in shown" :key="series.name">
      <button :aria-current="series.name === selected" @click="emit('pick', series.name)">
        <span class="name">{{ series.name }}</span>
        <span class="row tight">
          <span class="help">{{ describe(series) }}</span>
          <span v-if="series.synthetic" class="badge">{{
            series.provenance.real > 0 ? 'Partly synthetic' : 'Synthetic'
          }}</span>
          <span v-if="series.members > 1" class="badge">{{ plural(series.members, 'member') }}</span>
          <span v-if="series.forecasts > 0" class="badge">{{ plural(series.forecasts, 'forecast') }}</span>
          <span v-else-if="series.missing > 0" class="badge warning">Gaps</span>
          <span v-if="periodsBeyond(project.model, series).length > 0" class="badge bad">Too short</span>
          <span v-if="series.filled > 0" class="badge">Filled</span>
          <span v-if="series.provenance.corrected > 0" class="badge">Corrected</span>
        </span>
      </button>
    </li>
  </ul>
</template>

<style scoped>
button {
  display: grid;
  width: 100%;
  padding-block: 5px;
  border-color: var(--line);
  text-align: left;
  white-space: normal;
}
button[aria-current='true'] {
  border-color: var(--accent);
  background: var(--accent-wash);
}
.name {
  overflow-wrap: anywhere;
}
.help {
  font-weight: 400;
}
</style>
