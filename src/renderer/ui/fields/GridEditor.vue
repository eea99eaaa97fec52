<script setup lang="ts">
/** Rows of numbers that take a paste from a spreadsheet. A paste of whole rows into the first cell replaces the table. */
import { computed, ref } from 'vue';
import { inRisingOrder, type PastedColumn } from '../../../core/exchange/formats.ts';
import NumberInput from '../controls/NumberInput.vue';
import { useProject } from '../stores/project.ts';
import MonthDayInput from './MonthDayInput.vue';
import { usePaste, type Cell } from './paste.ts';

const props = defineProps<{
  name: string;
  columns: readonly (PastedColumn & { optional?: boolean; rises?: boolean })[];
  rows: readonly (readonly Cell[])[];
  isInvalid?: (row: number, column: number) => boolean;
}>();
const emit = defineEmits<{
  cell: [row: number, column: number, value: Cell];
  rows: [rows: Cell[][]];
  remove: [row: number];
  add: [];
}>();
const project = useProject();
const paste = usePaste();

const needed = computed(() => props.columns.filter(({ optional }) => !optional).length);
const shownColumns = computed(() => props.columns.slice(0, Math.max(needed.value, props.rows[0]?.length ?? 0)));
const FIRST_ROWS = 100;
const showsAll = ref(false);
const shownRows = computed(() => (showsAll.value ? props.rows : props.rows.slice(0, FIRST_ROWS)));

function onPaste(event: ClipboardEvent, row: number, column: number): void {
  const pasted = paste.take(event, props.columns.slice(column));
  if (!pasted) return;
  if (row === 0 && column === 0 && pasted[0].length >= needed.value)
    return emit('rows', props.columns[0].rises ? inRisingOrder(pasted) : pasted);
  const rows = props.rows.map((cells) => [...cells]);
  pasted.forEach((cells, at) => {
    rows[row + at] ??= shownColumns.value.map(({ quantity }) => (quantity ? 0 : '01-01'));
    rows[row + at].splice(column, cells.length, ...cells);
  });
  emit('rows', rows);
}

function moveFocus(event: KeyboardEvent, column: number): void {
  const line = (event.currentTarget as HTMLElement).closest('tr');
  const next = event.key === 'ArrowUp' ? line?.previousElementSibling : line?.nextElementSibling;
  next?.querySelectorAll('input')[column]?.select();
}
</script>

<template>
  <div class="stack tight grid">
    <div class="scroll">
      <table :aria-label="name">
        <thead>
          <tr>
            <th v-for="{ label, quantity } in shownColumns" :key="label" scope="col">
              {{ quantity ? project.withUnit(label, quantity) : label }}
            </th>
            <td />
          </tr>
        </thead>
        <tbody>
          <tr v-for="(cells, row) in shownRows" :key="row">
            <td
              v-for="({ label, quantity }, column) in shownColumns"
              :key="column"
              @paste="onPaste($event, row, column)"
              @keydown.up.down.prevent="moveFocus($event, column)"
            >
              <NumberInput
                v-if="quantity"
                :model-value="cells[column] === undefined ? undefined : Number(cells[column])"
                :label="`${label}, row ${row + 1}`"
                :quantity="quantity"
                :invalid="isInvalid?.(row, column)"
                bare
                @update:model-value="emit('cell', row, column, $event)"
              />
              <MonthDayInput
                v-else
                :model-value="String(cells[column])"
                :label="`${label}, row ${row + 1}`"
                @update:model-value="emit('cell', row, column, $event ?? '01-01')"
              />
            </td>
            <td>
              <button class="quiet" :aria-label="`Remove row ${row + 1}`" @click="emit('remove', row)">✕</button>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <input
      v-if="rows.length === 0"
      aria-label="Cells to paste"
      placeholder="Paste a table here"
      @paste="onPaste($event, 0, 0)"
      @beforeinput.prevent
    />
    <div class="row">
      <button class="link" @click="emit('add')">Add a row</button>
      <button v-if="shownRows.length < rows.length" class="link" @click="showsAll = true">
        Show all {{ rows.length }}
      </button>
      <slot />
    </div>
    <p v-if="rows.length > 0" class="help">Paste a table into the first cell.</p>
    <p v-if="paste.error.value" class="bad" role="alert">{{ paste.error.value }}</p>
  </div>
</template>

<style scoped>
.grid {
  --number-width: 74px;
  --control-height: 24px;
  flex: none;
  max-width: 100%;
}
.scroll {
  max-height: 300px;
  overflow: auto;
}
table {
  width: auto;
}
th,
td {
  max-width: 96px;
  padding: 1px;
  border: 0;
  vertical-align: top;
}
th {
  width: var(--number-width);
  text-align: right;
}
td :deep(input) {
  padding: 1px 5px;
  border-radius: 3px;
}
button.quiet {
  padding: 0 6px;
}
.help {
  max-width: 240px;
}
</style>
