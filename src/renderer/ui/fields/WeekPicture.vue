<script setup lang="ts">
/** Seven days of 24 hours, in the colour of the row that holds. A drag across it draws new hours. */
import { computed, ref } from 'vue';
import { clamp, range } from '../../../core/base/arrays.ts';
import {
  describeHours,
  MINUTES_PER_DAY,
  weekBlocks,
  WEEKDAYS,
  type HoursBlock,
  type WeeklyHours,
} from '../../../core/base/time.ts';
import { capitalised, listInWords } from '../../../core/base/units.ts';
import { hoursBetween, type WeekCell } from './timetable.ts';

const props = defineProps<{ rows: readonly WeeklyHours[]; colours: readonly string[]; captions?: readonly string[] }>();
const emit = defineEmits<{ draw: [hours: WeeklyHours] }>();
const [pressed, pointed] = [ref<WeekCell>(), ref<WeekCell>()];
const drawn = computed(() => pressed.value && pointed.value && hoursBetween(pressed.value, pointed.value));
const blocks = computed(() => weekBlocks(props.rows));
const draft = computed(() => weekBlocks(drawn.value ? [drawn.value] : []));

function cellAt({ currentTarget, clientX, clientY }: PointerEvent): WeekCell {
  const { left, top, width, height } = (currentTarget as HTMLElement).getBoundingClientRect();
  const cell = (share: number, count: number): number => clamp(Math.floor(share * count), 0, count - 1);
  return [cell((clientY - top) / height, WEEKDAYS.length), cell((clientX - left) / width, 24)];
}
function press(event: PointerEvent): void {
  if (event.button !== 0) return;
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  [pressed.value, pointed.value] = [cellAt(event), undefined];
}
// A click that does not move draws nothing.
function lift(): void {
  if (drawn.value) emit('draw', drawn.value);
  pressed.value = undefined;
}
const place = ({ from, to }: HoursBlock): Record<string, string> => ({
  left: `${(100 * from) / MINUTES_PER_DAY}%`,
  width: `${(100 * (to - from)) / MINUTES_PER_DAY}%`,
});
</script>

<template>
  <div class="week" role="img" :aria-label="`The week: ${listInWords(rows.map(describeHours)) || 'no hours'}`">
    <div class="hours">
      <span v-for="part in range(8)" :key="part">{{ String(3 * part).padStart(2, '0') }}</span>
    </div>
    <div class="days">
      <span v-for="day in WEEKDAYS" :key="day">{{ capitalised(day.slice(0, 3)) }}</span>
    </div>
    <div
      class="cells"
      @pointerdown="press"
      @pointermove="pointed = cellAt($event)"
      @pointerup="lift"
      @pointercancel="pressed = undefined"
    >
      <div v-for="(day, index) in blocks" :key="index" class="day">
        <span
          v-for="block in day"
          :key="block.from"
          :style="{ ...place(block), '--colour': colours[block.row] }"
          :title="describeHours(rows[block.row])"
          >{{ captions?.[block.row] }}</span
        >
        <span v-for="block in draft[index]" :key="`draft ${block.from}`" class="draft" :style="place(block)" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.week {
  display: grid;
  grid-template-columns: 30px minmax(0, 1fr);
  color: var(--muted);
  font-size: 11px;
  line-height: 16px;
  user-select: none;
}
.hours {
  display: grid;
  grid-column: 2;
  grid-template-columns: repeat(8, 1fr);
}
.days,
.cells {
  display: grid;
  grid-auto-rows: 17px;
}
.cells {
  border: solid var(--line);
  border-width: 1px 1px 0 0;
  background: linear-gradient(to right, var(--line) 1px, transparent 0) 0 0 / calc(100% / 24);
  cursor: crosshair;
  touch-action: none;
}
.day {
  position: relative;
  border-bottom: 1px solid var(--line);
}
.day span {
  position: absolute;
  inset-block: 0;
  overflow: hidden;
  background: color-mix(in srgb, var(--colour, var(--text)) 40%, transparent);
  color: var(--text);
  text-align: center;
  white-space: nowrap;
}
</style>
