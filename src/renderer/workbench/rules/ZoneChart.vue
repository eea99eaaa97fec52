<script setup lang="ts">
/** A reservoir's zones over the year. Their points move by dragging or with the arrow keys. */
import { computed, ref, useTemplateRef } from 'vue';
import { clamp, range, toDigits } from '../../../core/base/arrays.ts';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { toStored, unitOf, type Quantity } from '../../../core/base/units.ts';
import {
  lakeGeometry,
  YEAR_DAYS,
  yearFrom,
  zoneQuantity,
  type Reservoir,
  type Zone,
} from '../../../core/engine/model.ts';
import { useWidth } from '../../ui/charts/size.ts';
import { tint } from '../../ui/charts/time-option.ts';
import { roundStep } from '../../ui/fields/drag-number.ts';
import { findParameter, read, write, writeNumber } from '../../ui/fields/editing.ts';
import { zoneHue } from '../../ui/runs/panels.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { monthDayAt, zoneShape, type Handle } from './zone-shapes.ts';

const props = defineProps<{ reservoir: Reservoir; zones: readonly { zone: Zone; index: number }[] }>();
const [project, theme] = [useProject(), useTheme()];
const root = useTemplateRef<HTMLElement>('root');
const width = useWidth(root);
const BOX = { left: 52, right: 10, top: 10, bottom: 190, height: 210 };

const year = computed(() => yearFrom(project.model.waterYearStart));
const geometry = computed(() => lakeGeometry(props.reservoir));
const axis = computed((): Quantity =>
  props.zones.every(({ zone }) => zone.measure === 'storage') ? 'volume' : 'level',
);
const toAxis = (value: number, zone: Zone): number =>
  zoneQuantity(zone) === axis.value ? value : geometry.value.levelAt(value);
const span = computed(() => {
  const { bedLevel, topLevel, storageAt } = geometry.value;
  return [bedLevel, Math.max(topLevel, props.reservoir.crestLevel ?? topLevel)].map((level) =>
    axis.value === 'level' ? level : storageAt(level),
  );
});
const x = (offset: number): number => BOX.left + ((width.value - BOX.left - BOX.right) * offset) / YEAR_DAYS;
const share = (value: number): number =>
  clamp((value - span.value[0]) / (span.value[1] - span.value[0] || 1), 0, 1) || 0;
const y = (value: number): number => BOX.bottom - (BOX.bottom - BOX.top) * share(value);

const ticks = computed(() => {
  const [low, high] = span.value.map((value) => project.shown(value, axis.value));
  const step = roundStep(Math.abs(high - low) / 3 || 1);
  const shown = range(12)
    .map((count) => (Math.ceil(low / step) + count) * step)
    .filter((value) => value <= high);
  return shown.map((value) => toStored(value, unitOf(axis.value, project.units)));
});
const months = computed(() =>
  year.value.dates.flatMap(({ day, month }, offset) =>
    day === 1 ? { offset, name: SHORT_MONTH_NAMES[month - 1] } : [],
  ),
);

const drawn = computed(() => {
  const shapes = props.zones.flatMap(({ zone, index }, place) => {
    const shape = zoneShape(zone, ['zones', index, 'top'], year.value, project.model.parameters);
    const heights = Array.from(shape?.byDay ?? [], (value) => y(toAxis(value, zone)));
    return shape
      ? { zone, index, heights, handles: shape.handles, colour: seriesColour(theme.palette, zoneHue(place)) }
      : [];
  });
  return shapes.map(({ heights, ...shape }, place) => {
    // A zone is named where it is deepest, away from the edges.
    const floorAt = (offset: number): number => shapes[place + 1]?.heights[offset] ?? BOX.bottom;
    const depthAt = (offset: number): number => floorAt(offset) - heights[offset];
    const offset = [100, 60, 140, 230, 270, 305].reduce((best, each) => (depthAt(each) > depthAt(best) ? each : best));
    const line = heights.map((height, day) => `${x(day).toFixed(1)},${height.toFixed(1)}`).join(' ');
    return { ...shape, line, label: { x: x(offset), y: (heights[offset] + floorAt(offset)) / 2 + 4 } };
  });
});

const moved = ref<string>();
function move(zone: Zone, handle: Handle, offset: number, onAxis: number): void {
  const quantity = zoneQuantity(zone);
  const own = (value: number): number => (quantity === axis.value ? value : geometry.value.storageAt(value));
  const unit = unitOf(quantity, project.units);
  const [low, high] = span.value.map(own);
  const step = roundStep((high - low) / unit.factor / 200);
  const rounded = toStored(toDigits(Math.round(own(onAxis) / unit.factor / step) * step, 12), unit);
  const { min = low, max = high } = findParameter(read(handle.valuePath)) ?? {};
  const value = onAxis === toAxis(handle.value, zone) ? handle.value : clamp(rounded, min, max);
  writeNumber(handle.valuePath, 'Top of the zone', value);
  const date = monthDayAt(offset, year.value);
  const isFree =
    typeof zone.top === 'object' &&
    zone.top.kind === 'seasonal' &&
    !zone.top.points.some((point) => point.date === date);
  if (handle.datePath && isFree) write(handle.datePath, 'Top of the zone', date);
  moved.value = project.format(value, quantity);
}

