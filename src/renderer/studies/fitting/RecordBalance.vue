<script setup lang="ts">
import { computed } from 'vue';
import { localNumber } from '../../../core/base/notation.ts';
import { CLOSING_TOLERANCE } from '../../../core/inflows/balance.ts';
import type { CheckedRecord } from '../../../core/studies/fitting/index.ts';
import { seriesLine } from '../../ui/charts/series-line.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ checked: CheckedRecord }>();
const project = useProject();

const panels = computed((): TimePanel[] => {
  const { record, closure, computed: made } = props.checked;
  const inflow = { ...seriesLine(record.inflow), name: made ? 'Computed inflow' : 'Inflow' };
  const raw = made?.isSmoothed
    ? [{ ...inflow, name: 'Before smoothing', values: made.raw, style: 'dotted' as const }]
    : [];
  const unexplained: TimePanel[] = closure
    ? [
        {
          name: 'Unexplained gain',
          quantity: 'flow',
          lines: [{ ...seriesLine(closure.residual), hue: 'text' }],
          height: 110,
        },
      ]
    : [];
  return [
    { name: 'Storage', quantity: 'volume', lines: [seriesLine(record.storage)], height: 130 },
    { name: 'Flow', quantity: 'flow', lines: [inflow, seriesLine(record.release), ...raw], height: 150 },
    ...unexplained,
  ];
});

const verdict = computed(() => {
  const { closure, record } = props.checked;
  if (!closure) return 'The inflow is the change in storage plus all that left the lake.';
  const { closedShare, medianError, meanResidual } = closure;
  return `It closes to within ${100 * CLOSING_TOLERANCE} % of the flow on ${localNumber(String(Math.floor(1000 * closedShare) / 10))} % of the ${record.storage.step}s. The median error is ${project.format(Number(medianError.toFixed(4)), 'flow', 2)}, and the mean unexplained ${meanResidual < 0 ? 'loss' : 'gain'} ${project.format(Number(Math.abs(meanResidual).toFixed(4)), 'flow', 2)}.`;
});
</script>

<template>
  <PanelCard title="Water balance" :help="verdict">
    <TimeChart :panels="panels" />
    <DataTable v-if="checked.closure?.openings.rows.length" v-bind="checked.closure.openings" />
  </PanelCard>
</template>
