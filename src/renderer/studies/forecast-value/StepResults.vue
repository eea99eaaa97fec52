<script setup lang="ts">
import { computed } from 'vue';
import { MONTH_NAMES } from '../../../core/base/time.ts';
import {
  headlineFindings,
  assessmentFindings,
  ceilingFindings,
  ceilingTable,
  climateNotes,
  climateTable,
  curveFindings,
  curveTable,
  listFindings,
  gainTable,
  studyNotes,
  policyTable,
  chosenSeason,
  seasonTable,
  selectionFindings,
  selectionTable,
  yearTable,
  type Study,
} from '../../../core/studies/forecast-value/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { curveOption, yearsOption } from './chart-options.ts';
import ForecastDiagnostics from './ForecastDiagnostics.vue';
import PolicyPlots from './PolicyPlots.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import { useValueStudy, type Page } from './store.ts';

const props = defineProps<{ study: Study; page: Page }>();
const [store, theme] = [useValueStudy(), useTheme()];

const findings = computed(() => {
  const find = {
    ceiling: ceilingFindings,
    selection: selectionFindings,
    assessment: assessmentFindings,
    curve: curveFindings,
    results: (study: Study) => listFindings({ ...study, curve: study.assessment ? undefined : study.curve }),
  };
  return props.page === 'climates' ? [] : find[props.page](props.study);
});
const notes = computed(() => {
  const { study, page } = props;
  if (page === 'ceiling' || page === 'selection') return study.ceiling.notes;
  if (page === 'assessment') return study.assessment?.notes ?? [];
  return page === 'climates' ? climateNotes(study) : studyNotes(study);
});
const isDone = computed(
  () =>
    props.page === 'results' || (props.page === 'climates' ? props.study.climates.length > 0 : props.study[props.page]),
);
const season = computed(() => chosenSeason(props.study));

async function setSeason(end: 'from' | 'to', event: Event): Promise<void> {
  store.settings.season = { ...season.value, [end]: Number((event.target as HTMLSelectElement).value) };
  await store.present();
}

describeExports(() => ({
  facts: {
    Period: `${props.study.ceiling.start} to ${props.study.ceiling.end}`,
    'Held out from': props.study.ceiling.heldOutFrom,
  },
  warnings: studyNotes(props.study),
}));
</script>

<template>
  <PanelCard v-if="page === 'results' && study.assessment" title="What a forecast is worth">
    <p class="answer">{{ [...headlineFindings(study), ...curveFindings(study)].join(' ') }}</p>
    <p v-if="notes.length > 0" class="notice warning" role="note">{{ notes.join('\n') }}</p>
  </PanelCard>
  <PanelCard v-if="isDone">
    <DataTable
      v-if="page === 'results'"
      v-bind="study.climates.length > 0 ? climateTable(study) : policyTable(study)"
    />
    <div v-if="findings.length > 0" class="stack tight">
      <p v-for="finding in findings" :key="finding">{{ finding }}</p>
    </div>
    <p v-if="notes.length > 0 && !(page === 'results' && study.assessment)" class="notice warning" role="note">
      {{ notes.join('\n') }}
    </p>

    <DataTable v-if="page === 'ceiling'" v-bind="ceilingTable(study)" />
    <DataTable
      v-else-if="page === 'selection' && study.selection"
      v-bind="selectionTable(study.ceiling, study.selection)"
    />
    <template v-else-if="page === 'assessment' && study.assessment">
      <DataTable v-bind="gainTable(study, study.assessment)" />
      <DataTable v-bind="seasonTable(study, study.assessment)">
        <template #tools>
          <select
            v-for="end in ['from', 'to'] as const"
            :key="end"
            :value="season[end]"
            :aria-label="`Season ${end}`"
            @change="setSeason(end, $event)"
          >
            <option v-for="(name, month) in MONTH_NAMES" :key="name" :value="month + 1">{{ end }} {{ name }}</option>
          </select>
        </template>
      </DataTable>
      <BaseChart
        name="Gain on the baseline in each year"
        :option="yearsOption(study.ceiling, study.assessment, theme.palette)"
      />
      <DataTable v-bind="yearTable(study, study.assessment)" :max-height="260" />
    </template>
    <template v-else-if="(page === 'curve' || page === 'results') && study.curve">
      <BaseChart name="Gain against skill" :option="curveOption(study.ceiling, study.curve, theme.palette)" />
      <DataTable v-bind="curveTable(study, study.curve)" />
    </template>
    <DataTable v-else-if="page === 'climates'" v-bind="climateTable(study)" />
  </PanelCard>
  <ForecastDiagnostics
    v-if="page === 'assessment' && study.assessment?.diagnostics.length"
    :ceiling="study.ceiling"
    :assessment="study.assessment"
  />
  <PolicyPlots v-if="page === 'ceiling'" :cases="[{ name: 'Historical', ceiling: study.ceiling }]" />
  <PolicyPlots v-else-if="page === 'results'" :cases="[{ ...study, name: 'Historical' }, ...study.climates]" />
</template>

<style scoped>
.answer {
  max-width: 90ch;
  font-size: 15px;
}
</style>
