<script setup lang="ts">
import { computed } from 'vue';
import type { OutputTable, TableFormat } from '../../core/formats/write/table.ts';
import { api } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { useFormats } from '../stores/formats.ts';

const props = defineProps<{ table: () => OutputTable }>();
const formats = useFormats();

async function save(format: TableFormat): Promise<void> {
  await saveFile(await api.call('data.exportTable', { table: props.table(), format }));
}
const items = computed(() => formats.known.tables.map(({ id, name }) => ({ label: name, run: () => save(id) })));
</script>

<template>
  <MenuButton label="Export table" aria-label="Export table" class="quiet" :items="items">Export</MenuButton>
</template>
