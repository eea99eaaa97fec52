<script setup lang="ts">
import type { EChartsOption, ScatterSeriesOption } from 'echarts';
import type { ECElementEvent } from 'echarts/core';
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { countPolicies, type Front } from '../../../core/engine/search.ts';
import type { Row, Scorecard } from '../../../core/studies/sizing/index.ts';
import type { Output } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import { tooltipLines } from '../../ui/charts/echarts.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { useAlternatives } from './store.ts';

const props = defineProps<{ alternatives: Output<'sizing.alternatives'>; scorecard: Scorecard }>();
const [project, store, theme] = [useProject(), useAlternatives(), useTheme()];

const SIDES = [
  { key: 'x', label: 'Across' },
  { key: 'y', label: 'Up' },
] as const;
/** Beside the colours, so that no reader depends on them. */
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'roundRect'];

/** By default, the first and the last of what is optimised. */
const axes = computed(() => {
  const { rows } = props.scorecard;
  const searched = rows.filter(({ use }) => use === 'optimise');
  const x = rows.find(({ id }) => id === store.axes.x) ?? searched.at(0) ?? rows[0];
  const others = [...searched.toReversed(), ...rows].filter((row) => row !== x);
  return { x, y: rows.find(({ id }) => id === store.axes.y) ?? others.at(0) ?? x };
});

type Scores = (id: string) => number;
const scoresOf =
  (front: Front, policy: number): Scores =>
  (id) =>
    front.values[front.objectives.findIndex((objective) => objective.id === id)]?.[policy] ?? NaN;

const drawn = computed(() =>
  props.alternatives.map(({ name, front: saved }) => {
    const front = store.growing.get(name) ?? saved;
    const column = props.scorecard.columns.find((each) => each.name === name);
    const scored: Scores[] = column && !store.growing.has(name) ? [(id) => column.objectives.get(id) ?? NaN] : [];
    const policies = front ? range(countPolicies(front)).map((policy) => scoresOf(front, policy)) : [];
    return { name, front, scored, policies, index: project.model.scenarios.findIndex((each) => each.name === name) };
  }),
);

const option = computed((): EChartsOption => {
  const { x, y } = axes.value;
  const listed = props.scorecard.rows.filter((row) => row.use === 'optimise' || row === x || row === y);
  const axis = ({ name, quantity, direction }: Row): object => ({
    type: 'value',
    scale: true,
    name: `${project.withUnit(name, quantity)}, ${direction === 'maximise' ? 'higher' : 'lower'} is better`,
  });
  const series = drawn.value.flatMap(({ name, index, policies, scored }) =>
    [policies, scored].map((points): ScatterSeriesOption => ({
      type: 'scatter',
      name,
      ...exportedAs({ name: points === scored ? `${name}, on the scorecard` : name }),
      symbol: SYMBOLS[Math.max(index, 0) % SYMBOLS.length],
      symbolSize: points === scored ? 15 : 7,
      z: points === scored ? 3 : 2,
      itemStyle: {
        color: seriesColour(theme.palette, Math.max(index, 0)),
        ...(points === scored && { borderColor: theme.palette.text, borderWidth: 1.5, opacity: 1 }),
      },
      data: points.map((scores) => [x, y].map(({ id, quantity }) => project.shown(scores(id), quantity))),
      tooltip: {
        formatter: ({ dataIndex }: { dataIndex: number }) =>
          tooltipLines([
            name,
            ...listed.map((row) => `${row.name}: ${project.format(points[dataIndex](row.id), row.quantity)}`),
          ]),
      },
    })),
  );
  return {
    legend: { selectedMode: false, itemWidth: 10, itemHeight: 10 },
    tooltip: { trigger: 'item' },
    xAxis: axis(x),
    yAxis: axis(y),
    series,
  };
});

/** Each alternative has two series: its front, and then its scored policy. */
function pick({ seriesIndex = 1, dataIndex }: ECElementEvent): void {
  const front = seriesIndex % 2 === 0 ? drawn.value[seriesIndex / 2].front : undefined;
  if (front && !store.job.isRunning) store.pick(front.id, dataIndex);
}

const help = computed(() =>
  drawn.value.some(({ front }) => front)
    ? 'Each small mark is a policy that no other of its alternative beats in all that is optimised. The large marks are on the scorecard: click a small one to score that instead.'
    : 'Each mark is an alternative under its saved policy. Search the policies to see all that each could do.',
);
</script>

<template>
  <PanelCard v-if="scorecard.rows.length > 0" title="Fronts" :help="help">
    <template #tools>
      <label v-for="{ key, label } in SIDES" :key="key" class="inline">
        <span class="muted">{{ label }}</span>
        <select
          :value="axes[key].id"
          :aria-label="label"
          @change="store.axes[key] = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="{ id, name } in scorecard.rows" :key="id" :value="id">{{ name }}</option>
        </select>
      </label>
    </template>
    <BaseChart name="Fronts of the alternatives" hide-name :option="option" :height="320" @pick="pick" />
  </PanelCard>
</template>
