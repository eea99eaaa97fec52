<script setup lang="ts">
/** A file as it was read, for the user to check before it becomes a flood. */
import { computed, reactive, ref } from 'vue';
import type { FileContent } from '../../../core/base/protocol.ts';
import { MILLISECONDS_PER_HOUR, positionsAt } from '../../../core/base/time.ts';
import { floodStart, meanFlows } from '../../../core/engine/floods.ts';
import { namesOf, ofKind } from '../../../core/engine/model.ts';
import { HINT_CHOICES, type Hints } from '../../../core/exchange/formats.ts';
import { describeFlood } from '../../../core/studies/floods/index.ts';
import { shownSentence } from '../../ui/api/sentences.ts';
import { api } from '../../ui/api/client.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import NameField from '../../ui/controls/NameField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useRouting } from './routing-store.ts';

const props = defineProps<{ file: FileContent }>();
const [project, routing] = [useProject(), useRouting()];
const UNITS = ['m³/s', 'cfs', 'kcfs', 'L/s'];
const QUESTIONS = {
  dateOrder: 'Order of dates',
  decimal: 'Decimal mark',
  duplicates: 'Of a repeated time, keep',
} as const;
const inflows = computed(() => namesOf(ofKind(project.model.elements, 'inflow')));
const feeds = reactive<Record<string, string | undefined>>({});
const answers = reactive<Partial<Record<keyof typeof QUESTIONS, string>>>({});
const unit = ref<string>();
/** Kept through a refusal, so that the choice which caused it can be taken back. */
const columns = ref<readonly string[]>([]);

const { result, error, isBusy } = useLive(
  () => ({ feeds, answers, unit: unit.value }),
  async () => {
    const map = Object.entries(feeds).flatMap(([inflow, column]) => (column === undefined ? [] : { inflow, column }));
    const units = columns.value.flatMap((column) => (unit.value ? { column, unit: unit.value } : []));
    const reading = await api.call('floods.read', { file: props.file, map, hints: { ...answers, units } as Hints });
    columns.value = reading.columns;
    return reading;
  },
);
const flood = computed(() => result.value?.flood);
const refusal = computed(() => error.value ?? result.value?.question);
const panels = computed((): TimePanel[] => {
  const start = flood.value ? floodStart(flood.value, project.model) : 0;
  const lines = (flood.value?.hydrographs ?? []).map((each) => {
    const hours = Float64Array.from(each.hours);
    const edges = positionsAt(
      hours.map((hour) => start + hour * MILLISECONDS_PER_HOUR),
      project.model.timeZone,
    );
    return { name: each.inflow, edges, values: meanFlows(each, hours) };
  });
  return [{ name: 'Mean flow between the file’s times', quantity: 'flow', lines, height: 200 }];
});
</script>

<template>
  <PanelCard :title="file.name" :aria-busy="isBusy">
    <template #tools>
      <button @click="routing.file = undefined">Back</button>
      <button class="primary" :disabled="!flood || isBusy" @click="flood && routing.add(flood)">
        Route this flood
      </button>
    </template>
    <p v-if="refusal" class="notice bad" role="alert">{{ shownSentence(refusal) }}</p>
    <div class="row">
      <NameField
        v-for="inflow in inflows"
        :key="inflow"
        v-model="feeds[inflow]"
        :label="`Column for ${inflow}`"
        :names="columns"
        absent="By its name"
      />
      <NameField v-model="unit" label="Unit" :names="UNITS" absent="As the file says" />
      <NameField
        v-for="(label, key) in QUESTIONS"
        :key="key"
        v-model="answers[key]"
        :label="label"
        :names="HINT_CHOICES[key]"
        absent="As the file shows"
      />
    </div>
    <template v-if="flood">
      <p>{{ describeFlood(flood, project.model) }}</p>
      <TimeChart :panels="panels" />
    </template>
    <WarningList :warnings="result?.warnings ?? []" />
  </PanelCard>
</template>
