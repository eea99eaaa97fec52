<script setup lang="ts">
import { computed } from 'vue';
import { namesOf } from '../../../core/engine/model.ts';
import { SEARCH_LIMITS } from '../../../core/engine/search.ts';
import { scorecardFacts } from '../../../core/studies/sizing/index.ts';
import { api } from '../../ui/api/client.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameField from '../../ui/controls/NameField.vue';
import NumberInput from '../../ui/controls/NumberInput.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import AlternativeList from './AlternativeList.vue';
import AlternativeRun from './AlternativeRun.vue';
import FrontsChart from './FrontsChart.vue';
import ScorecardPanel from './ScorecardPanel.vue';
import { useAlternatives } from './store.ts';

const [project, store, navigation] = [useProject(), useAlternatives(), useNavigation()];

const { result: alternatives } = useLive(
  () => store.version,
  () => api.call('sizing.alternatives', {}),
);
const {
  result: scorecard,
  error,
  isBusy,
} = useLive(
  () => ({ ...store.selection, version: store.version }),
  async (selection) => {
    await project.saved();
    return api.call('sizing.scorecard', selection);
  },
);

const shown = computed(() => (alternatives.value ?? []).filter(({ name }) => store.names.includes(name)));
const canSearch = computed(() => shown.value.some(({ isTunable }) => isTunable) && !project.summary?.readOnly);

async function search(): Promise<void> {
  if ((await store.search()) !== 0 || store.job.isCancelling) return;
  useMessages().tell('Each has been searched that far already. Raise the evaluations to go on.');
}

describeExports(() => ({ facts: scorecard.value && scorecardFacts(scorecard.value) }));
</script>

<template>
  <PanelCard
    title="Alternatives"
    help="Each is a scenario. A search tunes each one’s own policy, so that none loses for being badly run."
  >
    <template #tools>
      <button class="link" @click="navigation.go('scenarios')">Edit as scenarios</button>
      <NumberInput
        v-model="store.settings.evaluations"
        label="Evaluations for each alternative"
        whole
        :min="1"
        :max="SEARCH_LIMITS.evaluations"
      />
      <span class="muted">evaluations each</span>
      <button class="primary" :disabled="!canSearch || store.job.isRunning" @click="search">Search the policies</button>
    </template>
    <AlternativeList :alternatives="alternatives ?? []" />
    <div class="row">
      <NameField
        v-if="project.model.floods?.length"
        label="Design flood"
        :names="namesOf(project.model.floods)"
        absent="None"
        :model-value="store.selection.flood"
        @update:model-value="store.settings.flood = $event"
      />
      <button class="link" @click="navigation.go('floods')">
        {{ project.model.floods?.length ? 'Route each, as a scenario, on the Floods screen' : 'Add a design flood' }}
      </button>
    </div>
    <JobProgress :job="store.job" label="Searching the alternatives" />
  </PanelCard>
  <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
  <p v-else-if="project.model.objectives.length === 0" class="notice">
    The project has no objectives to score the alternatives by.
    <button class="link" @click="navigation.go('objectives')">Add some</button>
  </p>
  <p v-else-if="!scorecard" class="muted" role="status">Running the alternatives…</p>
  <p v-else-if="scorecard.columns.length === 0" class="muted">Tick the alternatives to compare.</p>
  <div v-else class="stack" :aria-busy="isBusy">
    <FrontsChart :alternatives="shown" :scorecard="scorecard" />
    <ScorecardPanel :scorecard="scorecard" :has-fronts="shown.some(({ front }) => front)" />
    <AlternativeRun :scorecard="scorecard" />
  </div>
</template>
