<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, ref } from 'vue';
import { plantFitsTable, type PlantFits } from '../../../core/studies/operation/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';

const props = defineProps<{ fits: readonly PlantFits[] }>();
const project = useProject();
const theme = useTheme();
const picked = ref(0);
const fit = computed(() => props.fits.at(picked.value) ?? props.fits[0]);

const option = computed((): EChartsOption => {
  const { flows, curves } = fit.value;
  const series = curves.flatMap(({ level, real, fitted }, index) =>
    [real, fitted].map((powers) => ({
      type: 'line' as const,
      name: `Level ${project.format(level, 'level')}`,
      ...exportedAs({ name: `${powers === real ? 'Real curve' : 'Planes'} at ${project.format(level, 'level')}` }),
      color: seriesColour(theme.palette, index),
      lineStyle: { type: powers === real ? ('solid' as const) : ('dashed' as const) },
      data: powers.map((power, at) => [project.shown(flows[at], 'flow'), power]),
    })),
  );
  return {
    legend: {},
    xAxis: { type: 'value', name: project.withUnit('Turbine flow', 'flow') },
    yAxis: { type: 'value', name: project.withUnit('Power', 'power'), nameGap: 44 },
    series,
  };
});
</script>

<template>
  <PanelCard
    title="Fit of the plants"
    help="The optimiser sees each plant’s curve as planes, laid at the level and flow that it expects in each step. A member that strays from that level meets the larger errors. All are shares of the installed power."
  >
    <DataTable v-bind="plantFitsTable(fits)" hide-name pickable :selected="picked" @pick="picked = $event" />
    <BaseChart :name="`${fit.plant}: the real curve, and the planes dashed`" :option="option" />
  </PanelCard>
</template>
