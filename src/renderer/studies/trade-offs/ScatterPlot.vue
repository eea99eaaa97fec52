<script setup lang="ts">
/** Two axes, with colour and size for two more. Better is always up and to the right. */
import type { EChartsOption, ScatterSeriesOption } from 'echarts';
import { computed, useTemplateRef } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { limitsBrokenOnTest, countPolicies, type Front } from '../../../core/engine/search.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import type { PictureKey, Span } from '../../ui/charts/caption.ts';
import type { ChartNumbers } from '../../ui/charts/chart-numbers.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { digitsFor, rangeOf, shareOn, valueOn, type Axis } from './axes.ts';
import AxisSelect from './AxisSelect.vue';
import { useExploring } from './exploring.ts';
import { lookOf, rampOf } from './looks.ts';
import { policyNumbers } from './policy-numbers.ts';
import { titleOf, useSearches } from './searches.ts';
import { useSettled } from './settled.ts';

const props = defineProps<{ front: Front; x: Axis; y: Axis }>();
const [project, theme, searches, exploring] = [useProject(), useTheme(), useSearches(), useExploring()];
const base = useTemplateRef<InstanceType<typeof BaseChart>>('base');

// A series for each colour and size is one shape to draw, where a style for each point would be thousands.
const COLOURS = 10;
const SIZES = [3, 5, 7, 9];
/** Drawn under a policy that breaks a limit in the test years, and wider than any point. */
const HALO = 11;
const CHANNELS = { x: 'Across', y: 'Up', colour: 'Colour', size: 'Size' } as const;

function classOf(axis: Axis | undefined, count: number): ((policy: number) => number) | undefined {
  if (!axis || searches.other) return undefined;
  const ends = rangeOf(axis);
  return (policy) => Math.min(count - 1, Math.floor(count * shareOn(axis, ends, axis.column[policy])) || 0);
}

function cloud(front: Front, policies: readonly number[], color: string, symbolSize: number): ScatterSeriesOption {
  const [xs, ys] = [props.x.columnIn(front), props.y.columnIn(front)];
  const data = new Float64Array(xs && ys ? 2 * policies.length : 0);
  for (let place = 0; xs && ys && place < policies.length; place++) {
    data[2 * place] = project.shown(xs[policies[place]], props.x.quantity);
    data[2 * place + 1] = project.shown(ys[policies[place]], props.y.quantity);
  }
  const drawing = { large: true, largeThreshold: 1, progressive: 0, silent: true, dimensions: ['x', 'y'] };
  return { type: 'scatter', ...drawing, data, symbolSize, itemStyle: { color, opacity: 0.8 } };
}

function axisOption(axis: Axis, arrow: string): object {
  const [low, high] = rangeOf(axis, exploring.marks, searches.other).map((end) => project.shown(end, axis.quantity));
  const room = (high - low) / 25;
  return {
    type: 'value',
    name: project.withUnit(axis.label, axis.quantity) + (axis.direction ? `, better ${arrow}` : ''),
    inverse: axis.direction === 'minimise',
    min: low - room,
    max: high + room,
    axisLine: { onZero: false },
    axisLabel: { showMinLabel: false, showMaxLabel: false },
  };
}

const breaking = computed(() =>
  exploring.visible.filter((policy) => limitsBrokenOnTest(props.front, policy).length > 0),
);

const option = computed((): EChartsOption => {
  const { front, x, y } = props;
  const [{ palette }, { other }] = [theme, searches];
  const [colourOf, sizeClassOf] = [
    classOf(exploring.channels.colour, COLOURS),
    classOf(exploring.channels.size, SIZES.length),
  ];
  const ramp = rampOf(palette.sequential, COLOURS);
  const groups = Map.groupBy(
    exploring.visible,
    (policy) => (sizeClassOf?.(policy) ?? 1) * COLOURS + (colourOf?.(policy) ?? 0),
  );
  const isVisible = new Set(exploring.visible);
  const hidden = range(countPolicies(front)).filter((policy) => !isVisible.has(policy));
  const marks = exploring.drawnMarks.map((mark): ScatterSeriesOption => {
    const { colour, symbol } = lookOf(mark.kind, palette);
    const point = [x, y].map((axis) => project.shown(axis.read(mark), axis.quantity));
    const isRing = mark.kind === 'selected';
    const outline = isRing
      ? { color: 'transparent', borderColor: colour, borderWidth: 2 }
      : { color: colour, borderColor: palette.surface };
    const shape = { symbol, symbolRotate: mark.kind === 'compromise' ? 180 : 0, symbolSize: isRing ? 19 : 13 };
    return {
      type: 'scatter',
      data: [point],
      ...shape,
      silent: true,
      z: 5,
      itemStyle: { borderWidth: 1.5, opacity: 1, ...outline },
    };
  });
  return {
    // A label that overflows the end of an inverted axis makes the library squeeze the plot to a sliver.
    grid: { top: 8, left: 36, right: 32, bottom: 8 },
    xAxis: axisOption(x, '→'),
    yAxis: axisOption(y, '→'),
    series: [
      cloud(front, hidden, palette.line, 3),
      cloud(front, breaking.value, palette.series[HUES.vermilion], HALO),
      ...(other ? [cloud(other, range(countPolicies(other)), palette.series[HUES.orange], 5)] : []),
      ...[...groups]
        .sort(([a], [b]) => b - a)
        .map(([group, policies]) => {
          const colour = colourOf ? `rgb(${ramp[group % COLOURS]})` : palette.series[HUES.blue];
          return cloud(front, policies, colour, SIZES[Math.floor(group / COLOURS)]);
        }),
      ...marks,
    ],
  };
});

