<script setup lang="ts">
import { computed } from 'vue';
import { nameKey } from '../../../core/base/series.ts';
import { toDay } from '../../../core/base/time.ts';
import type { CalibrationOptions } from '../../../core/inflows/catchments.ts';
import { calibrationTable } from '../../../core/studies/operation/index.ts';
import { dailyEdges, type TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import DateField from '../../ui/controls/DateField.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useCatchments } from './catchment-store.ts';

const props = defineProps<{ flow: string; index: number }>();
const project = useProject();
const store = useCatchments();
const saved = computed(() =>
  nameKey(store.calibration?.result.catchment.flow ?? '') === nameKey(props.flow) ? store.calibration : undefined,
);
const result = computed(() => saved.value?.result);
const isAdopted = computed(
  () => JSON.stringify(result.value?.catchment) === JSON.stringify(project.model.dispatch?.catchments[props.index]),
);
const change = (more: Partial<CalibrationOptions>): void =>
  void (store.calibrating = { ...store.calibrating, ...more });

function adopt(): void {
  const catchment = result.value?.catchment;
  if (catchment)
    project.edit(`Calibrate ${props.flow}`, (model) => model.dispatch?.catchments.splice(props.index, 1, catchment));
}

const panels = computed((): TimePanel[] => {
  if (!result.value) return [];
  const { calibration, measured, simulated } = result.value;
  const edges = dailyEdges(toDay(calibration.from), measured.length);
  const lines = [
    { name: 'Measured', edges, values: measured, hue: HUES.grey },
    { name: 'Model', edges, values: simulated, hue: HUES.blue },
  ];
  return [{ name: props.flow, quantity: 'flow', lines }];
});

describeExports(() => ({ of: { Catchment: props.flow }, warnings: result.value?.warnings }));
</script>

<template>
  <PanelCard
    title="Calibration"
    help="Searches for the parameters that best give the measured flow. KGE and NSE are 1 for a perfect fit. With no dates: a year to warm up, half of the rest to calibrate, and the other half to validate."
  >
    <template #tools>
      <button class="primary" :disabled="store.calibrationJob.isRunning" @click="store.calibrate(flow)">
        Calibrate
      </button>
    </template>
    <div class="row">
      <DateField
        label="Calibrate from"
        absent="automatic"
        :model-value="store.calibrating.from"
        @update:model-value="change({ from: $event })"
      />
      <DateField
        label="Validate from"
        absent="automatic"
        :model-value="store.calibrating.validateFrom"
        @update:model-value="change({ validateFrom: $event })"
      />
      <DateField
        label="Validate to"
        absent="automatic"
        :model-value="store.calibrating.to"
        @update:model-value="change({ to: $event })"
      />
      <label class="field">
        <span>Measure</span>
        <select
          :value="store.calibrating.measure"
          @change="change({ measure: store.calibrating.measure === 'kge' ? 'nse' : 'kge' })"
        >
          <option value="kge">KGE</option>
          <option value="nse">NSE</option>
        </select>
      </label>
      <NumberField
        label="Tries"
        whole
        :model-value="store.calibrating.evaluations"
        :min="10"
        :max="100_000"
        @update:model-value="change({ evaluations: $event })"
      />
    </div>
    <JobProgress :job="store.calibrationJob" label="Calibrating" />
    <template v-if="result">
      <MadeFrom :provenance="saved?.provenance">Calibrate again.</MadeFrom>
      <WarningList :warnings="result.warnings" />
      <DataTable v-bind="calibrationTable(result)" />
      <TimeChart :panels="panels" />
      <p v-if="isAdopted" class="muted">The catchment has these parameters.</p>
      <!-- Parameters fitted to another area or other weather are of no use, and adopting them would undo that edit. -->
      <div v-else-if="!saved?.provenance.outOfDate">
        <button class="primary" @click="adopt">Use these parameters</button>
      </div>
    </template>
  </PanelCard>
</template>
