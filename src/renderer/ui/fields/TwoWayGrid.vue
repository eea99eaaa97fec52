<script setup lang="ts">
/** The headings and cells of a two-way table. Only those in view are drawn, and only the chosen one is an input. */
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { clamp, range } from '../../../core/base/arrays.ts';
import {
  describeHeading,
  filledCells,
  type Heading,
  type TwoWayAxes,
  type TwoWayAxis,
  type TwoWayTable,
} from '../../../core/engine/model.ts';
import { useWidth } from '../charts/size.ts';
import NumberInput from '../controls/NumberInput.vue';
import { useProject } from '../stores/project.ts';
import MonthDayInput from './MonthDayInput.vue';
import type { GridPlace } from './two-way-edits.ts';

const props = defineProps<{ name: string; table: TwoWayTable<Heading>; axes: TwoWayAxes; wrong?: GridPlace }>();
const emit = defineEmits<{ change: [place: GridPlace, value: Heading | null] }>();
const chosen = defineModel<GridPlace | undefined>('chosen');
const project = useProject();
const [WIDTH, HEIGHT, ROWS_IN_VIEW] = [76, 24, 10];
const scroller = useTemplateRef<HTMLElement>('scroller');
const viewWidth = useWidth(scroller);
const scrolled = ref({ left: 0, top: 0 });

/** The chosen cell stays when it leaves the view, or what was typed in it would be lost. */
function inView(offset: number, size: number, shown: number, count: number, kept = -1): number[] {
  const first = clamp(Math.floor(offset / size), 0, Math.max(0, count - shown));
  const places = range(Math.min(shown + 1, count - first)).map((at) => first + at);
  return [...new Set([-1, ...places, Math.min(kept, count - 1)])].sort((a, b) => a - b);
}
const rows = computed(() =>
  inView(scrolled.value.top, HEIGHT, ROWS_IN_VIEW + 1, props.table.rows.length, chosen.value?.row),
);
const columns = computed(() =>
  inView(
    scrolled.value.left,
    WIDTH,
    Math.ceil(viewWidth.value / WIDTH),
    props.table.columns.length,
    chosen.value?.column,
  ),
);
const filled = computed(() => filledCells(props.table));

const isAt = (place: GridPlace | undefined, row: number, column: number): boolean =>
  place?.row === row && place.column === column;
const axisAt = (row: number, column: number): TwoWayAxis =>
  props.axes[row < 0 ? 'columns' : column < 0 ? 'rows' : 'cells'];

function valueAt(row: number, column: number): Heading | undefined {
  const { table } = props;
  return (row < 0 ? table.columns[column] : column < 0 ? table.rows[row] : table.cells[row]?.[column]) ?? undefined;
}

function textAt(row: number, column: number): string {
  const value = valueAt(row, column) ?? filled.value[row]?.[column];
  const { quantity } = axisAt(row, column);
  if (typeof value === 'string') return describeHeading(value, quantity, project.units);
  return Number.isFinite(value) ? project.formatBare(value, quantity, 5) : '';
}

function labelAt(row: number, column: number): string {
  if (row < 0 || column < 0) return row < 0 ? `Heading of column ${column + 1}` : `Heading of row ${row + 1}`;
  return `${props.name}, row ${row + 1}, column ${column + 1}`;
}

async function choose(row: number, column: number): Promise<void> {
  const { table } = props;
  const place = { row: clamp(row, -1, table.rows.length - 1), column: clamp(column, -1, table.columns.length - 1) };
  const box = scroller.value;
  if (!box || isAt(place, -1, -1) || isAt(chosen.value, place.row, place.column)) return;
  // Leaving the input is what saves it.
  box.querySelector('input')?.blur();
  chosen.value = place;
  if (place.row >= 0)
    box.scrollTop = clamp(box.scrollTop, (place.row + 2) * HEIGHT - box.clientHeight, place.row * HEIGHT);
  if (place.column >= 0)
    box.scrollLeft = clamp(box.scrollLeft, (place.column + 2) * WIDTH - box.clientWidth, place.column * WIDTH);
  await nextTick();
  box.querySelector('input')?.focus({ preventScroll: true });
  box.querySelector('input')?.select();
}

