<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { Table } from '../../../core/base/tables.ts';
import type { TableFormat } from '../../../core/exchange/formats.ts';
import { useExportDescription, type ExportSubject } from '../export/subject.ts';
import MenuButton from './MenuButton.vue';
import { saveTable, tableItems } from './table-items.ts';

const { label = 'Export table', ...props } = defineProps<{
  table: () => Table;
  subject?: ExportSubject;
  label?: string;
}>();
const [root, describe] = [useTemplateRef<HTMLElement>('root'), useExportDescription()];

function save(format: TableFormat): Promise<void> {
  const table = props.table();
  return saveTable(table, describe(table.name, root.value, props.subject), format);
}
const items = computed(() => tableItems(save));
</script>

<template>
  <span ref="root"
    ><MenuButton :label="label" :aria-label="label" class="quiet" :items="items">Export</MenuButton></span
  >
</template>
