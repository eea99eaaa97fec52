<script setup lang="ts">
import type { OutputTable, TableFormat } from '../../core/formats/write/table.ts';
import { api } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';

const props = defineProps<{ table: () => OutputTable }>();

async function save(format: TableFormat): Promise<void> {
  await saveFile(await api.call('data.exportTable', { table: props.table(), format }));
}
const items = [
  { label: 'CSV', run: () => save('csv') },
  { label: 'Excel workbook', run: () => save('xlsx') },
];
</script>

<template>
  <MenuButton label="Export table" aria-label="Export table" class="quiet" :items="items">Export</MenuButton>
</template>
