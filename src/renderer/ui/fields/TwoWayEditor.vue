<script setup lang="ts">
/** A two-way table: pasted whole, edited by cell, and drawn. `path` leads to the table. */
import { computed, ref, shallowRef } from 'vue';
import { toDigits } from '../../../core/base/arrays.ts';
import type { Table } from '../../../core/base/tables.ts';
import type { DecimalMark } from '../../../core/base/notation.ts';
import { capitalised, unitOf } from '../../../core/base/units.ts';
import {
  describeHeading,
  emptyTwoWayTable,
  tableFamily,
  type Heading,
  type Path,
  type TwoWayAxes,
  type TwoWayAxis,
  type TwoWayTable,
} from '../../../core/engine/model.ts';
import { readPastedTwoWay, swapSides, type PasteChoices } from '../../../core/exchange/formats.ts';
import FamilyChart from '../charts/FamilyChart.vue';
import ExportTable from '../controls/ExportTable.vue';
import { useProject } from '../stores/project.ts';
import { read, useProblemsAt, write } from './editing.ts';
import TableFromFile from './TableFromFile.vue';
import { withAnother, withBlock, without, withValue, type GridPlace, type Side } from './two-way-edits.ts';
import TwoWayGrid from './TwoWayGrid.vue';

const props = defineProps<{ label: string; path: Path; axes: TwoWayAxes; absent?: string; hideChart?: boolean }>();
const emit = defineEmits<{ pastedMonths: [] }>();
const project = useProject();
const stored = computed(() => read<TwoWayTable<Heading> | undefined>(props.path));
const table = computed((): TwoWayTable<Heading> => stored.value ?? emptyTwoWayTable());
const isEmpty = computed(() => table.value.rows.length + table.value.columns.length === 0);
const hasDates = computed(() => props.axes.rows.isDate || props.axes.columns.isDate);
const hasBlanks = computed(() => table.value.cells.some((row) => row.includes(null)));
const chosen = ref<GridPlace>();

/** Until the next edit, so that it can be read again the other way round, or with the other decimal mark. */
const lastPaste = shallowRef<{ text: string; choices: PasteChoices; needsMark?: boolean; notes?: string }>();
const error = ref<string>();

function set(changed: TwoWayTable<Heading> | undefined): void {
  write(props.path, props.label, changed);
  [lastPaste.value, error.value] = [undefined, undefined];
}

function replace(taken: { table: TwoWayTable<Heading>; isByMonth: boolean }): void {
  chosen.value = undefined;
  project.gesture(crypto.randomUUID(), () => {
    set(taken.table);
    if (taken.isByMonth) emit('pastedMonths');
  });
}

function pasteTable(text: string, choices: PasteChoices = {}): void {
  const pasted = readPastedTwoWay(text, props.axes, project.wording.units, choices);
  if ('error' in pasted) {
    error.value = `Nothing was pasted. ${pasted.error}`;
    lastPaste.value = 'needsMark' in pasted ? { text, choices, needsMark: true } : undefined;
    return;
  }
  const { isSwapped, notes } = pasted.value;
  replace(pasted.value);
  lastPaste.value = { text, choices: { ...choices, isSwapped }, notes: `In the pasted cells: ${notes.join(' ')}` };
}

const clipboardText = (event: ClipboardEvent): string => event.clipboardData?.getData('text/plain') ?? '';

/** A single cell is left to its own input. */
function onGridPaste(event: ClipboardEvent): void {
  const [text, place] = [clipboardText(event), chosen.value];
  if (!/[\t\n\r]/.test(text.trim())) return;
  event.preventDefault();
  if (!place || place.row < 0 || place.column < 0) return pasteTable(text);
  const changed = withBlock(table.value, place, text, unitOf(props.axes.cells.quantity, project.model), project.units);
  if ('error' in changed) error.value = `Nothing was pasted. ${changed.error}`;
  else set(changed.value);
}

function chooseMark(mark: DecimalMark): void {
  if (lastPaste.value) pasteTable(lastPaste.value.text, { ...lastPaste.value.choices, mark });
}

function swap(): void {
  const last = lastPaste.value;
  chosen.value = undefined;
  if (last?.notes) pasteTable(last.text, { ...last.choices, isSwapped: !last.choices.isSwapped });
  else set(swapSides(table.value, props.axes, project.model));
}

function remove(side: Side, at: number): void {
  chosen.value = undefined;
  set(without(table.value, side, at));
}

