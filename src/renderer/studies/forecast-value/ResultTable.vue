<script setup lang="ts">
import type { Table } from '../../../core/studies/forecast-value/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import { describeExports } from '../../ui/export/subject.ts';

const props = defineProps<{ table: Table; maxHeight?: number }>();

describeExports(() => ({ facts: { Note: props.table.note } }));
</script>

<template>
  <div class="stack tight">
    <DataTable :name="table.name" :columns="table.columns" :rows="table.rows" :max-height="maxHeight">
      <template #tools><slot /></template>
    </DataTable>
    <p v-if="table.note" class="help">{{ table.note }}</p>
  </div>
</template>

<style scoped>
/* These tables have many columns with long units, which must wrap to fit a small window. */
:deep(th) {
  white-space: normal;
  vertical-align: bottom;
}
:deep(td) {
  white-space: nowrap;
}
</style>
