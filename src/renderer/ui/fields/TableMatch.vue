<script setup lang="ts">
/** Matches a file's table to one of the model, and shows its ends as they would be stored. */
import { computed, ref } from 'vue';
import type { Table } from '../../../core/base/tables.ts';
import { capitalised, plural, type Quantity } from '../../../core/base/units.ts';
import { describeHeading, type Column, type TwoWayAxes } from '../../../core/engine/model.ts';
import {
  chooseSources,
  describeColumn,
  takeTable,
  takeTwoWay,
  unitsToOffer,
  type FileTable,
  type TakenTable,
  type TakenTwoWay,
} from '../../../core/exchange/formats.ts';
import DataTable from '../controls/DataTable.vue';
import WarningList from '../controls/WarningList.vue';
import { useProject } from '../stores/project.ts';

/** Give either `columns` or `axes`. */
const props = defineProps<{ table: FileTable; columns?: readonly Column[]; axes?: TwoWayAxes; disabled?: boolean }>();
const emit = defineEmits<{ rows: [rows: TakenTable['rows']]; twoWay: [taken: TakenTwoWay] }>();
const project = useProject();
const [sources, units] = [ref<(number | null | undefined)[]>([]), ref<(string | undefined)[]>([])];
const isSwapped = ref<boolean>();
const choices = computed(() => ({ sources: sources.value, units: units.value, isSwapped: isSwapped.value }));

const parts = computed((): readonly { label: string; quantity: Quantity; isDate?: boolean; optional?: boolean }[] =>
  props.axes ? [props.axes.rows, props.axes.columns, props.axes.cells] : (props.columns ?? []),
);
const chosen = computed(() => chooseSources(props.table, props.columns ?? [], choices.value));
const reading = computed(() =>
  props.axes
    ? takeTwoWay(props.table, props.axes, project.wording.units, choices.value)
    : takeTable(props.table, props.columns ?? [], project.units, choices.value),
);
const taken = computed(() => ('value' in reading.value ? reading.value.value : undefined));
const textOf = (event: Event): string => (event.target as HTMLSelectElement).value;

function twoWayCorners({ table }: TakenTwoWay, axes: TwoWayAxes): Table {
  const ends = (length: number): number[] => [...new Set([0, length - 1])];
  const heading = (side: 'rows' | 'columns', at: number): string =>
    describeHeading(table[side][at], axes[side].quantity, project.units);
  const across = ends(table.columns.length);
  return {
    name: 'The corners of the table',
    columns: [
      { label: `${plural(table.rows.length, 'row')}, ${plural(table.columns.length, 'column')}` },
      ...across.map((at) => ({ label: `At ${heading('columns', at)}`, quantity: axes.cells.quantity, digits: 6 })),
    ],
    rows: ends(table.rows.length).map((row) => [heading('rows', row), ...across.map((at) => table.cells[row][at])]),
  };
}

function firstAndLast({ rows }: TakenTable): Table {
  const columns = (props.columns ?? []).slice(0, rows[0].length).map((column) => ({ ...column, digits: 6 }));
  return {
    name: 'The ends of the table',
    columns: [{ label: plural(rows.length, 'row') }, ...columns],
    rows: [
      ['Lowest', ...rows[0]],
      ['Highest', ...rows[rows.length - 1]],
    ],
  };
}

function give(): void {
  if (taken.value && 'rows' in taken.value) emit('rows', taken.value.rows);
  else if (taken.value) emit('twoWay', taken.value);
}

function sourceText(source: number | null | undefined): string | undefined {
  if (typeof source !== 'number') return undefined;
  const { table } = props;
  return `${describeColumn(table, source)}: ${table.rows[0][source]} … ${table.rows.at(-1)?.[source] ?? ''}`;
}
</script>

<template>
  <div class="stack tight">
    <div v-for="({ label, quantity, isDate, optional }, place) in parts" :key="place" class="row match">
      <span class="part">{{ capitalised(label) }}</span>
      <select
        v-if="columns"
        :aria-label="`${label} in the file`"
        :value="chosen[place] ?? ''"
        translate="no"
        class="source"
        :title="sourceText(chosen[place])"
        @change="sources[place] = textOf($event) === '' ? null : Number(textOf($event))"
      >
        <option value="">{{ optional ? 'Left out' : 'Choose…' }}</option>
        <option v-for="(_, source) in table.headings" :key="source" :value="source">
          {{ sourceText(source) }}
        </option>
      </select>
      <select
        v-if="!isDate && unitsToOffer(quantity).length > 0"
        :aria-label="`Unit of the ${label.toLowerCase()}`"
        :value="units[place] ?? ''"
        @change="units[place] = textOf($event)"
      >
        <option value="">Unit as in the file</option>
        <option v-for="unit in unitsToOffer(quantity)" :key="unit">{{ unit }}</option>
      </select>
    </div>
    <p v-if="'error' in reading" class="notice bad" role="alert">{{ reading.error }}</p>
    <template v-else-if="taken">
      <template v-if="'rows' in taken">
        <WarningList :warnings="taken.warnings" label="Notes on the table" />
        <DataTable v-bind="firstAndLast(taken)" />
      </template>
      <DataTable v-else-if="axes" v-bind="twoWayCorners(taken, axes)" />
      <p :class="taken.notes.join().includes('(assumed)') ? 'notice warning' : 'help'">{{ taken.notes.join(' ') }}</p>
    </template>
    <div class="row">
      <button class="primary" :disabled="!taken || disabled" @click="give">Replace the table</button>
      <button v-if="axes" @click="isSwapped = !(taken && 'isSwapped' in taken ? taken.isSwapped : isSwapped)">
        Swap rows and columns
      </button>
      <slot />
    </div>
  </div>
</template>

<style scoped>
.match {
  flex-wrap: nowrap;
}
.part {
  flex: 0 0 64px;
}
select {
  flex: 0 1 auto;
  min-width: 0;
  max-width: min(100%, 280px);
}
select:not(.source) {
  flex-shrink: 0;
}
</style>
