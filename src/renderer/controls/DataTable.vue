<script setup lang="ts">
/** A table of results in the project's units, which can be exported. Numbers are given in stored units. */
import { computed } from 'vue';
import type { OutputTable } from '../../core/formats/write/table.ts';
import { unitOf, type Quantity } from '../../core/units/quantities.ts';
import ExportTable from '../export/ExportTable.vue';
import { useProject } from '../stores/project.ts';

export interface TableColumn {
  readonly label: string;
  readonly quantity?: Quantity;
  readonly digits?: number;
}
export interface StyledCell {
  readonly value: number | string | undefined;
  /** In place of the column's, where rows differ in what they measure. */
  readonly quantity?: Quantity;
  readonly tone?: 'good' | 'bad' | 'muted';
  /** It is a difference. */
  readonly signed?: boolean;
  /** Shown after the value, and left out of an export. */
  readonly note?: string;
}
export type TableCell = number | string | undefined | StyledCell;

const props = defineProps<{
  name: string;
  columns: readonly TableColumn[];
  rows: readonly (readonly TableCell[])[];
  hideName?: boolean;
  /** Makes the first cell of each row a button. */
  pickable?: boolean;
  selected?: number;
  maxHeight?: number;
}>();
const emit = defineEmits<{ pick: [row: number] }>();
const project = useProject();

const headings = computed(() =>
  props.columns.map(({ label, quantity }) => (quantity ? project.withUnit(label, quantity) : label)),
);
const cells = computed(() =>
  props.rows.map((row) =>
    row.map((given, column) => {
      const cell: StyledCell = typeof given === 'object' ? given : { value: given };
      const { quantity = props.columns[column].quantity ?? 'number', value, signed } = cell;
      if (typeof value !== 'number') return { ...cell, text: value ?? '–', exported: value ?? null };
      const { digits } = props.columns[column];
      const exported = signed ? value / unitOf(quantity, project.units).factor : project.shown(value, quantity);
      return { ...cell, text: (signed ? project.formatChange : project.formatBare)(value, quantity, digits), exported };
    }),
  ),
);
const isNumeric = computed(() =>
  props.columns.map((_, column) => cells.value.some((row) => typeof row[column]?.value === 'number')),
);
const table = (): OutputTable => ({
  name: props.name,
  headings: headings.value,
  rows: cells.value.map((row) => row.map(({ exported }) => exported)),
});
</script>

<template>
  <div class="stack tight">
    <div class="row">
      <h3 v-if="!hideName">{{ name }}</h3>
      <slot name="tools" />
      <span class="push"><ExportTable :table="table" /></span>
    </div>
    <div
      class="scrolling"
      tabindex="0"
      role="group"
      :aria-label="name"
      :style="{ maxHeight: maxHeight && `${maxHeight}px` }"
    >
      <table :aria-label="name">
        <thead>
          <tr>
            <th v-for="(heading, column) in headings" :key="column" scope="col" :class="{ number: isNumeric[column] }">
              {{ heading }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in cells" :key="index" :class="{ selected: index === selected }">
            <td
              v-for="(cell, column) in row"
              :key="column"
              :class="[cell.tone, { number: isNumeric[column], word: /^\S{1,24}$/.test(cell.text) }]"
            >
              <button v-if="pickable && column === 0" class="link" @click="emit('pick', index)">{{ cell.text }}</button>
              <template v-else>{{ cell.text }}</template>
              <span v-if="cell.note" class="help note">{{ cell.note }}</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.word {
  white-space: nowrap;
}
.note {
  margin-left: 5px;
}
</style>
