<script setup lang="ts">
/** A row for each step, of which only those in view are drawn. It is worked like a column of a spreadsheet. */
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, nextTick, onScopeDispose, ref, useId, useTemplateRef } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import { firstTick, tickIndex, countsInstants, type Grid, type Tick } from '../../../core/base/series.ts';
import type { TimeZone } from '../../../core/base/time.ts';
import { labelStep } from './value-rows.ts';

const props = defineProps<{
  /** The first row, and the tick of the last. */
  steps: Grid;
  timeZone?: TimeZone;
  lastTick: Tick;
  headings: readonly string[];
  readOnly: boolean;
  /** The text of a value, to type over. */
  text: (day: Tick) => string;
  /** Gives false if the text is refused, which keeps it in its cell. */
  commit: (day: Tick, typed: string) => boolean;
}>();
const emit = defineEmits<{ clear: []; paste: [text: string]; cancel: [] }>();
/** The selection runs from the anchor to the cursor. */
const cursor = defineModel<Tick>('cursor', { required: true });
const anchor = defineModel<Tick>('anchor', { required: true });

const [ROW_HEIGHT, PAGE] = [26, 10];
const id = useId();
const grid = useTemplateRef<HTMLElement>('grid');
const count = computed(() => tickIndex(props.steps, props.lastTick) + 1);
const virtualizer = useVirtualizer(
  computed(() => ({
    count: count.value,
    getScrollElement: () => grid.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: PAGE,
    // The headings take the first line, and stay over the rows.
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
  })),
);
const cursorRow = computed(() => tickIndex(props.steps, cursor.value));
const selected = computed(() => [cursorRow.value, tickIndex(props.steps, anchor.value)].sort((a, b) => a - b));
/** The cursor's row stays when it is out of view, so that scrolling loses nothing that is being typed. */
const rows = computed(() =>
  [...new Set([...virtualizer.value.getVirtualItems().map(({ index }) => index), cursorRow.value])]
    .sort((a, b) => a - b)
    .map((index) => ({ index, day: firstTick(props.steps, index) })),
);

const typed = ref<string>();
const editor = useTemplateRef<HTMLInputElement[]>('editor');

async function edit(text: string): Promise<void> {
  if (props.readOnly) return;
  [typed.value, anchor.value] = [text, cursor.value];
  virtualizer.value.scrollToIndex(cursorRow.value);
  await nextTick();
  editor.value?.[0]?.focus();
}

/** Text that was not touched is not read back, since it may be rounded. */
function finish(): boolean {
  if (typed.value !== undefined && typed.value !== props.text(cursor.value) && !props.commit(cursor.value, typed.value))
    return false;
  typed.value = undefined;
  return true;
}

function moveTo(row: number, extend = false): void {
  if (!finish()) return;
  const index = clamp(row, 0, count.value - 1);
  const day = firstTick(props.steps, index);
  cursor.value = day;
  if (!extend) anchor.value = day;
  virtualizer.value.scrollToIndex(index);
  grid.value?.focus({ preventScroll: true });
}

function onEditorKey(event: KeyboardEvent): void {
  if (event.key === 'Escape') {
    typed.value = undefined;
    emit('cancel');
  }
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1, Escape: 0 }[event.key];
  if (step === undefined) return;
  event.preventDefault();
  const row = cursorRow.value + step;
  // A value in the last row adds another below it.
  if (row < count.value) moveTo(row);
  else if (finish()) void nextTick(() => moveTo(row));
}

function onKey(event: KeyboardEvent): void {
  const row = cursorRow.value;
  const target = {
    ArrowUp: row - 1,
    ArrowDown: row + 1,
    PageUp: row - PAGE,
    PageDown: row + PAGE,
    Home: 0,
    End: count.value - 1,
  }[event.key];
  if (target !== undefined) moveTo(target, event.shiftKey);
  else if (event.ctrlKey || event.metaKey || event.altKey) return;
  else if (event.key === 'Enter' || event.key === 'F2') void edit(props.text(cursor.value));
  else if (event.key === 'Delete' || event.key === 'Backspace') emit('clear');
  else if (/^[\d.,+-]$/.test(event.key)) void edit(event.key);
  else return;
  event.preventDefault();
}

