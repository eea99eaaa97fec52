<script setup lang="ts">
/** The entries that a search found, newest first. Its slot holds the search's fields. */
import { computed, useTemplateRef } from 'vue';
import { tableText } from '../../../../core/base/tables.ts';
import type { TableFormat } from '../../../../core/exchange/formats.ts';
import { entriesTable, morningsTable, type LogSearch } from '../../../../core/studies/operation/index.ts';
import type { Output } from '../../../../main/api/api.ts';
import { api } from '../../../ui/api/client.ts';
import MenuButton from '../../../ui/controls/MenuButton.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import { saveTable, tableItems } from '../../../ui/controls/table-items.ts';
import { useExportDescription } from '../../../ui/export/subject.ts';
import { useProject } from '../../../ui/stores/project.ts';

const props = defineProps<{ log: Output<'log.list'>; search: LogSearch }>();
const emit = defineEmits<{ open: [entry: number]; more: [] }>();
const [project, describe, root] = [useProject(), useExportDescription(), useTemplateRef<HTMLElement>('root')];

const entries = computed(() => props.log.entries.toReversed());
const text = computed(() => tableText(morningsTable(entries.value), project.model));

async function exportFound(format: TableFormat): Promise<void> {
  const { entries: found } = await api.call('log.list', { ...props.search });
  const dates = [...new Set([found.at(0)?.date, found.at(-1)?.date])].join(' to ');
  const subject = { of: { Mornings: dates }, facts: { Search: props.search.text }, series: [] };
  await saveTable(entriesTable(found, 'full', project.model), describe('Log', root.value, subject), format);
}
const formats = computed(() => tableItems(exportFound));
</script>

<template>
  <PanelCard
    title="Entries"
    help="Open a morning to see it as it was, or to amend it. Releases are those of each order’s first period."
  >
    <template #tools>
      <MenuButton v-if="log.found > 0" label="Export the log" :items="formats" />
    </template>
    <div ref="root" class="row fields"><slot /></div>
    <p class="muted" role="status">{{ log.found }} of {{ log.total }} {{ log.total === 1 ? 'entry' : 'entries' }}</p>
    <div v-if="log.found > 0" class="scroll">
      <table aria-label="Entries of the log" translate="no">
        <thead>
          <tr>
            <th v-for="(heading, at) in text.headings" :key="at" scope="col" :class="{ number: text.isNumeric[at] }">
              {{ heading }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="([morning, ...cells], row) in text.rows" :key="entries[row].number">
            <th scope="row">
              <button class="link" @click="emit('open', entries[row].number)">{{ morning.text }}</button>
            </th>
            <td v-for="(cell, at) in cells" :key="at" :class="text.isNumeric[at + 1] ? 'number' : 'words'">
              {{ cell.text }} <span v-if="cell.note" class="muted">{{ cell.note }}</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <div v-if="log.found > entries.length" class="row"><button @click="emit('more')">Show earlier entries</button></div>
  </PanelCard>
</template>

<style scoped>
.fields {
  align-items: end;
}
.scroll {
  overflow-x: auto;
}
tbody th {
  white-space: nowrap;
}
.words {
  max-width: 50ch;
  overflow-wrap: break-word;
}
</style>
