<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { mean } from '../../../core/base/arrays.ts';
import { formatNumber, unitOf } from '../../../core/base/units.ts';
import { listSeeds, type Front } from '../../../core/engine/search.ts';
import type { Indicators } from '../../../core/numerics/optimisers.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ front: Front }>();
const project = useProject();
const INDICATORS = [
  {
    key: 'hypervolume',
    name: 'Hypervolume',
    unit: '% of the best front’s',
    help: 'How much of the space of good outcomes the front covers. Higher is better.',
  },
  {
    key: 'generationalDistance',
    name: 'Generational distance',
    unit: '% of the range',
    help: 'How far its policies lie from the best front, on average. Lower is better.',
  },
  {
    key: 'additiveEpsilon',
    name: 'Additive ε-indicator',
    unit: '% of the range',
    help: 'Its widest gap to the best front. Lower is better.',
  },
] as const;

function optionOf(key: keyof Indicators, unit: string): EChartsOption {
  const { convergence, settings } = props.front;
  const seeds = listSeeds(settings);
  return {
    legend: { show: seeds.length > 1 },
    tooltip: { trigger: 'axis' },
    xAxis: {
      type: 'value',
      name: 'Evaluations of each seed',
      max: Math.max(settings.evaluations, ...convergence.flat().map(({ evaluations }) => evaluations)),
      splitNumber: 3,
    },
    yAxis: { type: 'value', name: unit, min: 0 },
    series: convergence.map((points, index) => ({
      type: 'line',
      name: `Seed ${seeds[index]}`,
      showSymbol: true,
      symbolSize: 4,
      data: points.map((point) => [point.evaluations, 100 * point[key]]),
    })),
  };
}

/** What the later half of the evaluations, or a little more, added. */
const lateGain = computed(() => {
  const gains = props.front.convergence.flatMap((points) => {
    const last = points.at(-1);
    const halfway = last && points.findLast(({ evaluations }) => evaluations <= last.evaluations / 2);
    return last && halfway ? last.hypervolume - halfway.hypervolume : [];
  });
  return mean(gains);
});
const resolutions = computed(() =>
  props.front.objectives.flatMap(({ name, quantity, epsilon }) => {
    const { factor, symbol } = unitOf(quantity, project.units);
    return epsilon === undefined ? [] : `${name} ${formatNumber(epsilon / factor, 2)} ${symbol}`.trim();
  }),
);
</script>

<template>
  <EmptyState
    v-if="front.convergence.flat().length === 0"
    title="No indicators yet"
    text="They are drawn once the search has found feasible policies."
  />
  <PanelCard
    v-else
    title="Convergence"
    help="Each seed, as it went, against the best front known now: all seeds merged. Curves that have levelled off, and seeds that agree, mean that more evaluations would add little."
  >
    <p v-if="Number.isFinite(lateGain)" class="notice" :class="lateGain > 0.02 ? 'warning' : 'good'">
      The later evaluations added {{ formatNumber(100 * lateGain, 2) }} % of the hypervolume.
      {{ lateGain > 0.02 ? 'The front is still improving.' : 'The front has all but settled.' }}
    </p>
    <div class="columns">
      <div v-for="{ key, name, unit, help } in INDICATORS" :key="key" class="stack tight">
        <BaseChart :name="name" :option="optionOf(key, unit)" />
        <p class="help">{{ help }}</p>
      </div>
    </div>
    <p class="help">Differences below these (ε) were not told apart: {{ resolutions.join('; ') }}.</p>
  </PanelCard>
</template>

<style scoped>
.columns {
  --column: 280px;
}
</style>
