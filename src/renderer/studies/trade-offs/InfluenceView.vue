<script setup lang="ts">
/** Which tunable numbers matter to which objective. */
import { computed, shallowRef, watch } from 'vue';
import { sum } from '../../../core/base/arrays.ts';
import type { Table } from '../../../core/base/tables.ts';
import type { Effect, Front } from '../../../core/engine/search.ts';
import { toCost } from '../../../core/numerics/optimisers.ts';
import { api } from '../../ui/api/client.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useJob } from '../../ui/stores/calls.ts';
import { useSearches } from './searches.ts';

const props = defineProps<{ front: Front }>();
const [searches, job] = [useSearches(), useJob()];
const effects = shallowRef<Effect[][]>();
watch(
  () => (searches.isRunning ? undefined : props.front.id),
  async (id, _, onCleanup) => {
    let isWanted = true;
    onCleanup(() => ((isWanted = false), job.cancel()));
    effects.value = undefined;
    const found =
      id === undefined ? undefined : await job.run((options) => api.call('search.influence', { id }, options));
    if (isWanted) effects.value = found;
  },
  { immediate: true },
);

/** Below this share of its size, an effect's mean says that it goes both ways. */
const CONSISTENT = 0.5;
const rows = computed(() => {
  const all = effects.value ?? [];
  const largest = props.front.objectives.map((_, objective) => Math.max(...all.map((row) => row[objective].size)) || 1);
  const described = all.flatMap((row, parameter) => {
    const { name, label, min, max } = props.front.operation.parameters[parameter];
    const cells = row.map(({ size, mean }, objective) => {
      const { direction } = props.front.objectives[objective];
      const tone = Math.abs(mean) <= CONSISTENT * size ? 'mixed' : toCost(direction, mean) < 0 ? 'better' : 'worse';
      return { tone, share: size / largest[objective], size };
    });
    return min < max ? { label: label || name, cells, weight: sum(cells.map(({ share }) => share)) } : [];
  });
  return described.sort((a, b) => b.weight - a.weight);
});
const table = computed((): Table => ({
  name: 'Effect of each tunable number',
  columns: [
    { label: 'Tunable number' },
    ...props.front.objectives.map(({ name, quantity }) => ({ label: name, quantity, isSpread: true, digits: 2 })),
  ],
  rows: rows.value.map(({ label, cells }) => [
    label,
    ...cells.map(({ size, tone, share }) => ({ value: size, note: share > 0.05 ? tone : undefined })),
  ]),
}));
</script>

<template>
  <EmptyState
    v-if="searches.isRunning"
    title="The search is running"
    text="What matters is measured when it has ended."
  />
  <PanelCard
    v-else
    title="What matters to what"
    help="How much each objective changes when one number is raised by a tenth of its range: the mean size of the change, at policies from all over the front. The word says which way it usually goes."
  >
    <JobProgress :job="job" label="Measuring" />
    <DataTable v-if="effects" v-bind="table" hide-name>
      <template #cell="{ row, column }">
        <div
          v-if="column > 0"
          class="bar"
          :class="rows[row].cells[column - 1].tone"
          :style="{ width: `${100 * rows[row].cells[column - 1].share}%` }"
        />
      </template>
    </DataTable>
  </PanelCard>
</template>

<style scoped>
.bar {
  height: 5px;
  margin-left: auto;
  border-radius: 2px;
  background: var(--edge);
}
.better {
  background: var(--good);
}
.worse {
  background: var(--bad);
}
</style>
