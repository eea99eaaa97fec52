<script setup lang="ts">
import { computed } from 'vue';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { listInWords } from '../../../core/base/units.ts';
import type { ClimateModel } from '../../../core/inflows/climate.ts';
import { inflowFactorsTable } from '../../../core/studies/forecast-value/index.ts';
import type { Output } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import { seriesColour, HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { monthsOption, type MonthLine } from './chart-options.ts';

const props = defineProps<{ models: readonly ClimateModel[]; projection: Output<'value.projectClimate'> }>();
const [project, theme] = [useProject(), useTheme()];
const leftOut = computed(() => props.projection.screening.filter(({ kept }) => !kept));

const charts = computed(() => {
  const { observed, futures } = props.projection;
  const { palette } = theme;
  const flows = (values: readonly number[]): number[] => values.map((value) => project.shown(value, 'flow'));
  const ofModel = (name: string, values: number[]): MonthLine =>
    leftOut.value.some((each) => each.name === name)
      ? { name: 'Left out', detail: name, values, colour: seriesColour(palette, HUES.vermilion), isThin: true }
      : { name: 'Kept', detail: name, values, colour: seriesColour(palette, HUES.grey), isThin: true };
  const history = [
    ...props.models.flatMap(({ name, historical }) => (historical ? ofModel(name, flows(historical)) : [])),
    ...(['lowest', 'highest'] as const).map((end) => ({
      name: 'Range observed',
      detail: end,
      colour: palette.text,
      values: flows(observed.map((month) => month[end])),
    })),
  ];
  return [
    { name: 'The models against the record', option: monthsOption(history, project.withUnit('Inflow', 'flow')) },
    ...futures.map(({ name, median }) => {
      const lines = props.models.flatMap((model) =>
        model.changes.filter(({ future }) => future === name).map(({ percent }) => ofModel(model.name, percent)),
      );
      return {
        name,
        option: monthsOption(
          [...lines, { name: 'Median', values: median, colour: seriesColour(palette, HUES.blue) }],
          'Change (%)',
        ),
      };
    }),
  ];
});
</script>

<template>
  <p v-if="leftOut.length > 0">
    Left out, for missing the historical range:
    {{
      listInWords(
        leftOut.map(
          ({ name, missed = [] }) => `${name} (${missed.map((month) => SHORT_MONTH_NAMES[month - 1]).join(', ')})`,
        ),
      )
    }}.
  </p>
  <p v-else>No model is left out.</p>
  <p v-for="note in projection.notes" :key="note" class="notice warning">{{ note }}</p>
  <div class="columns" style="--column: 240px">
    <BaseChart v-for="({ name, option }, index) in charts" :key="index" :name="name" :option="option" :height="230" />
  </div>
  <DataTable v-bind="inflowFactorsTable(projection.futures)" />
</template>
