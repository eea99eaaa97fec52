<script setup lang="ts">
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import type { Problem } from '../../../core/base/errors.ts';
import type { Table } from '../../../core/base/tables.ts';
import { describeMonthDay } from '../../../core/base/time.ts';
import {
  addZone,
  describeField,
  droppingUnusedParameters,
  stopsARun,
  YEAR_DAYS,
  yearFrom,
  ZONE_FIELDS,
  type Reservoir,
} from '../../../core/engine/model.ts';
import ExportTable from '../../ui/controls/ExportTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { startsWith } from '../../ui/fields/editing.ts';
import FieldForm from '../../ui/fields/FieldForm.vue';
import { useProject } from '../../ui/stores/project.ts';
import { monthDayAt, zoneShape } from './zone-shapes.ts';
import ZoneChart from './ZoneChart.vue';

const props = defineProps<{ reservoir: Reservoir }>();
const project = useProject();
const zones = computed(() =>
  project.model.zones
    .map((zone, index) => ({ zone, index }))
    .filter(({ zone }) => zone.reservoir === props.reservoir.name),
);
const FIELDS = Object.fromEntries(Object.entries(ZONE_FIELDS).filter(([key]) => key !== 'reservoir'));
const problemsAt = (index: number): Problem[] =>
  project.problems.filter(({ path }) => startsWith(path, ['zones', index]));

const add = (): void => project.edit('Add a zone', (model) => addZone(model, props.reservoir));
const remove = (index: number): void =>
  project.edit('Delete a zone', (model) => droppingUnusedParameters(model, () => model.zones.splice(index, 1)));
const move = (from: number, to: number): void =>
  project.edit('Reorder the zones', ({ zones: all }) => void all.splice(to, 0, ...all.splice(from, 1)));

/** The curves of the chart: those that the date alone settles. */
function table(): Table {
  const year = yearFrom(project.model.waterYearStart);
  const curves = zones.value.flatMap(({ zone }) => {
    const [shape, quantity] = [
      zoneShape(zone, [], year, project.model.parameters),
      zone.measure === 'level' ? 'level' : 'volume',
    ] as const;
    return shape ? { label: `Top of ${zone.name}`, quantity, ...shape } : [];
  });
  return {
    name: 'Zones over the year',
    columns: [{ label: 'Day of the year' }, ...curves],
    rows: range(YEAR_DAYS).map((day) => [
      describeMonthDay(monthDayAt(day, year)),
      ...curves.map(({ byDay }) => byDay[day]),
    ]),
  };
}
</script>

<template>
  <PanelCard title="Zones and guide curve">
    <template #tools>
      <ExportTable
        v-if="zones.length > 0"
        label="Export zones"
        :table="table"
        :subject="{ period: undefined, series: [] }"
      />
      <button :disabled="reservoir.table.length < 2" @click="add">
        {{ zones.length > 0 ? 'Add a zone' : 'Add zones' }}
      </button>
    </template>
    <template v-if="zones.length > 0">
      <ZoneChart v-if="reservoir.table.length > 1" :reservoir="reservoir" :zones="zones" />
      <details v-for="({ zone, index }, place) in zones" :key="index" :aria-label="`Zone ${zone.name}`">
        <summary>
          <span class="name">{{ zone.name }}</span> up to
          {{ describeField(ZONE_FIELDS.top, zone, 'top', project.wording) }}
          <span v-if="zone.guide" class="badge">Guide curve</span>
          <span v-if="problemsAt(index).some(stopsARun)" class="badge bad">Problem</span>
          <span v-else-if="problemsAt(index).length > 0" class="badge warning">Warning</span>
        </summary>
        <div class="stack unfolded">
          <FieldForm :fields="FIELDS" :owner="zone" :path="['zones', index]" />
          <div class="row">
            <button :disabled="place === 0" @click="move(index, zones[place - 1].index)">
              Move above {{ zones[place - 1]?.zone.name }}
            </button>
            <button @click="remove(index)">Delete the zone</button>
          </div>
        </div>
      </details>
    </template>
  </PanelCard>
</template>

<style scoped>
summary {
  font-weight: 400;
}
.name {
  color: var(--text);
  font-weight: 500;
}
</style>
