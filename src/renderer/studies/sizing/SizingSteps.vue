<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { isoDate } from '../../../core/base/time.ts';
import {
  recordRequestSchema,
  type Finding,
  type SizingRequest,
  type StepId,
} from '../../../core/studies/sizing/index.ts';
import { shownSentence } from '../../ui/api/sentences.ts';
import { api } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import TimeChart from '../../ui/charts/TimeChart.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import AddAlternative from './AddAlternative.vue';
import { curvesChart, drawdownPanel, flowsChart, headChart, outletsChart } from './step-charts.ts';
import WarningList from '../../ui/controls/WarningList.vue';
import MadeFrom from '../../ui/results/MadeFrom.vue';

const props = defineProps<{ request: SizingRequest }>();
const [project, theme] = [useProject(), useTheme()];

const { result, error, isBusy } = useLive(
  () => props.request,
  (request) => api.call('sizing.size', { request }),
);
const { result: curves, isBusy: areCurvesBusy } = useLive(
  () => recordRequestSchema.parse(props.request),
  (request) => api.call('sizing.curves', { request }),
);

const charts = computed(() => {
  const found = new Map<StepId, { name: string; option: EChartsOption }>();
  if (!result.value) return found;
  const { sizing } = result.value;
  const look = { palette: theme.palette, units: project.units };
  found.set('flows', { name: 'Flow percentiles', option: flowsChart(sizing, look) });
  if (curves.value)
    found.set('curve', { name: 'Storage for each yield', option: curvesChart(sizing, curves.value, look) });
  found.set('head', { name: 'Head for the target', option: headChart(sizing, look) });
  return found.set('outlets', { name: 'Outlets for each head', option: outletsChart(sizing, look) });
});
const drawdown = computed(() => (result.value ? [drawdownPanel(result.value.sizing)] : []));
const goesOnTop = ({ id, severity }: Finding): boolean => severity !== 'note' || id === 'synthetic';
const TONES = { impossible: 'bad', warning: 'warning', note: '' };

describeExports(() => {
  if (!result.value) return {};
  const { record } = result.value.sizing;
  return {
    of: { Series: record.name },
    facts: { Period: `${isoDate(record.first)} to ${isoDate(record.last)}` },
    series: [record],
  };
});
</script>

<template>
  <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
  <p v-else-if="!result" class="muted" role="status">Sizing…</p>
  <div v-else class="stack" :aria-busy="isBusy">
    <p
      v-for="finding in result.findings.filter(goesOnTop)"
      :key="finding.id"
      class="notice"
      :class="finding.id === 'synthetic' ? 'warning' : TONES[finding.severity]"
      :role="finding.severity === 'note' ? undefined : 'alert'"
    >
      {{ shownSentence(finding.message) }}
    </p>
    <WarningList :warnings="result.ofStep" />
    <MadeFrom :provenance="result.provenance" />
    <AddAlternative v-if="result.proposal" :sizing="result.sizing" :is-busy="isBusy" />
    <PanelCard v-for="(step, index) in result.steps" :key="step.id" :title="`${index + 1}. ${step.title}`">
      <template #tools>
        <strong class="result">{{ step.result }}</strong>
      </template>
      <div class="columns">
        <div class="stack">
          <div class="notice working">
            <p v-for="line in step.working" :key="line">{{ line }}</p>
          </div>
          <p class="muted">{{ step.explanation }}</p>
          <p v-for="finding in step.findings.filter((each) => !goesOnTop(each))" :key="finding.id">
            {{ shownSentence(finding.message) }}
          </p>
        </div>
        <TimeChart v-if="step.id === 'storage'" :panels="drawdown" />
        <template v-for="[id, { name, option }] in charts" :key="id">
          <BaseChart
            v-if="id === step.id"
            :name="name"
            :option="option"
            :height="id === 'curve' ? 280 : 200"
            :aria-busy="id === 'curve' && areCurvesBusy"
          />
        </template>
      </div>
    </PanelCard>
  </div>
</template>

<style scoped>
.columns {
  --column: 340px;
}
.result {
  color: var(--accent);
  font-size: 15px;
}
.working {
  font-variant-numeric: tabular-nums;
  line-height: 1.7;
}
</style>