function onKey(event: KeyboardEvent): void {
  const input = event.target instanceof HTMLInputElement ? event.target : undefined;
  const moves: Record<string, false | [rows: number, columns: number] | undefined> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    PageUp: [-ROWS_IN_VIEW, 0],
    PageDown: [ROWS_IN_VIEW, 0],
    ArrowLeft: !input?.selectionStart && [0, -1],
    ArrowRight: input?.selectionEnd === input?.value.length && [0, 1],
  };
  const move = moves[event.key];
  if (!move) return;
  event.preventDefault();
  const from = chosen.value;
  void choose(from ? from.row + move[0] : 0, from ? from.column + move[1] : 0);
}

function onScroll({ target }: Event): void {
  const { scrollLeft, scrollTop } = target as HTMLElement;
  scrolled.value = { left: scrollLeft, top: scrollTop };
}
</script>

<template>
  <div
    ref="scroller"
    class="two-way-grid"
    role="grid"
    tabindex="0"
    :aria-label="name"
    :aria-rowcount="table.rows.length + 1"
    :aria-colcount="table.columns.length + 1"
    :style="{
      '--number-width': `${WIDTH}px`,
      '--control-height': `${HEIGHT}px`,
      maxHeight: `${(ROWS_IN_VIEW + 1.5) * HEIGHT}px`,
    }"
    @scroll="onScroll"
    @keydown="onKey"
  >
    <div
      class="sheet"
      :style="{ width: `${(table.columns.length + 1) * WIDTH}px`, height: `${(table.rows.length + 1) * HEIGHT}px` }"
    >
      <div
        v-for="row in rows"
        :key="row"
        role="row"
        :aria-rowindex="row + 2"
        :class="{ pinned: row < 0 }"
        :style="{ top: `${(row + 1) * HEIGHT}px` }"
      >
        <div
          v-for="column in columns"
          :key="column"
          class="cell"
          :role="row < 0 ? 'columnheader' : column < 0 ? 'rowheader' : 'gridcell'"
          :aria-colindex="column + 2"
          :class="{ pinned: column < 0, blank: valueAt(row, column) === undefined, wrong: isAt(wrong, row, column) }"
          :style="{ left: `${(column + 1) * WIDTH}px` }"
          @click="choose(row, column)"
        >
          <template v-if="!isAt(chosen, row, column)">{{ textAt(row, column) }}</template>
          <MonthDayInput
            v-else-if="typeof valueAt(row, column) === 'string'"
            :model-value="String(valueAt(row, column))"
            :label="labelAt(row, column)"
            @update:model-value="emit('change', { row, column }, $event ?? '01-01')"
          />
          <NumberInput
            v-else
            :model-value="valueAt(row, column) as number"
            :label="labelAt(row, column)"
            :quantity="axisAt(row, column).quantity"
            :absent="row < 0 || column < 0 ? undefined : 'blank'"
            bare
            @update:model-value="emit('change', { row, column }, $event)"
            @clear="emit('change', { row, column }, null)"
          />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.two-way-grid {
  overflow: auto;
  border: 1px solid var(--line);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  contain: inline-size;
  isolation: isolate;
}
.sheet {
  position: relative;
}
[role='row'],
.cell {
  position: absolute;
  height: var(--control-height);
}
[role='row'] {
  width: 100%;
}
.cell {
  top: 0;
  width: var(--number-width);
  padding: 0 6px;
  box-shadow: inset -1px -1px var(--line);
  line-height: var(--control-height);
  text-align: right;
  white-space: nowrap;
  cursor: cell;
}
.pinned {
  position: sticky;
  z-index: 2;
}
[role='row'].pinned {
  z-index: 3;
}
[role$='header'] {
  background: var(--sunken);
  font-weight: 600;
}
.cell:has(input) {
  z-index: 1;
  padding: 0;
}
.cell.pinned:has(input) {
  z-index: 2;
}
.cell :deep(input) {
  width: var(--number-width);
  padding: 0 5px;
  border-radius: 0;
}
.cell :deep([role='alert']) {
  background: var(--surface);
}
.blank {
  color: var(--muted);
  font-style: italic;
}
.wrong {
  box-shadow: inset 0 0 0 1px var(--bad);
}
</style>
