<script setup lang="ts">
/** The three ways to a flood: the record, a file and a paste. */
import { ref } from 'vue';
import { floodsTable } from '../../../core/studies/floods/index.ts';
import { api } from '../../ui/api/client.ts';
import { pickFile } from '../../ui/api/files.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useLive } from '../../ui/stores/calls.ts';
import FloodFile from './FloodFile.vue';
import { useRouting } from './routing-store.ts';

const routing = useRouting();
const { result: record, error } = useLive(
  () => true,
  () => api.call('floods.largest'),
);
const pasted = ref('');

async function openFile(): Promise<void> {
  routing.file = await pickFile();
}
function readPaste(): void {
  routing.file = { name: 'Pasted flood', bytes: new TextEncoder().encode(pasted.value) };
}
</script>

<template>
  <FloodFile v-if="routing.file" :file="routing.file" />
  <template v-else>
    <PanelCard
      title="Choose a flood to route"
      help="It goes through the whole system under its rules. You get the peak level and outflow, the freeboard left, the gates’ openings, and the flood downstream with and without the dams."
    >
      <template #tools>
        <button v-if="routing.flood" @click="routing.isAdding = false">Cancel</button>
        <button v-if="record?.floods.length" class="primary" @click="routing.add(record.floods[0])">
          Route the largest on record
        </button>
      </template>
      <DataTable
        v-if="record?.floods.length"
        v-bind="floodsTable('The largest of the record', record.floods)"
        pickable
        @pick="routing.add(record.floods[$event])"
      />
      <WarningList :warnings="error ? [error] : (record?.warnings ?? [])" />
    </PanelCard>
    <PanelCard
      title="From a file or a paste"
      help="Instantaneous flows, beside dates or hours from the start. A column feeds the inflow that it names, or the only one."
    >
      <textarea
        v-model="pasted"
        rows="5"
        aria-label="Pasted flood"
        :placeholder="'Hours\tInflow (m3/s)\n0\t20\n18\t1000\n72\t20'"
      />
      <div class="row">
        <button @click="openFile">Open a file…</button>
        <button :disabled="pasted.trim() === ''" @click="readPaste">Read the paste</button>
      </div>
    </PanelCard>
  </template>
</template>
