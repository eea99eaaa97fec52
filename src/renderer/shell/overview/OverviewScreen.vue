<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { extent } from '../../../core/base/arrays.ts';
import { placeAmong } from '../../../core/base/series.ts';
import { describeInstant, isoPosition } from '../../../core/base/time.ts';
import { formatNumber } from '../../../core/base/units.ts';
import { damAsOf, namesOf } from '../../../core/engine/model.ts';
import { mapState } from '../../../core/engine/runs.ts';
import { api } from '../../ui/api/client.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import CannotRun from '../../ui/runs/CannotRun.vue';
import { useAttempt } from '../../ui/runs/live-run.ts';
import ObjectiveTiles from '../../ui/runs/ObjectiveTiles.vue';
import PeriodSelect from '../../ui/runs/PeriodSelect.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSelection } from '../../ui/stores/selection.ts';
import ReservoirSection from '../../workbench/network/ReservoirSection.vue';
import { reservoirInView } from '../../workbench/network/section.ts';
import StartingSection from '../../workbench/network/StartingSection.vue';
import AttentionList from './AttentionList.vue';
import LiveNetwork from './LiveNetwork.vue';
import { NO_MOMENT, waterIn } from './moment.ts';
import { latestMorning, morningMoment } from './morning.ts';
import MorningAttention from './MorningAttention.vue';
import { findNextStep, type NextStep } from './next-steps.ts';
import TimeSlider from './TimeSlider.vue';

const [project, navigation] = [useProject(), useNavigation()];
const scenario = useSelection('scenario');
const isEmpty = computed(() => project.model.elements.length === 0);
const run = computed(() =>
  scenario.value === undefined ? { period: navigation.period } : { scenario: scenario.value },
);
const {
  view: played,
  problems,
  isBusy,
} = useAttempt(
  () => (isEmpty.value ? undefined : run.value),
  (request) => api.call('runs.playback', request),
);

const { result: logged } = useLive(() => true, latestMorning);
const VIEWS = [
  { id: 'run', label: 'A run' },
  { id: 'morning', label: 'This morning' },
] as const;
const chosenView = ref<(typeof VIEWS)[number]['id']>();
const view = computed({
  get: () => chosenView.value ?? (logged.value && logged.value.entry.until > Date.now() ? 'morning' : 'run'),
  set: (id) => (chosenView.value = id),
});
const morning = computed(() => (view.value === 'morning' ? logged.value : undefined));
const playback = computed(() => (view.value === 'run' ? played.value : undefined));
const model = computed(() => playback.value?.model ?? project.model);

/** The time is kept, and not the frame, so that another run opens on the same day. */
const position = ref(-Infinity);
const frame = computed({
  get: () => Math.max(0, placeAmong(playback.value?.starts ?? [], position.value)),
  set: (index) => (position.value = playback.value?.starts[index] ?? -Infinity),
});
const moment = computed(() => {
  if (morning.value) return morningMoment(project.model, morning.value);
  return playback.value ? mapState(playback.value, (values) => values[frame.value]) : NO_MOMENT;
});
const greatestFlow = computed(() => {
  const ofRun = playback.value?.links.map(({ values }) => extent(values)[1]);
  return Math.max(1e-6, ...(ofRun ?? moment.value.links.map(({ values }) => values || 0)));
});
watch(frame, () => (navigation.question = undefined));

const reservoir = computed(() => {
  const found = reservoirInView(model.value, navigation.element);
  return found && playback.value ? damAsOf(found, Math.floor(playback.value.starts[frame.value])) : found;
});
const water = computed(() => reservoir.value && waterIn(moment.value, reservoir.value.name));

function askWhy(start: number, name: string): void {
  navigation.question = { date: isoPosition(start, project.model.timeZone), reservoir: name, run: run.value };
}
function showMiss(at: number, element: string): void {
  [frame.value, navigation.element] = [at, element];
}

const nextStep = computed(() => findNextStep(project.model, project.series, project.problems));
const take = ({ place }: NextStep): void => (typeof place === 'string' ? navigation.go(place) : navigation.goTo(place));
</script>

