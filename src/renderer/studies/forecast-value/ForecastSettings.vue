<script setup lang="ts">
import { computed } from 'vue';
import {
  candidateId,
  describeCandidate,
  FORECAST_SOURCES,
  isEnsembleSource,
  listCandidates,
  MOST_INPUTS,
  readsArchive,
  selectedInputs,
  type Study,
} from '../../../core/studies/forecast-value/index.ts';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import NumberInput from '../../ui/controls/NumberInput.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useValueStudy, type Choices } from './store.ts';
import { atLeastADay } from '../../../core/studies/daily.ts';

const props = defineProps<{ choices: Choices | undefined; study: Study | undefined }>();
const [store, project, navigation] = [useValueStudy(), useProject(), useNavigation()];
const forecast = computed(() => store.settings.forecast);
const archives = computed(() => props.choices?.archives ?? []);
const usesArchive = computed(() => readsArchive(forecast.value.source));
const hasArchive = computed(() => usesArchive.value && archives.value.length > 0);
const records = computed(() =>
  project.series
    .filter(({ name, quantity }) => quantity === 'flow' && !archives.value.includes(name))
    .map(({ name }) => name),
);

const ENSEMBLE_HELP =
  'Each step takes the ensemble that the Today screen would have had on its first morning, of the flows above the reservoir.';
const HELP = {
  perfect: 'The true inflows: the most that this information can be worth.',
  skill:
    'Skill is the correlation between forecast and true departures from the usual inflow: 0 knows nothing, and 1 is perfect.',
  archive: 'Each step uses the latest forecast issued by its first day. The archive must cover the period.',
  resampled:
    'Errors are drawn from the archive’s most similar cases, so a short archive, or one of another river, serves the whole period.',
};

const inputs = computed(
  () => store.settings.inputs ?? (props.study?.selection ? selectedInputs(props.study.selection) : []),
);
const candidates = computed(() => {
  const offered = listCandidates(
    store.settings.horizon,
    store.settings.otherSeries ?? props.choices?.otherSeries ?? [],
  );
  return new Map([...offered, ...inputs.value].map((candidate) => [candidateId(candidate), candidate]));
});
const ticked = computed({
  get: () => inputs.value.map(candidateId),
  set: (ids) =>
    (store.settings.inputs = ids.length > 0 ? ids.flatMap((id) => candidates.value.get(id) ?? []) : undefined),
});
const items = computed(() =>
  [...candidates.value].map(([id, candidate]) => ({
    id,
    name: describeCandidate(candidate, props.choices?.step ?? atLeastADay(project.model.step)),
    disabled: ticked.value.length >= MOST_INPUTS && !ticked.value.includes(id),
  })),
);
</script>

<template>
  <div class="row">
    <SelectField v-model="forecast.source" label="Forecasts" aria-label="Forecasts" :choices="FORECAST_SOURCES" />
    <NumberField v-if="forecast.source === 'skill'" v-model="forecast.skill" label="Skill" :min="0" :max="1" />
    <template v-if="hasArchive || isEnsembleSource(forecast.source)">
      <NameField
        v-if="hasArchive"
        :model-value="forecast.archive ?? archives[0]"
        label="Archive"
        :names="archives"
        @update:model-value="forecast.archive = $event"
      />
      <label class="field">
        <span>Percentile of its members</span>
        <NumberInput
          v-model="forecast.percentile"
          label="Percentile"
          :min="0"
          :max="100"
          absent="their mean"
          @clear="forecast.percentile = undefined"
        />
      </label>
      <NameField
        v-if="forecast.source === 'resampled'"
        v-model="forecast.observed"
        label="It forecast"
        :names="records"
        absent="this reservoir’s inflow"
      />
    </template>
  </div>
  <p v-if="usesArchive && choices && archives.length === 0" class="notice warning">
    The project has no forecast archive: a file of flows with the date on which each forecast was issued.
    <button class="link" @click="navigation.go('data')">Import one</button>
  </p>
  <p v-else class="help">{{ isEnsembleSource(forecast.source) ? ENSEMBLE_HELP : HELP[forecast.source] }}</p>
  <details>
    <summary>Inputs: {{ store.settings.inputs ? 'your own choice' : 'as selected in step 2' }}</summary>
    <TickList v-model="ticked" label="What the policy is told" :items="items" />
    <button v-if="store.settings.inputs" class="link" @click="store.settings.inputs = undefined">
      Use the selection
    </button>
  </details>
</template>