// The parallel plot follows a drag at once; this one catches up when the pointer rests.
const drawn = useSettled(() => option.value);

const PICKING_DISTANCE = 16;
function pickNearest(event: MouseEvent): void {
  const chart = base.value?.chart;
  if (!chart || !(event.target instanceof HTMLCanvasElement)) return;
  const pixelOf = (x: number, y: number): number[] =>
    chart.convertToPixel({ gridIndex: 0 }, [project.shown(x, props.x.quantity), project.shown(y, props.y.quantity)]);
  const apart = ([x, y]: number[]): number => Math.hypot(x - event.offsetX, y - event.offsetY);
  const mark = exploring.marks.find(
    (each) => each.operation && apart(pixelOf(props.x.read(each), props.y.read(each))) < 6,
  );
  if (mark) return void (exploring.picked = mark);
  let [choose, least] = [(): void => undefined, PICKING_DISTANCE];
  for (const front of [props.front, searches.other]) {
    const [xs, ys] = [props.x, props.y].map((axis) => front && axis.columnIn(front));
    if (!front || !xs || !ys) continue;
    for (const policy of front === props.front ? exploring.visible : range(xs.length)) {
      const distance = apart(pixelOf(xs[policy], ys[policy]));
      if (distance < least) [choose, least] = [() => exploring.pick(policy, front), distance];
    }
  }
  choose();
}

function endsOf(axis: Axis): string[] {
  const ends = rangeOf(axis);
  return [0, 1].map((share) => project.format(valueOn(axis, ends, share), axis.quantity, digitsFor(ends)));
}

function pictureKey(): PictureKey {
  const [{ palette }, { other }] = [theme, searches];
  const { colour, size } = other ? {} : exploring.channels;
  const entry = (glyph: string, ink: string, text: string): Span[] => [{ text: `${glyph} `, colour: ink }, { text }];
  const scale = (channel: string, axis: Axis, steps: Span[]): Span[] => {
    const [from, to] = endsOf(axis);
    return [{ text: `${channel}: ${axis.label}, from ${from} ` }, ...steps, { text: ` to ${to}` }];
  };
  const ramp = rampOf(palette.sequential, COLOURS).map((rgb) => ({ text: '●', colour: `rgb(${rgb})` }));
  return [
    colour ? scale('Colour', colour, ramp) : entry('●', palette.series[HUES.blue], titleOf(props.front)),
    ...(size ? [scale('Size', size, [{ text: '· • ●' }])] : []),
    ...(other ? [entry('●', palette.series[HUES.orange], titleOf(other))] : []),
    ...(exploring.visible.length < countPolicies(props.front) ? [entry('●', palette.line, 'Filtered out')] : []),
    ...(breaking.value.length > 0 ? [entry('◉', palette.series[HUES.vermilion], 'Breaks a limit on test')] : []),
    ...exploring.drawnMarks.map(({ kind, name }) => {
      const { glyph, colour: ink, label } = lookOf(kind, palette);
      return entry(glyph, ink, name === label ? name : `${label}: ${name}`);
    }),
  ];
}

function numbers(): ChartNumbers {
  const axes = new Set([props.x, props.y, exploring.channels.colour ?? [], exploring.channels.size ?? []].flat());
  return policyNumbers([...axes], range(countPolicies(props.front)), exploring.drawnMarks, searches.other);
}
</script>

<template>
  <div class="scatter">
    <BaseChart
      ref="base"
      class="plot"
      name="Scatter plot"
      :option="drawn"
      :height="280"
      :numbers="numbers"
      :picture-key="pictureKey"
      :subject="{ of: { Axes: `${y.label} against ${x.label}` } }"
      @click="pickNearest"
    />
    <div class="stack channels">
      <div
        v-for="(label, channel) in CHANNELS"
        v-show="!searches.other || channel === 'x' || channel === 'y'"
        :key="channel"
        class="field"
      >
        <span>{{ label }}</span>
        <AxisSelect
          :label="label"
          :chosen="exploring.channels[channel]"
          :absent="channel === 'colour' || channel === 'size' ? 'Nothing' : undefined"
          @choose="exploring.view[channel] = $event"
        />
        <template v-if="channel === 'colour' && exploring.channels.colour">
          <span class="ramp" :style="{ background: `linear-gradient(to right, ${theme.palette.sequential})` }" />
          <span class="help ends"
            ><span v-for="(end, at) in endsOf(exploring.channels.colour)" :key="at">{{ end }}</span></span
          >
        </template>
        <span v-if="channel === 'size' && exploring.channels.size" class="help ends">
          <span v-for="(end, at) in endsOf(exploring.channels.size)" :key="at">{{ '·●'[at] }} {{ end }}</span>
        </span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.scatter {
  display: flex;
  gap: var(--gap);
}
.plot {
  flex: 1;
}
.plot :deep(canvas) {
  cursor: pointer;
}
.channels {
  flex: none;
  gap: 6px;
  width: min-content;
  max-width: 35%;
}
.ramp {
  height: 6px;
  border-radius: 3px;
}
.ends {
  display: flex;
  gap: 8px;
  justify-content: space-between;
  font-size: 11px;
  line-height: 1.2;
}
.ends > :last-child {
  text-align: right;
}
</style>