<template>
  <ScreenFrame v-if="isEmpty && nextStep" title="Overview">
    <EmptyState
      :title="nextStep.title"
      :text="`${nextStep.text} This screen then shows the water in each lake and river at any time, and what to do next.`"
    >
      <button class="primary" @click="take(nextStep)">{{ nextStep.action }}</button>
      <button @click="navigation.go('data')">Import series</button>
    </EmptyState>
  </ScreenFrame>
  <ScreenFrame v-else title="Overview" side-width="clamp(380px, 33%, 540px)" side-last>
    <template #tools>
      <label v-if="view === 'run' && project.model.scenarios.length > 0" class="inline">
        Run
        <NameSelect
          v-model="scenario"
          label="Run"
          :names="namesOf(project.model.scenarios)"
          absent="The current rules"
        />
      </label>
      <PeriodSelect v-if="view === 'run' && scenario === undefined" />
      <TabBar v-model="view" label="What is shown" :tabs="VIEWS" />
    </template>
    <template #side>
      <ObjectiveTiles
        v-if="playback?.objectives.length"
        class="scores"
        :objectives="playback.objectives"
        :aria-busy="isBusy"
      />
      <PanelCard v-if="reservoir" :title="reservoir.name">
        <template #tools>
          <button v-if="playback" class="quiet" @click="askWhy(playback.starts[frame], reservoir.name)">
            Why this release?
          </button>
        </template>
        <ReservoirSection
          v-if="water"
          :model="model"
          :reservoir="reservoir"
          :water="water"
          :is-read-only="view === 'run' && scenario !== undefined"
        />
        <StartingSection v-else :name="reservoir.name" />
      </PanelCard>
      <PanelCard v-if="playback" title="Needs attention" :aria-busy="isBusy">
        <AttentionList :playback="playback" :frame="frame" @show="showMiss" />
      </PanelCard>
      <PanelCard v-else-if="morning" title="Needs attention"><MorningAttention :logged="morning" /></PanelCard>
      <CannotRun v-else-if="view === 'run'" :problems="problems" />
    </template>
    <section v-if="nextStep" class="row notice next" aria-label="Next step">
      <p>
        <strong>Next: {{ nextStep.title }}.</strong> {{ nextStep.text }}
      </p>
      <button @click="take(nextStep)">{{ nextStep.action }}</button>
    </section>
    <div class="stack tight boxed stage" :aria-busy="isBusy && playback !== undefined">
      <LiveNetwork v-model="navigation.element" :model="model" :moment="moment" :greatest-flow="greatestFlow" />
      <template v-if="playback">
        <TimeSlider v-model="frame" :playback="playback" />
        <p class="help">
          Flows are means over the step, and levels are at its end. A link’s width follows the root of its flow.
          <template v-if="playback.member"
            >The picture and the missed limits are of member {{ playback.member }}.</template
          >
          <template v-if="playback.starts.length < playback.stepCount">
            Of {{ formatNumber(playback.stepCount) }} steps, the {{ formatNumber(playback.starts.length) }} most
            eventful are shown.
          </template>
        </p>
      </template>
      <div v-else-if="view === 'morning'" class="row">
        <p v-if="morning">
          The levels of <strong>{{ describeInstant(morning.entry.time, morning.entry.timeZone) }}</strong>, and the
          first releases that {{ morning.entry.by }} ordered then.
        </p>
        <p v-else>The log holds no morning yet. Enter the readings and issue an order, and it is drawn here.</p>
        <button class="push" @click="navigation.go('today')">Open Today</button>
      </div>
    </div>
  </ScreenFrame>
</template>

<style scoped>
.next {
  flex-wrap: nowrap;
  background: var(--accent-wash);
}
.next p {
  flex: 1;
}
/* Four scores stand in two rows of two, and not three and one. */
.scores:has(> :nth-child(4):last-child) {
  grid-template-columns: 1fr 1fr;
}
.stage {
  flex: 1 0 0;
  min-height: 300px;
  padding: 4px 10px 8px;
}
</style>
