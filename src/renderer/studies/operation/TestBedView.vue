<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, ref } from 'vue';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { describeCase, testBedTables } from '../../../core/studies/operation/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useTestBed } from './test-store.ts';

const project = useProject();
const bed = useTestBed();
const cases = computed(() => bed.result?.cases ?? []);
const finished = computed(() =>
  cases.value.flatMap(({ summary, ...testCase }) => (summary ? { ...testCase, ...summary } : [])),
);

const chosen = ref<string>();
const reservoirs = computed(() => finished.value.at(0)?.storagePaths.map(({ reservoir }) => reservoir) ?? []);
const reservoir = computed(() => reservoirs.value.find((name) => name === chosen.value) ?? reservoirs.value[0]);
const paths = computed((): EChartsOption => ({
  legend: {},
  tooltip: { trigger: 'axis' },
  xAxis: { type: 'category', name: 'Month', data: SHORT_MONTH_NAMES },
  yAxis: { type: 'value', name: project.withUnit('Storage', 'volume'), nameGap: 50 },
  series: finished.value.map((each) => ({
    type: 'line',
    name: describeCase(each),
    showSymbol: true,
    symbol: 'circle',
    lineStyle: { type: each.method === 'rules' || each.method === 'perfect' ? 'dashed' : 'solid' },
    data: Array.from(each.storagePaths[reservoirs.value.indexOf(reservoir.value)].byMonth, (storage) =>
      project.shown(storage, 'volume'),
    ),
  })),
}));

const byBias = computed((): EChartsOption | undefined => {
  const decided = finished.value.filter(({ method }) => method !== 'rules' && method !== 'perfect');
  if (new Set(decided.map(({ bias }) => bias)).size < 2) return undefined;
  return {
    legend: {},
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'value', name: 'Bias of the forecast (%)' },
    yAxis: {
      type: 'value',
      name: project.withUnit('Cost', 'yearlyMoney'),
      nameGap: 50,
      scale: true,
      axisLine: { onZero: false },
    },
    series: [...Map.groupBy(decided, (each) => describeCase({ ...each, bias: 1 }))].map(([name, group]) => ({
      type: 'line',
      name,
      showSymbol: true,
      symbol: 'circle',
      data: group
        .toSorted((a, b) => a.bias - b.bias)
        .map(({ bias, cost }) => [Math.round(1e4 * (bias - 1)) / 100, cost / 1e6]),
    })),
  };
});

describeExports(() => ({
  of: { Tested: bed.result && `${bed.result.plan.from} to ${bed.result.plan.to}` },
  warnings: bed.result?.warnings,
}));
</script>

<template>
  <JobProgress :job="bed.job" label="Running the test bed" />
  <EmptyState
    v-if="!bed.result"
    title="How would it have done?"
    text="The test bed rolls through past years. At each step it forecasts with only what was known then, decides, and applies that decision to the flows that came."
  />
  <template v-else>
    <MadeFrom :provenance="bed.provenance" />
    <PanelCard
      :title="`From ${bed.result.plan.from} to ${bed.result.plan.to}`"
      help="Cost is imports less exports, with penalties, and with the water left at the end valued. “With storage” adds the energy that the reservoirs gained. Perfect foresight knows the flows of its horizon."
    >
      <template #tools>
        <button v-if="bed.canResume && !bed.job.isRunning" class="primary" @click="bed.run(bed.result.plan)">
          Resume
        </button>
      </template>
      <DataTable
        v-for="(table, index) in testBedTables(bed.result)"
        :key="table.name"
        v-bind="table"
        :hide-name="index === 0"
        :max-height="index === 0 ? undefined : 260"
      />
      <WarningList :warnings="bed.result.warnings" />
    </PanelCard>
    <PanelCard v-if="finished.length > 0" title="Mean storage through the year">
      <template #tools
        ><NameSelect
          :model-value="reservoir"
          label="Reservoir"
          :names="reservoirs"
          @update:model-value="chosen = $event"
      /></template>
      <BaseChart :name="`Mean storage of ${reservoir}`" hide-name :option="paths" />
    </PanelCard>
    <PanelCard v-if="byBias" title="Cost by bias"
      ><BaseChart name="Cost by bias" hide-name :option="byBias"
    /></PanelCard>
  </template>
</template>
