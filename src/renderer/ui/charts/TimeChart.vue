<script setup lang="ts">
/** Panels over the same days. Drag to zoom; with `pickable`, a click or Enter picks a day, or a shorter step. */
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';
import { describeStepStart, type Position } from '../../../core/base/time.ts';
import PopOver from '../controls/PopOver.vue';
import { useDisplay } from '../stores/display.ts';
import CategoryStrip, { type Strip } from './CategoryStrip.vue';
import type { Extreme } from './extremes.ts';
import ExtremesTable from './ExtremesTable.vue';
import { useWidth } from './size.ts';
import {
  coveredDays,
  hasTimes,
  nearestOwnStep,
  slotAt,
  type DayRange,
  type Thinning,
  type TimePanel,
} from './time-lines.ts';
import TimeCursor from './TimeCursor.vue';
import TimePanelChart from './TimePanelChart.vue';

const props = defineProps<{
  panels: readonly TimePanel[];
  strip?: Strip;
  /** Of each run that is thinned, the shortest step first. */
  thinnings?: readonly Thinning[];
  marked?: Position;
  pickable?: boolean;
  pickHint?: string;
}>();
const emit = defineEmits<{ pick: [start: Position]; zoom: [range: DayRange | undefined] }>();
const display = useDisplay();
const width = useWidth(useTemplateRef<HTMLElement>('root'));

const whole = computed<DayRange>((before) => {
  const now = coveredDays(props.panels);
  return before && before[0] === now[0] && before[1] === now[1] ? before : now;
});
const zoomed = shallowRef<DayRange>();
const range = computed(() => zoomed.value ?? whole.value);
watch(whole, () => (zoomed.value = undefined));
watch(zoomed, () => emit('zoom', zoomed.value));

/** The edges of the lines whose steps are not whole days. */
const timedEdges = computed(() =>
  [...new Set(props.panels.flatMap(({ lines }) => lines.map(({ edges }) => edges)))].filter(hasTimes),
);
const isTimed = computed(() => timedEdges.value.length > 0);
const slot = (at: Position): DayRange => slotAt(timedEdges.value, at);
const own = (at: Position): Position => (props.thinnings ?? []).reduce((near, each) => nearestOwnStep(each, near), at);
const middle = ([from, to]: DayRange): Position => (from + to) / 2;

/** In days: shorter than any step. */
const A_MOMENT = 1e-8;
const FEWEST_STEPS = 7;
function show(from: number, to: number): void {
  const [first, last] = whole.value;
  const [stepStart, stepEnd] = slot(own(clamp(middle([from, to]), first, last - A_MOMENT)));
  const snap = isTimed.value ? (at: number): number => at : Math.round;
  const length = Math.max(FEWEST_STEPS * (stepEnd - stepStart), snap(to - from));
  const start = Math.max(first, Math.min(snap((from + to - length) / 2), last - length));
  zoomed.value = length >= last - first ? undefined : [start, start + length];
}
function zoom(factor: number, about = props.marked ?? (range.value[0] + range.value[1]) / 2): void {
  show(about + (range.value[0] - about) * factor, about + (range.value[1] - about) * factor);
}
function pan(share: number): void {
  const [from, to] = range.value;
  show(from + share * (to - from), to + share * (to - from));
}

const [hovered, pressed] = [ref<number>(), ref<number>()];
const dragged = computed((): DayRange | undefined => {
  const [from, to] = [pressed.value, hovered.value];
  return from === undefined || to === undefined ? undefined : [Math.min(from, to), Math.max(from, to)];
});
/** Absent where thinning has merged it with others. */
const markedSlot = computed(() =>
  props.marked === undefined || own(props.marked) !== props.marked ? undefined : slot(props.marked),
);
const pointed = computed(() => {
  if (hovered.value !== undefined) return slot(own(hovered.value));
  return markedSlot.value;
});
const day = computed(() => pointed.value && middle(pointed.value));

function lift(at: number, isDrag: boolean): void {
  if (isDrag && pressed.value !== undefined) show(Math.min(pressed.value, at), Math.max(pressed.value, at));
  else if (props.pickable) emit('pick', slot(own(at))[0]);
  pressed.value = undefined;
}

