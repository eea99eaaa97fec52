<script setup lang="ts">
import { computed } from 'vue';
import type { FieldOf } from '../../core/model/fields.ts';
import type { Path } from '../../core/model/subjects.ts';
import CurvePreview, { type Axis } from './CurvePreview.vue';
import { read, startsWith, useProblemsAt, write } from './editing.ts';
import GridEditor from './GridEditor.vue';
import type { Cell } from './paste.ts';

const props = defineProps<{ field: FieldOf<'table'>; path: Path }>();
const rows = computed(() => read<number[][]>(props.path));
const setRows = (value: readonly (readonly Cell[])[]): void => write(props.path, props.field.label, value);
const problems = useProblemsAt(() => props.path);
const isInvalid = (row: number, column: number): boolean =>
  problems.value.some(({ path }) => startsWith(path, [...props.path, row, column]));

const extra = computed(() => props.field.columns.find(({ optional }) => optional));
const hasExtra = computed(() => rows.value[0]?.length === props.field.columns.length);

/** A new row carries on from the last two. */
function addRow(): void {
  const { columns } = props.field;
  const [before, last] = [rows.value.at(-2), rows.value.at(-1)];
  const next = (value: number, at: number): number =>
    before ? 2 * value - before[at] : columns[at].rises ? value + 1 : value;
  setRows([...rows.value, last?.map(next) ?? columns.filter(({ optional }) => !optional).map(() => 0)]);
}

function setCell(row: number, column: number, value: Cell): void {
  const cells = Array.from(
    { length: Math.max(rows.value[row].length, column + 1) },
    (_, at) => rows.value[row][at] ?? 0,
  );
  setRows(rows.value.with(row, cells.with(column, Number(value))));
}

// Levels stand upright, as in the lake.
const axes = computed((): Axis[] => {
  const [first, second] = props.field.columns.map((column, at) => ({
    ...column,
    values: rows.value.map((cells) => cells[at] ?? 0),
  }));
  return first.quantity === 'level' ? [second, first] : [first, second];
});
</script>

<template>
  <div class="row table-editor">
    <GridEditor
      :name="field.label"
      :columns="field.columns"
      :rows="rows"
      :is-invalid="isInvalid"
      @cell="setCell"
      @rows="setRows"
      @remove="setRows(rows.toSpliced($event, 1))"
      @add="addRow"
    >
      <button
        v-if="extra && rows.length > 0"
        class="link"
        @click="setRows(rows.map((cells) => (hasExtra ? cells.slice(0, field.columns.length - 1) : [...cells, 0])))"
      >
        {{ hasExtra ? 'Remove' : 'Add' }} the {{ extra.label.toLowerCase() }}
      </button>
    </GridEditor>
    <CurvePreview :x="axes[0]" :y="axes[1]" />
  </div>
</template>

<style scoped>
.table-editor {
  align-items: start;
}
</style>
