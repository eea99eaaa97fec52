<script setup lang="ts">
/** Offers a file's table of level and storage to a reservoir, and shows it as the reservoir would get it. */
import { computed, ref } from 'vue';
import type { Table } from '../../../core/base/tables.ts';
import { plural } from '../../../core/base/units.ts';
import { ELEMENT_KINDS, type FieldOf } from '../../../core/engine/model.ts';
import { inRisingOrder, readPasted, type LevelTable } from '../../../core/exchange/formats.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { write } from '../../ui/fields/editing.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ table: LevelTable }>();
const [project, data, navigation] = [useProject(), useData(), useNavigation()];

const field = ELEMENT_KINDS.reservoir.fields.table as FieldOf<'table'>;
const LEFT_OUT = 'Left out';
const OTHER_HEADINGS = [
  ...['m', 'ft'].map((unit) => `Level (${unit})`),
  ...['hm³', '1000 m³', 'm³', 'acre-ft', 'TAF'].map((unit) => `Storage (${unit})`),
  ...['km²', 'ha', 'm²', 'acres'].map((unit) => `Area (${unit})`),
  LEFT_OUT,
];

const headings = ref([...props.table.headings]);
const reservoirs = computed(() => project.model.elements.filter(({ kind }) => kind === 'reservoir'));
const chosen = ref((reservoirs.value.find(({ name }) => name === navigation.element) ?? reservoirs.value.at(0))?.name);

const reading = computed(() => {
  const cells = [headings.value, ...props.table.rows].map((row) =>
    row.filter((_, at) => headings.value[at] !== LEFT_OUT),
  );
  return readPasted(cells, field.columns, project.units);
});
const rows = computed(() => ('error' in reading.value ? [] : inRisingOrder(reading.value.value.rows)));
const ends = computed((): Table => {
  const [lowest, highest] = [rows.value.at(0) ?? [], rows.value.at(-1) ?? []];
  const columns = field.columns.slice(0, lowest.length).map((column) => ({ ...column, digits: 6 }));
  return {
    name: 'The ends of the table',
    columns: [{ label: plural(rows.value.length, 'row') }, ...columns],
    rows: [
      ['Lowest', ...lowest],
      ['Highest', ...highest],
    ],
  };
});
const warnings = computed(() =>
  'error' in reading.value
    ? []
    : reading.value.value.unitsAssumed.map(
        ({ label, symbol }) => `The file gives no unit for the ${label.toLowerCase()}, so it is taken in ${symbol}.`,
      ),
);

function give(): void {
  const path = ['elements', project.model.elements.findIndex(({ name }) => name === chosen.value), 'table'];
  write(path, field.label, rows.value);
  useMessages().tell(`${chosen.value} has the ${plural(rows.value.length, 'row')} of ${data.file?.name} as its table.`);
  if (data.preview?.columns.length || data.preview?.levelTables.length !== 1) return;
  data.close();
  navigation.goTo(path);
}
</script>

<template>
  <PanelCard :title="table.sheet ? `Level and storage on sheet ${table.sheet}` : 'Level and storage'">
    <div class="stack">
      <p>
        This looks like a reservoir’s table of level and storage, so it is not imported as a series. It can replace the
        table of a reservoir, and you can undo that.
      </p>
      <div class="row">
        <label v-for="(written, at) in table.headings" :key="at" class="inline">
          Column {{ at + 1 }}
          <select v-model="headings[at]">
            <option :value="written" translate="no">{{ written || 'By its place' }}</option>
            <option v-for="heading in OTHER_HEADINGS.filter((each) => each !== written)" :key="heading">
              {{ heading }}
            </option>
          </select>
        </label>
      </div>
      <p v-if="'error' in reading" class="notice bad" role="alert">{{ reading.error }}</p>
      <template v-else>
        <WarningList :warnings="warnings" label="Notes on the table" />
        <DataTable v-bind="ends" />
        <p v-if="reading.value.notes.length > 0" class="help">{{ reading.value.notes.join(' ') }}</p>
      </template>
      <div v-if="reservoirs.length > 0" class="row">
        <label class="inline">
          Reservoir
          <select v-model="chosen" translate="no">
            <option v-for="{ name } in reservoirs" :key="name" :value="name">{{ name }}</option>
          </select>
        </label>
        <button class="primary" :disabled="rows.length === 0 || data.isBusy" @click="give">Replace its table</button>
      </div>
      <p v-else class="help">This project has no reservoir yet. Add one on Network, then come back to this screen.</p>
    </div>
  </PanelCard>
</template>
