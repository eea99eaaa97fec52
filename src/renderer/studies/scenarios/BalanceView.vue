<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, ref } from 'vue';
import type { Cell } from '../../../core/base/tables.ts';
import { groupLedger, type Grouping } from '../../../core/engine/runs.ts';
import { balanceTerms } from '../../../core/studies/scenarios/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import { exportedAs } from '../../ui/charts/chart-numbers.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import type { Detailed } from './compared.ts';

const props = defineProps<{ scenarios: readonly Detailed[]; asDifferences: boolean }>();
const [project, theme] = [useProject(), useTheme()];
const hasWaterYear = computed(() => project.model.waterYearStart > 1);
const grouping = ref<Grouping>(hasWaterYear.value ? 'waterYear' : 'year');
const groupings = computed((): { id: Grouping; label: string }[] => [
  { id: 'year', label: 'By year' },
  ...(hasWaterYear.value ? [{ id: 'waterYear' as const, label: 'By water year' }] : []),
  { id: 'meanMonth', label: 'Mean of each month' },
  { id: 'month', label: 'Every month' },
  { id: 'whole', label: 'Whole run' },
]);

const tables = computed(() => {
  const grouped = props.scenarios.map((scenario) => {
    const measures = balanceTerms(scenario.ledger);
    const rows = groupLedger(scenario.ledger, grouping.value, project.model.waterYearStart);
    return {
      scenario,
      measures,
      values: new Map(rows.map((row) => [row.label, new Map(measures.map(({ label, read }) => [label, read(row)]))])),
    };
  });
  const isSome = (label: string): boolean =>
    grouped.some(({ values }) => [...values.values()].some((row) => Math.abs(row.get(label) ?? 0) > 1e-9));
  return grouped.slice(props.asDifferences ? 1 : 0).map(({ scenario, measures, values }) => {
    const columns = measures.filter(({ label }) => isSome(label));
    const valueAt = (when: string, label: string): number | undefined => {
      const [own, base] = [
        values.get(when)?.get(label),
        props.asDifferences ? grouped[0].values.get(when)?.get(label) : 0,
      ];
      return own === undefined || base === undefined ? undefined : own - base;
    };
    return {
      scenario,
      valueAt,
      name: props.asDifferences ? `${scenario.name} less ${props.scenarios[0].name}` : scenario.name,
      columns: [{ label: 'When' }, ...columns],
      rows: [...values.keys()].map((when): Cell[] => [
        when,
        ...columns.map(({ label }) => ({ value: valueAt(when, label), signed: props.asDifferences })),
      ]),
    };
  });
});

const energy = computed((): EChartsOption | undefined => {
  if (!tables.value.some(({ columns }) => columns.some(({ label }) => label === 'Energy'))) return undefined;
  const times = [...new Set(tables.value.flatMap(({ rows }) => rows.map(([when]) => String(when))))];
  return {
    legend: {},
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'category', data: times, ...exportedAs({ name: 'When' }) },
    yAxis: { type: 'value', name: project.withUnit(props.asDifferences ? 'Difference' : 'Energy', 'energy') },
    series: tables.value.map(({ scenario, valueAt }) => ({
      type: 'bar',
      name: scenario.name,
      color: seriesColour(theme.palette, scenario.hue),
      barMaxWidth: 36,
      data: times.map((when) => valueAt(when, 'Energy') ?? NaN),
    })),
  };
});

describeExports(() => ({ of: { Grouping: groupings.value.find(({ id }) => id === grouping.value)?.label } }));
</script>

<template>
  <TabBar v-model="grouping" label="Grouping" :tabs="groupings" />
  <PanelCard v-if="energy"><BaseChart name="Energy" :option="energy" :height="190" /></PanelCard>
  <PanelCard v-for="{ name, columns, rows, scenario } in tables" :key="name">
    <DataTable
      :name="`Water balance of ${scenario.view.element ?? 'the whole system'}: ${name}`"
      :columns="columns"
      :rows="rows"
      :max-height="400"
      :subject="{ of: { Scenarios: scenario.name }, period: scenario.view.period }"
    />
    <p v-if="scenario.view.memberCount > 1" class="help">Means of {{ scenario.view.memberCount }} members.</p>
  </PanelCard>
</template>