function startTyping(): void {
  const headings = ({ isDate, quantity }: TwoWayAxis): Heading[] =>
    isDate ? ['01-01', '07-01'] : [0, (quantity === 'fraction' ? 100 : 1) * unitOf(quantity, project.model).factor];
  const [rows, columns] = [props.axes.rows, props.axes.columns].map(headings);
  set({ rows, columns, cells: rows.map(() => columns.map(() => null)) });
}

const problems = useProblemsAt(() => props.path);
const wrong = computed((): GridPlace | undefined => {
  const [part, first, second] = problems.value.at(0)?.path?.slice(props.path.length) ?? [];
  if (part === undefined) return undefined;
  return part === 'columns' ? { row: -1, column: Number(first) } : { row: Number(first), column: Number(second ?? -1) };
});

const axisName = ({ label, quantity, isDate }: TwoWayAxis): string =>
  isDate ? label : project.withUnit(label, quantity);

/** Laid out so that it pastes back. */
function exported(): Table {
  const { rows, columns, cells } = props.axes;
  const heading = (value: Heading, { quantity }: TwoWayAxis): Heading =>
    typeof value === 'string'
      ? describeHeading(value, quantity, project.units)
      : toDigits(project.shown(value, quantity), 12);
  return {
    name: capitalised(axisName(cells)),
    columns: [
      { label: `${axisName(rows)} \\ ${axisName(columns)}` },
      ...table.value.columns.map((value) => ({ label: String(heading(value, columns)) })),
    ],
    rows: table.value.rows.map((value, row) => [
      heading(value, rows),
      ...(table.value.cells[row] ?? []).map((cell) => (cell === null ? null : heading(cell, cells))),
    ]),
  };
}
</script>

<template>
  <div class="stack tight two-way">
    <p class="help">
      {{ capitalised(axisName(axes.cells)) }} by {{ axisName(axes.rows) }} down the side, and
      {{ axisName(axes.columns) }} across the top.
    </p>
    <div class="row">
      <input
        class="paste"
        :aria-label="`Paste ${label.toLowerCase()}`"
        placeholder="Paste a table here, with its headings"
        @paste.prevent="pasteTable(clipboardText($event))"
        @beforeinput.prevent
      />
      <button v-if="isEmpty" class="link" @click="startTyping">Type one</button>
      <ExportTable v-else :table="exported" />
    </div>
    <TableFromFile :label="label" :axes="axes" @two-way="replace" />
    <p v-if="error" class="bad" role="alert">{{ error }}</p>
    <div v-if="lastPaste?.needsMark" class="row">
      <button @click="chooseMark('.')">Commas part thousands</button>
      <button @click="chooseMark(',')">Commas are decimal marks</button>
    </div>
    <p v-if="lastPaste?.notes" class="help" role="status">{{ lastPaste.notes }}</p>
    <template v-if="!isEmpty">
      <TwoWayGrid
        v-model:chosen="chosen"
        :name="label"
        v-bind="{ table, axes, wrong }"
        @change="(place, value) => set(withValue(table, place, value))"
        @paste="onGridPaste"
      />
      <div class="row">
        <button class="link" @click="set(withAnother(table, 'rows'))">Add a row</button>
        <button class="link" @click="set(withAnother(table, 'columns'))">Add a column</button>
        <button v-if="!hasDates" class="link" @click="swap">Swap rows and columns</button>
        <button v-if="chosen && chosen.row >= 0" class="link" @click="remove('rows', chosen.row)">
          Remove the row
        </button>
        <button v-if="chosen && chosen.column >= 0" class="link" @click="remove('columns', chosen.column)">
          Remove the column
        </button>
        <button v-if="absent !== undefined" class="link" @click="set(undefined)">Remove the table</button>
      </div>
      <label v-if="hasBlanks" class="inline" title="The grid shows in italics what stands in for a blank cell">
        A blank cell
        <select
          :value="table.blanksAreZero ? 'zero' : 'nearest'"
          @change="set({ ...table, blanksAreZero: table.blanksAreZero ? undefined : true })"
        >
          <option value="nearest">follows the numbers beside it</option>
          <option value="zero">counts as zero</option>
        </select>
      </label>
      <FamilyChart v-if="!hideChart && problems.length === 0" :family="tableFamily(table, axes, project.model)" />
    </template>
  </div>
</template>

<style scoped>
.paste {
  flex: 1;
  min-width: 0;
}
</style>
