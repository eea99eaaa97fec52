<script setup lang="ts">
/** How often each rule governs, and how often and how far it was missed. */
import { computed } from 'vue';
import type { CauseSummary } from '../../../core/engine/runs.ts';
import DataTable, { type TableCell, type TableColumn } from '../controls/DataTable.vue';

const props = defineProps<{ summary: readonly CauseSummary[] }>();
const isSeveral = computed(() => new Set(props.summary.map(({ reservoir }) => reservoir)).size > 1);
const columns = computed((): TableColumn[] => [
  ...(isSeveral.value ? [{ label: 'Reservoir' }] : []),
  { label: 'Rule or limit' },
  { label: 'Governs', quantity: 'fraction', digits: 3 },
  { label: 'Not kept', quantity: 'days' },
  { label: 'Of those, to a higher rule', quantity: 'days' },
  { label: 'Missed by', quantity: 'volume', digits: 3 },
]);
const rows = computed(() =>
  props.summary
    .filter(({ ruleId, share }) => ruleId !== undefined || share > 0)
    .map(({ reservoir, name, share, daysMissed, daysOverruled, volumeMissed }): TableCell[] => [
      ...(isSeveral.value ? [reservoir] : []),
      { value: name, note: share === 0 ? 'never governs' : undefined },
      share,
      daysMissed > 0 ? { value: daysMissed, tone: 'bad' } : undefined,
      daysOverruled > 0 ? daysOverruled : undefined,
      volumeMissed > 0 ? { value: volumeMissed, tone: 'bad' } : undefined,
    ]),
);
</script>

<template>
  <DataTable name="What governs the release" :columns="columns" :rows="rows" :max-height="420" />
</template>
