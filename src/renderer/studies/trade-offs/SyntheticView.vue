<script setup lang="ts">
/** The generator's statistics against the record's, so that its years can be trusted as far as they deserve. */
import type { EChartsOption } from 'echarts';
import { computed, ref, watch } from 'vue';
import { plainColumns, type Cell } from '../../../core/base/tables.ts';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { unitOf } from '../../../core/base/units.ts';
import { type RecordFigures } from '../../../core/inflows/synthetic.ts';
import { generatorTable } from '../../../core/studies/trade-offs/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useRobustness } from './robustness.ts';

const [project, robustness] = [useProject(), useRobustness()];
watch(
  () => robustness.generator?.revision === project.revision,
  (isCurrent) => isCurrent || robustness.generatorJob.isRunning || robustness.checkGenerator(),
  { immediate: true },
);
const wanted = ref(0);
const site = computed(() => Math.min(wanted.value, (robustness.generator?.record.length ?? 1) - 1));
const pair = computed(
  () => robustness.generator && [robustness.generator.record[site.value], robustness.generator.synthetic[site.value]],
);
const SIDES = ['Record', 'Synthetic'];

/** A spread is a difference, so it takes a unit's factor and not its offset. */
const shown = ({ quantity }: RecordFigures, value: number, isSpread: boolean): number =>
  isSpread ? value / unitOf(quantity, project.units).factor : project.shown(value, quantity);

function correlations(sides: RecordFigures[]): Cell[][] {
  return (robustness.generator?.record ?? []).flatMap(({ name }, other) =>
    other === site.value ? [] : [[name, ...sides.map((side) => +side.correlations[other].toFixed(2))]],
  );
}

function byMonth(sides: RecordFigures[], key: 'monthlyMeans' | 'monthlyDeviations'): EChartsOption {
  return {
    legend: {},
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'category', data: SHORT_MONTH_NAMES },
    yAxis: { type: 'value', name: project.withUnit(sides[0].name, sides[0].quantity) },
    series: sides.map((side, index) => ({
      type: 'line',
      name: SIDES[index],
      lineStyle: { type: index ? 'dashed' : 'solid', width: 2 },
      data: side[key].map((value) => shown(side, value, key === 'monthlyDeviations')),
    })),
  };
}

describeExports(() => {
  const name = pair.value?.[0].name;
  return { of: { Series: name }, series: project.series.filter((each) => each.name === name) };
});
</script>

<template>
  <PanelCard
    title="Synthetic years against the record"
    help="The generator is fitted to every series that the model reads. Searches on synthetic members and stress tests draw from it."
  >
    <JobProgress :job="robustness.generatorJob" label="Fitting the generator" />
    <template v-if="robustness.generator && pair">
      <TabBar
        v-model="wanted"
        label="Series"
        :tabs="robustness.generator.record.map(({ name }, id) => ({ id, label: name }))"
      />
      <p
        v-if="project.series.some(({ name, synthetic }) => synthetic && name === pair?.[0].name)"
        class="notice warning"
      >
        This series is itself synthetic. Import the real record on the Data screen.
      </p>
      <WarningList :warnings="robustness.generator.warnings" />
      <div class="columns">
        <BaseChart name="Mean of each month" :option="byMonth(pair, 'monthlyMeans')" :height="190" />
        <BaseChart
          name="Standard deviation of each month’s mean"
          :option="byMonth(pair, 'monthlyDeviations')"
          :height="190"
        />
      </div>
      <div class="columns">
        <DataTable v-bind="generatorTable(pair[0], pair[1], robustness.generator.years)" />
        <DataTable
          v-if="robustness.generator.record.length > 1"
          name="Correlation with the other series, month by month"
          :columns="plainColumns('Series', ...SIDES)"
          :rows="correlations(pair)"
        />
      </div>
    </template>
  </PanelCard>
</template>
