<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FieldOf, Path } from '../../../core/engine/model.ts';
import CurvePreview, { type Axis } from './CurvePreview.vue';
import { geometryAt, read, startsWith, useProblemsAt, write } from './editing.ts';
import GridEditor from './GridEditor.vue';
import type { Cell } from './paste.ts';
import TableFromFile from './TableFromFile.vue';

const props = defineProps<{ field: FieldOf<'table'>; path: Path }>();

/** An outlet's capacity is often published against storage. It is kept against level either way. */
const geometry = computed(() => (props.field.columns[0].quantity === 'level' ? geometryAt(props.path) : undefined));
const wantsStorage = ref(false);
const byStorage = computed(() => (wantsStorage.value ? geometry.value : undefined));
const columns = computed(() => {
  const [first, ...others] = props.field.columns;
  return [byStorage.value ? { ...first, label: 'Storage', quantity: 'volume' as const } : first, ...others];
});
const rows = computed(() =>
  (read<number[][] | undefined>(props.path) ?? []).map(([first, ...others]) => [
    byStorage.value?.storageAt(first) ?? first,
    ...others,
  ]),
);
function setRows(shown: readonly (readonly Cell[])[]): void {
  const stored = shown.map(([first, ...others]) => [byStorage.value?.levelAt(Number(first)) ?? first, ...others]);
  write(props.path, props.field.label, stored.length === 0 && props.field.absent !== undefined ? undefined : stored);
}
const problems = useProblemsAt(() => props.path);
const isInvalid = (row: number, column: number): boolean =>
  problems.value.some(({ path }) => startsWith(path, [...props.path, row, column]));

const extra = computed(() => props.field.columns.find(({ optional }) => optional));
const hasExtra = computed(() => rows.value[0]?.length === props.field.columns.length);

/** A new row carries on from the last two. */
function addRow(): void {
  const [before, last] = [rows.value.at(-2), rows.value.at(-1)];
  const next = (value: number, at: number): number =>
    before ? 2 * value - before[at] : columns.value[at].rises ? value + 1 : value;
  setRows([...rows.value, last?.map(next) ?? columns.value.filter(({ optional }) => !optional).map(() => 0)]);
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
  const [first, second] = columns.value.map((column, at) => ({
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
      :columns="columns"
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
      <button v-if="geometry" class="link" @click="wantsStorage = !wantsStorage">
        By {{ byStorage ? 'level' : 'storage' }}
      </button>
    </GridEditor>
    <CurvePreview v-if="rows.length > 0" :x="axes[0]" :y="axes[1]" />
    <p v-if="byStorage" class="help">It is kept by level, and is a straight line in level between its rows.</p>
    <TableFromFile class="from-file" :label="field.label" :columns="columns" @rows="setRows" />
  </div>
</template>

<style scoped>
.table-editor {
  align-items: start;
}
.from-file {
  flex-basis: 100%;
}
</style>