/** A browser aims these at the selected text, wherever that is, and not at the grid that has the focus. */
function onClipboard(event: ClipboardEvent): void {
  if (!grid.value?.contains(document.activeElement)) return;
  const text = event.clipboardData?.getData('text/plain') ?? '';
  const isForEditor = typed.value !== undefined && !/[\t\n]/.test(text.trim());
  if (isForEditor) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === 'copy') {
    const [from, to] = selected.value;
    const lines = Array.from({ length: to - from + 1 }, (_, offset) =>
      props.text(firstTick(props.steps, from + offset)),
    );
    return event.clipboardData?.setData('text/plain', lines.join('\n'));
  }
  typed.value = undefined;
  grid.value.focus({ preventScroll: true });
  emit('paste', text);
}
for (const type of ['copy', 'paste'] as const) {
  addEventListener(type, onClipboard, { capture: true });
  onScopeDispose(() => removeEventListener(type, onClipboard, { capture: true }));
}

defineExpose({
  async reveal(): Promise<void> {
    typed.value = undefined;
    await nextTick();
    virtualizer.value.scrollToIndex(cursorRow.value, { align: 'center' });
    grid.value?.focus();
  },
});
</script>

<template>
  <div
    ref="grid"
    class="boxed grid"
    role="grid"
    tabindex="0"
    aria-label="Values"
    aria-multiselectable="true"
    :aria-readonly="readOnly"
    :aria-rowcount="count + 1"
    :aria-activedescendant="id"
    :style="{ '--row': `${ROW_HEIGHT}px`, '--label': countsInstants(steps) ? '250px' : '100px' }"
    @keydown.self="onKey"
  >
    <div class="rows" role="rowgroup" :style="{ height: `${virtualizer.getTotalSize()}px` }">
      <div class="line headings" role="row" aria-rowindex="1">
        <span v-for="heading in headings" :key="heading" role="columnheader">{{ heading }}</span>
      </div>
      <div
        v-for="{ index, day } in rows"
        :key="day"
        class="line"
        role="row"
        :aria-rowindex="index + 2"
        :aria-selected="index >= selected[0] && index <= selected[1]"
        :style="{ top: `${(index + 1) * ROW_HEIGHT}px` }"
        @click="(index !== cursorRow || typed === undefined) && moveTo(index, $event.shiftKey)"
        @dblclick="typed === undefined && edit(text(day))"
      >
        <span role="rowheader">{{ labelStep(steps.step, day, timeZone) }}</span>
        <span :id="index === cursorRow ? id : undefined" role="gridcell" :class="{ cursor: index === cursorRow }">
          <input
            v-if="index === cursorRow && typed !== undefined"
            ref="editor"
            v-model="typed"
            inputmode="decimal"
            :aria-label="`Value of ${labelStep(steps.step, day, timeZone)}`"
            @keydown="onEditorKey"
            @blur="finish"
          />
          <template v-else>{{ text(day) }}</template>
        </span>
        <span role="gridcell"><slot :day="day" /></span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.grid {
  height: calc(12 * var(--row) + 2px);
  overflow: auto;
  font-variant-numeric: tabular-nums;
  user-select: none;
}
.rows {
  position: relative;
}
.line {
  position: absolute;
  display: grid;
  grid-template-columns: var(--label) 150px minmax(0, 1fr);
  width: 100%;
  height: var(--row);
  border-bottom: 1px solid var(--line);
  line-height: calc(var(--row) - 1px);
}
.line > span {
  padding-inline: 8px;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.line > :nth-child(2) {
  position: relative;
  text-align: right;
}
.headings {
  position: sticky;
  z-index: 1;
  top: 0;
  background: var(--surface);
  color: var(--muted);
  font-size: 12px;
}
[aria-selected='true'] {
  background: var(--accent-wash);
}
.grid:focus-within .cursor {
  box-shadow: inset 0 0 0 2px var(--accent);
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  min-height: 0;
  border-radius: 0;
  outline-offset: -2px;
  text-align: right;
}
</style>
