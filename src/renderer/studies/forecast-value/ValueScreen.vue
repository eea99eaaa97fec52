<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { formatNumber, listInWords } from '../../../core/base/units.ts';
import { ASSUMED_PRICE } from '../../../core/engine/model.ts';
import { namesOf } from '../../../core/engine/model.ts';
import { STEPS, type StepName } from '../../../core/studies/forecast-value/index.ts';
import { api } from '../../ui/api/client.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import { ask } from '../../ui/dialogs/projects.ts';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import ReportButton from '../../ui/runs/ReportButton.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import CeilingSettings from './CeilingSettings.vue';
import ClimateModels from './ClimateModels.vue';
import ForecastSettings from './ForecastSettings.vue';
import RepeatSettings from './RepeatSettings.vue';
import SelectionSettings from './SelectionSettings.vue';
import StepResults from './StepResults.vue';
import { PAGES, useValueStudy, type Page } from './store.ts';

const [store, project, navigation] = [useValueStudy(), useProject(), useNavigation()];
const reservoir = computed(() => store.reservoirs.find((name) => name === store.settings.reservoir));
watchEffect(() => {
  if (reservoir.value === undefined && store.reservoirs.length > 0) void store.open(store.reservoirs[0]);
});

const isReady = computed(() => store.isLoaded && reservoir.value !== undefined);
const { result: choices, error: obstacle } = useLive(
  () =>
    isReady.value
      ? { reservoir: reservoir.value, period: store.settings.period, baseline: store.settings.baseline }
      : undefined,
  (input) => api.call('value.choices', input),
);
const { result: saved, isBusy } = useLive(
  () => (isReady.value ? { settings: store.settings, version: store.version } : undefined),
  ({ settings }) => api.call('value.get', { reservoir: settings.reservoir, settings }),
);
const study = computed(() => {
  const found = saved.value?.study;
  const { price, season } = store.settings;
  return found && { ...found, settings: { ...found.settings, price, season } };
});

/** The sets of inflows that are asked for and have no result. */
const climatesNotRun = computed(() =>
  (store.settings.climates ?? namesOf(project.model.inflowSets)).filter(
    (wanted) => !study.value?.climates.some(({ name }) => name === wanted),
  ),
);

function stateOf(id: Page): 'done' | 'partly done' | 'out of date' | undefined {
  if (id === 'results' || !(id === 'climates' ? study.value?.climates.length : study.value?.[id])) return undefined;
  if (saved.value?.outOfDate.includes(id)) return 'out of date';
  return id === 'climates' && climatesNotRun.value.length > 0 ? 'partly done' : 'done';
}

const place = computed(() => PAGES.findIndex(({ id }) => id === store.page));
const page = computed(() => PAGES[place.value]);
const isStale = computed(() =>
  (store.page === 'results' ? STEPS : [store.page]).some((id) => stateOf(id) === 'out of date'),
);
const provenance = computed(
  () => saved.value && { ...saved.value.provenance, ...(!isStale.value && { outOfDate: undefined }) },
);
const isBlocked = computed(() => store.job.isRunning || obstacle.value !== undefined);
const hasClimates = computed(() => (store.settings.climates ?? project.model.inflowSets).length > 0);
const usualPrice = computed(
  () => formatNumber(choices.value?.price ?? ASSUMED_PRICE) + (choices.value?.price === undefined ? ', assumed' : ''),
);

/** A step that is run again takes the place of its earlier results, and a new ceiling takes the place of all. */
async function run(steps: StepName[]): Promise<boolean> {
  const needed = ({ id }: { id: Page }): boolean =>
    steps.some(
      (step) =>
        step === id || (step !== 'ceiling' && id === 'selection') || (step === 'climates' && id === 'assessment'),
    );
  const losesAll = stateOf('ceiling') === 'out of date';
  const lost = PAGES.filter((each) =>
    losesAll ? stateOf(each.id) : needed(each) && stateOf(each.id) === 'out of date',
  );
  const titles = listInWords(lost.map(({ title }) => `“${title}”`));
  const text = `The saved results under ${titles} were found with other settings or another project. Undo does not bring them back.`;
  if (lost.length > 0 && !(await ask({ title: 'Replace the earlier results?', text, confirm: 'Run and replace' })))
    return false;
  return store.run(steps);
}

async function runAll(): Promise<void> {
  if (await run([...STEPS])) store.page = 'results';
}