function pointAt(event: MouseEvent): [offset: number, onAxis: number] {
  const { left = 0, top = 0 } = root.value?.getBoundingClientRect() ?? {};
  const up = (BOX.bottom - (event.clientY - top)) / (BOX.bottom - BOX.top);
  return [
    ((event.clientX - left - BOX.left) / (x(YEAR_DAYS) - BOX.left)) * YEAR_DAYS,
    span.value[0] + up * (span.value[1] - span.value[0]),
  ];
}

let drag: { key: string; x: number } | undefined;
function onPress(event: PointerEvent): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  drag = { key: crypto.randomUUID(), x: event.clientX };
}
function onMove(event: PointerEvent, zone: Zone, handle: Handle): void {
  if (!drag) return;
  // A hand that means to go straight up must not change the date.
  if (Math.abs(event.clientX - drag.x) > 6) drag.x = -Infinity;
  const [offset, onAxis] = pointAt(event);
  const keepsDate = Number.isFinite(drag.x);
  project.gesture(drag.key, () => move(zone, handle, keepsDate ? handle.offset : offset, onAxis));
}
function onRelease(): void {
  drag = moved.value = undefined;
}
function onKey(event: KeyboardEvent, zone: Zone, handle: Handle): void {
  const ways = new Map([
    ['ArrowLeft', [-1, 0]],
    ['ArrowRight', [1, 0]],
    ['ArrowUp', [0, 1]],
    ['ArrowDown', [0, -1]],
  ]);
  const [days, up] = ways.get(event.key) ?? [0, 0];
  if (days === 0 && up === 0) return;
  event.preventDefault();
  const onAxis = toAxis(handle.value, zone) + (up * (span.value[1] - span.value[0])) / 100;
  project.gesture(handle.valuePath.join(), () => move(zone, handle, handle.offset + days, onAxis));
}

function addPoint(event: MouseEvent, zone: Zone, index: number): void {
  const [offset] = pointAt(event);
  const { top } = zone;
  const date = monthDayAt(offset, year.value);
  if (typeof top !== 'object' || top.kind !== 'seasonal' || top.points.some((point) => point.date === date)) return;
  const value = zoneShape(zone, [], year.value, project.model.parameters)?.byDay[
    clamp(Math.round(offset), 0, YEAR_DAYS - 1)
  ];
  write(['zones', index, 'top', 'points'], 'Top of the zone', [...top.points, { date, value }]);
}
</script>

<template>
  <div ref="root">
    <svg :width="width" :height="BOX.height" role="group" :aria-label="`Zones of ${reservoir.name} over the year`">
      <polygon
        v-for="each in drawn"
        :key="each.index"
        :points="`${x(0)},${BOX.bottom} ${each.line} ${x(YEAR_DAYS - 1)},${BOX.bottom}`"
        :fill="tint(each.colour, theme.palette)"
      />
      <g v-for="tick in ticks" :key="tick">
        <path class="grid" :d="`M${BOX.left} ${y(tick)}H${x(YEAR_DAYS)}`" />
        <text :x="BOX.left - 5" :y="y(tick) + 4" text-anchor="end">{{ project.formatBare(tick, axis) }}</text>
      </g>
      <text :transform="`translate(10 ${BOX.height / 2}) rotate(-90)`" text-anchor="middle">
        {{ project.withUnit(axis === 'level' ? 'Level' : 'Storage', axis) }}
      </text>
      <text
        v-for="{ offset, name } in months"
        :key="offset"
        :x="x(offset + 15)"
        :y="BOX.height - 5"
        text-anchor="middle"
      >
        {{ name }}
      </text>
      <g v-for="{ zone, index, line, colour, label } in drawn" :key="index">
        <polyline :points="line" fill="none" :stroke="colour" :stroke-width="zone.guide ? 2.5 : 1.2" />
        <polyline :points="line" class="reach" @dblclick="addPoint($event, zone, index)" />
        <text v-bind="label" text-anchor="middle" class="name">{{ zone.name }}</text>
      </g>
      <g v-for="{ zone, index, colour, handles } in drawn" :key="index">
        <circle
          v-for="(handle, at) in handles"
          :key="at"
          :cx="x(handle.offset)"
          :cy="y(toAxis(handle.value, zone))"
          r="5"
          :stroke="colour"
          tabindex="0"
          role="slider"
          :aria-label="handle.label"
          :aria-valuenow="project.shown(handle.value, zoneQuantity(zone))"
          :aria-valuetext="project.format(handle.value, zoneQuantity(zone))"
          @pointerdown="onPress"
          @pointermove="onMove($event, zone, handle)"
          @lostpointercapture="onRelease"
          @blur="onRelease"
          @keydown="onKey($event, zone, handle)"
        >
          <title>{{ handle.label }}: {{ project.format(handle.value, zoneQuantity(zone)) }}</title>
        </circle>
      </g>
    </svg>
    <p class="help">
      <strong v-if="moved">{{ moved }}</strong>
      <template v-else>Drag a point. Double-click a curve to add one.</template>
    </p>
  </div>
</template>

<style scoped>
svg {
  display: block;
  max-width: 100%;
  font-size: 11px;
  user-select: none;
}
text {
  fill: var(--muted);
  pointer-events: none;
}
.name {
  fill: var(--text);
}
.grid {
  stroke: var(--edge);
  stroke-opacity: 0.3;
}
.reach {
  fill: none;
  stroke: transparent;
  stroke-width: 10;
}
circle {
  fill: var(--surface);
  stroke-width: 2;
  cursor: move;
  touch-action: none;
}
</style>
