<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, reactive } from 'vue';
import { sum } from '../../../core/base/arrays.ts';
import { formatShown, withUnit } from '../../../core/base/units.ts';
import VChart from 'vue-echarts';
import ExportChart from './ExportChart.vue';
import { useExportSubject } from '../export/subject.ts';
import { useDisplay } from '../stores/display.ts';
import { useTheme } from '../stores/theme.ts';
import { chartTheme } from './echarts.ts';
import { legendLines, plotTop } from './legend.ts';
import { stepAt, type DayRange, type TimeLine, type TimePanel } from './time-lines.ts';
import { panelNumbers } from './time-numbers.ts';
import { colourOfLine, timeOption, tint } from './time-option.ts';

const props = defineProps<{ panel: TimePanel; range: DayRange; width: number; day?: number; isTimed: boolean }>();
const [display, theme] = [useDisplay(), useTheme()];
const subject = useExportSubject();
const hidden = reactive(new Set<string>());
const height = computed(() => props.panel.height ?? 150);
const look = computed(() => chartTheme(theme.palette));
// Apart, or each edit of the model would draw the old run again before the new one arrives.
const zone = computed(() => display.value.timeZone);
const [system, currency] = [computed(() => display.value.units), computed(() => display.value.currency)];
const option = computed(() =>
  timeOption(props.panel, {
    range: props.range,
    clock: props.isTimed ? { zone: zone.value } : undefined,
    width: props.width,
    palette: theme.palette,
    units: props.panel.quantity === 'price' ? { units: system.value, currency: currency.value } : system.value,
    hidden,
  }),
);

function readOut({ edges, values, low, high, style }: TimeLine): string {
  const step = props.day === undefined ? -1 : stepAt(edges, props.day);
  const [middle, from, to] = [values, low, high].map((each) => {
    const value = each?.[step] ?? NaN;
    return Number.isNaN(value) ? '' : formatShown(value, props.panel.quantity, display.value);
  });
  return from === to || style === 'stacked' ? middle : `${middle} (${from} to ${to})`;
}

function readOutSum(group: readonly TimeLine[]): string {
  const { day } = props;
  const values = group.map((line) => (day === undefined ? NaN : (line.values[stepAt(line.edges, day)] ?? NaN)));
  if (values.some(Number.isNaN)) return '';
  const inUse = values.filter((value) => Math.abs(value) > 1e-6).length;
  return `${formatShown(sum(values), props.panel.quantity, display.value)} (${inUse} of ${group.length})`;
}

/** The legend doubles as the read-out of the day under the pointer. */
const keys = computed(() => {
  const { lines } = props.panel;
  const named = lines.filter(({ style }) => style !== 'mark');
  return [...Map.groupBy(named, (line) => line.group ?? line).values()].map((group) => {
    const [line] = group;
    const colour = colourOfLine(line, lines.indexOf(line), theme.palette);
    const swatch = { borderColor: colour, background: line.style === 'zone' ? tint(colour, theme.palette) : undefined };
    return {
      name: line.group ?? line.name,
      style: line.style,
      swatch,
      text: group.length > 1 ? readOutSum(group) : readOut(line),
      isGroup: group.length > 1,
      hasBand: line.low !== undefined && line.style !== 'stacked',
    };
  });
});

function exported(): EChartsOption {
  const legend = { data: keys.value.map(({ name }) => name) };
  return {
    ...option.value,
    legend,
    grid: { ...option.value.grid, top: plotTop(legendLines({ legend }, props.width)) },
  };
}
// Every key of the axes is always given, so they can be kept, which is quicker than building them anew.
const REPLACE = { replaceMerge: ['series'] };
</script>

<template>
  <figure>
    <figcaption>
      <h3>{{ panel.name }}</h3>
      <span class="keys">
        <button
          v-for="key in keys"
          :key="key.name"
          class="quiet"
          :class="{ off: hidden.has(key.name) }"
          :title="hidden.has(key.name) ? 'Show' : 'Hide'"
          @click="hidden.delete(key.name) || hidden.add(key.name)"
        >
          <i :class="key.style" :style="key.swatch" />{{ key.name }}
          <b :class="{ band: key.hasBand, group: key.isGroup }">{{ key.text }}</b>
        </button>
      </span>
      <ExportChart
        :name="panel.name"
        :option="exported"
        :numbers="() => panelNumbers(panel, subject().differencesFrom, display.timeZone)"
        :size="() => [width, height + 80]"
      />
    </figcaption>
    <div
      class="plot"
      role="img"
      :aria-label="withUnit(panel.name, panel.quantity, display)"
      :style="{ height: `${height}px` }"
    >
      <VChart :option="option" :theme="look" :update-options="REPLACE" autoresize />
      <slot />
    </div>
  </figure>
</template>

<style scoped>
figcaption {
  display: flex;
  --control-height: 24px;
  gap: 8px;
  align-items: start;
}
h3 {
  flex: none;
  line-height: 24px;
}
.keys {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  min-width: 0;
}
.keys button {
  display: inline-flex;
  gap: 5px;
  align-items: center;
  padding: 0 2px;
  font-size: 12px;
  font-weight: 400;
}
.off {
  text-decoration: line-through;
}
b {
  min-width: 34px;
  color: var(--text);
  font-variant-numeric: tabular-nums;
  font-weight: 500;
  text-align: left;
}
b.group {
  min-width: 76px;
}
b.band {
  min-width: 140px;
}
i {
  width: 14px;
  border-top: 2px solid;
}
i.dashed {
  border-top-style: dashed;
}
i.dotted {
  border-top-style: dotted;
}
i.points {
  width: 8px;
  border: 4px solid;
  border-radius: 50%;
}
i.area,
i.stacked {
  border-top-width: 8px;
  opacity: 0.7;
}
i.zone {
  height: 10px;
  border-top-width: 1px;
}
.plot {
  position: relative;
}
</style>