async function setPrice(price?: number): Promise<void> {
  store.settings.price = price;
  await store.present();
}
const offersWholeStudy = computed(
  () => !study.value && !isBlocked.value && (place.value === 0 || page.value.id === 'results'),
);

describeExports(() => ({ of: { Reservoir: reservoir.value } }));
</script>

<template>
  <ScreenFrame
    title="Forecast value"
    help="What a forecast of inflow is worth in energy and money, today and in a changed climate."
    side-width="230px"
  >
    <template #tools><ReportButton :scenarios="[]" study="value" :disabled="!study" /></template>
    <template v-if="reservoir !== undefined" #side>
      <label class="field">
        <span>Reservoir</span>
        <NameSelect
          :model-value="reservoir"
          label="Reservoir"
          :names="store.reservoirs"
          :disabled="store.job.isRunning"
          @update:model-value="(name) => name && store.open(name)"
        />
      </label>
      <NumberField
        :model-value="store.settings.price"
        label="Price of energy"
        quantity="price"
        :min="0"
        :absent="usualPrice"
        @update:model-value="setPrice"
      />
      <ol class="bare stack tight" aria-label="Steps">
        <li v-for="({ id, title }, index) in PAGES" :key="id">
          <button class="quiet step" :aria-current="id === store.page ? 'step' : undefined" @click="store.page = id">
            {{ index + 1 }}. {{ title }}
            <span v-if="stateOf(id)" class="badge push" :class="stateOf(id) === 'done' ? 'good' : 'warning'">{{
              stateOf(id)
            }}</span>
          </button>
        </li>
      </ol>
      <button v-if="!offersWholeStudy" :disabled="isBlocked" @click="runAll">Run the whole study</button>
      <p class="help">
        Finished steps are saved with the project, and are not run again until something that they rest on changes.
      </p>
    </template>

    <EmptyState
      v-if="store.reservoirs.length === 0"
      title="No reservoir has a plant"
      text="The value of a forecast is counted in energy, so the study needs a reservoir with a plant, and three years of inflow or more."
    >
      <button class="primary" @click="navigation.go('network')">Open the network</button>
    </EmptyState>
    <template v-else>
      <PanelCard :title="`${place + 1}. ${page.title}`" :help="page.help">
        <CeilingSettings v-if="page.id === 'ceiling'" :choices="choices" />
        <SelectionSettings v-else-if="page.id === 'selection'" :choices="choices" />
        <ForecastSettings v-else-if="page.id === 'assessment'" :choices="choices" :study="study" />
        <RepeatSettings v-else-if="page.id !== 'results'" :step="page.id" :choices="choices" />
        <p v-if="obstacle" class="notice bad" role="alert">{{ obstacle }}</p>
        <div v-if="page.id !== 'results'" class="row">
          <button
            :class="{ primary: stateOf(page.id) !== 'done' && (study || place > 0) }"
            :disabled="isBlocked || (page.id === 'climates' ? !hasClimates : stateOf(page.id) === 'done')"
            @click="run([page.id])"
          >
            {{ page.run }}
          </button>
          <button :class="{ primary: stateOf(page.id) === 'done' }" @click="store.page = PAGES[place + 1].id">
            Next
          </button>
        </div>
        <JobProgress :job="store.job" label="Running the study" />
        <MadeFrom v-if="!store.job.isRunning" :provenance="provenance" />
        <p v-if="page.id === 'climates' && stateOf('climates') && climatesNotRun.length > 0" class="notice warning">
          The study has not been run under {{ listInWords(climatesNotRun.map((name) => `“${name}”`)) }}.
        </p>
      </PanelCard>
      <div v-if="study" class="stack results" :aria-busy="isBusy && !store.job.isRunning">
        <StepResults :study="study" :page="page.id" />
      </div>
      <EmptyState
        v-else-if="offersWholeStudy"
        :title="`What is a forecast worth to ${reservoir}?`"
        text="The study operates the reservoir with no forecast, with forecasts and with perfect foresight, and compares the energy. Go through the steps, or run them all with their defaults."
      >
        <button class="primary" @click="runAll">Run the whole study</button>
      </EmptyState>
      <ClimateModels v-if="page.id === 'climates' && !obstacle" />
    </template>
  </ScreenFrame>
</template>

<style scoped>
.results:empty {
  display: none;
}
.step {
  display: flex;
  gap: 6px;
  align-items: center;
  justify-content: flex-start;
  width: 100%;
  text-align: left;
}
.step[aria-current] {
  background: var(--accent-wash);
  color: var(--accent);
}
</style>
