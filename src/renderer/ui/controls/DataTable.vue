<script setup lang="ts">
/** A table of results in the project's units, which can be exported. Numbers are given in stored units. */
import { computed } from 'vue';
import type { Quantity } from '../../../core/base/units.ts';
import type { OutputTable } from '../../../core/exchange/formats.ts';
import { useExportSubject, type ExportSubject } from '../export/subject.ts';
import { tableNumbers } from '../export/table-numbers.ts';
import { useProject } from '../stores/project.ts';
import ExportTable from './ExportTable.vue';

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
  /** Shown after the value, and exported in a column beside it. */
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
  /** What its export should say, beyond what the screen around it does. */
  subject?: ExportSubject;
}>();
const emit = defineEmits<{ pick: [row: number] }>();
const [project, outerSubject] = [useProject(), useExportSubject()];

const headings = computed(() =>
  props.columns.map(({ label, quantity }) => (quantity ? project.withUnit(label, quantity) : label)),
);
const cells = computed(() =>
  props.rows.map((row) =>
    row.map((given, column) => {
      const cell: StyledCell = typeof given === 'object' ? given : { value: given };
      const { quantity = props.columns[column].quantity ?? 'number', value, signed } = cell;
      if (typeof value !== 'number') return { ...cell, text: value ?? '–' };
      const { digits } = props.columns[column];
      return { ...cell, text: (signed ? project.formatChange : project.formatBare)(value, quantity, digits) };
    }),
  ),
);
const isNumeric = computed(() =>
  props.columns.map((_, column) => cells.value.some((row) => typeof row[column]?.value === 'number')),
);
/** Beside differences, a table may hold none. */
const ownSubject = computed((): ExportSubject =>
  cells.value.flat().some(({ signed }) => signed)
    ? { ...props.subject }
    : { ...props.subject, differencesFrom: undefined },
);
const table = (): OutputTable => ({
  name: props.name,
  ...tableNumbers(props.columns, cells.value, project.units, outerSubject().differencesFrom),
});
</script>

<template>
  <div class="stack tight">
    <div class="row">
      <h3 v-if="!hideName">{{ name }}</h3>
      <slot name="tools" />
      <ExportTable class="push" :table="table" :subject="ownSubject" />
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