const STEPS_AROUND = 30;
function visit({ days: [first, end] }: Extreme, close: () => void): void {
  close();
  show(first - STEPS_AROUND * (end - first), end + STEPS_AROUND * (end - first));
  if (props.pickable) emit('pick', first);
  else hovered.value = middle(slot(first));
}

function onKey(event: KeyboardEvent): void {
  const [from, to] = range.value;
  const [now] = pointed.value ?? slot(from);
  function move(steps: number): void {
    let [start, end] = slot(now);
    for (let left = Math.abs(steps); left > 0 && (steps < 0 ? start > from : end < to); left--)
      [start, end] = slot(steps < 0 ? start - A_MOMENT : end);
    // Onwards past a merged step, or the pointer would fall back to where it was.
    while (own(start) !== start && start > from && end < to) [start, end] = slot(steps < 0 ? start - A_MOMENT : end);
    hovered.value = middle(slot(clamp(start, from, to - A_MOMENT)));
  }
  const stride = event.shiftKey ? (isTimed.value ? 24 : 30) : 1;
  const action = new Map([
    ['ArrowLeft', () => move(-stride)],
    ['ArrowRight', () => move(stride)],
    ['+', () => zoom(0.5, now)],
    ['-', () => zoom(2, now)],
    ['Enter', () => props.pickable && emit('pick', now)],
  ]).get(event.key);
  if (!action || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}

const cursor = computed(() => ({
  range: range.value,
  hovered: hovered.value,
  marked: markedSlot.value ? middle(markedSlot.value) : props.marked,
  dragged: dragged.value,
  onHover: (at?: number) => (hovered.value = at),
  onPress: (at: number) => (pressed.value = at),
  onLift: lift,
  onZoom: zoom,
}));
</script>

<template>
  <div ref="root" class="stack tight">
    <div class="row tight">
      <strong v-if="pointed" class="lead">{{ describeStepStart(pointed, display.timeZone) }}</strong>
      <span v-else class="help lead">{{
        pickable ? `${pickHint ?? `Click a ${isTimed ? 'time' : 'day'} to see why.`} Drag to zoom.` : 'Drag to zoom.'
      }}</span>
      <span v-if="isTimed && display.timeZone" class="help">{{ display.timeZone }}</span>
      <slot name="tools" />
      <span class="moves">
        <PopOver v-slot="{ close }" label="Extremes" class="quiet" title="The highest and the lowest days">
          <ExtremesTable :panels="panels" @pick="visit($event, close)" />
        </PopOver>
        <button class="quiet" aria-label="Earlier" :disabled="!zoomed" data-repeats @click="pan(-0.8)">‹</button>
        <button class="quiet" aria-label="Later" :disabled="!zoomed" data-repeats @click="pan(0.8)">›</button>
        <button class="quiet" aria-label="Zoom in" data-repeats @click="zoom(0.4)">+</button>
        <button class="quiet" aria-label="Zoom out" :disabled="!zoomed" data-repeats @click="zoom(2.5)">−</button>
        <button class="quiet" :disabled="!zoomed" data-repeats @click="zoomed = undefined">All days</button>
      </span>
    </div>
    <div
      class="stack tight"
      role="group"
      tabindex="0"
      :aria-label="`Plots. Arrow keys move by a ${isTimed ? 'step' : 'day'}, + and − zoom.`"
      @keydown.self="onKey"
    >
      <TimePanelChart
        v-for="panel in panels"
        :key="panel.name"
        :panel="panel"
        :is-timed="isTimed"
        :range="range"
        :width="width"
        :day="day"
      >
        <TimeCursor v-bind="cursor" />
      </TimePanelChart>
      <CategoryStrip v-if="strip" :strip="strip" :range="range" :width="width" :day="day">
        <TimeCursor v-bind="cursor" />
      </CategoryStrip>
    </div>
  </div>
</template>

<style scoped>
/* The date and the hint take the same room, or the plot would jump under the pointer. */
.lead {
  flex: 1 0 215px;
  font-variant-numeric: tabular-nums;
  line-height: var(--control-height);
}
.moves {
  display: flex;
  margin-left: auto;
}
</style>
