<script setup lang="ts">
import { computed, watch } from 'vue';
import { formatPowerOfTen } from '../../../core/base/units.ts';
import { namesOf, ofKind, replayableReservoirs, ruleReservoirs, toIds, type Rule } from '../../../core/engine/model.ts';
import { governingTable } from '../../../core/engine/runs.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import MenuButton from '../../ui/controls/MenuButton.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ProblemList from '../../ui/controls/ProblemList.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import CannotRun from '../../ui/runs/CannotRun.vue';
import { useLiveRun } from '../../ui/runs/live-run.ts';
import ManualButton from '../../ui/runs/ManualButton.vue';
import ObjectiveTiles from '../../ui/runs/ObjectiveTiles.vue';
import PeriodSelect from '../../ui/runs/PeriodSelect.vue';
import { usePlotHeight } from '../../ui/runs/plot-height.ts';
import ReplayChoice from '../../ui/runs/ReplayChoice.vue';
import RunPlot from '../../ui/runs/RunPlot.vue';
import ShorterStep from '../../ui/runs/ShorterStep.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useReference } from './reference.ts';
import { additions } from './rule-actions.ts';
import RuleStack from './RuleStack.vue';
import SearchedScoresNotice from './SearchedScoresNotice.vue';
import StartingState from './StartingState.vue';
import TunableNumbers from './TunableNumbers.vue';
import ZonesPanel from './ZonesPanel.vue';

const [project, navigation] = [useProject(), useNavigation()];
const MOST_TABS = 6;
const reservoirs = computed(() => ofKind(project.model.elements, 'reservoir'));
const reservoir = computed(() => {
  const element = project.model.elements.find(({ name }) => name === navigation.element);
  const name = element?.kind === 'plant' ? element.reservoir : element?.name;
  return reservoirs.value.length === 1 ? reservoirs.value[0] : reservoirs.value.find((each) => each.name === name);
});
const inView = computed({ get: () => reservoir.value?.name, set: (name) => (navigation.element = name) });
const tabs = computed(() => [
  { id: undefined, label: 'Whole system' },
  ...reservoirs.value.map(({ name }) => ({ id: name, label: name })),
]);
/** The whole system shows every stack, unless there are too many to take in. */
const stacks = computed(() =>
  reservoir.value ? [reservoir.value] : reservoirs.value.length <= 2 * MOST_TABS ? reservoirs.value : [],
);
const isShared = (rule: Rule): boolean => 'reservoirs' in rule || !namesOf(reservoirs.value).includes(rule.reservoir);
const belongsToStack = (name: string) => (rule: Rule) =>
  ruleReservoirs(rule).includes(name) && (reservoir.value !== undefined || !isShared(rule));

const idOfReservoir = (name: string): string => toIds(project)('element', name);
const replay = computed({
  get: () => replayableReservoirs(project.model).filter((name) => navigation.replayed.includes(idOfReservoir(name))),
  set(names: string[] | undefined) {
    [navigation.replayed, navigation.question] = [names?.map(idOfReservoir) ?? [], undefined];
  },
});
const run = computed(() => ({ period: navigation.period, from: navigation.start?.state, replay: replay.value }));
const { view, problems, isBusy } = useLiveRun(() => ({ ...run.value, element: inView.value }));
const summary = computed(() => view.value?.summary ?? []);
const height = usePlotHeight(420);

const reference = useReference();
function compareFromHere(): void {
  reference.scores = view.value && { period: view.value.period, objectives: view.value.objectives };
}
watch(view, (now) => now && now.period !== reference.scores?.period && compareFromHere());
watch(
  () => navigation.start,
  () => (reference.scores = undefined),
);
const hasMoved = computed(() =>
  view.value?.objectives.some(({ value }, at) => !Object.is(value, reference.scores?.objectives[at]?.value)),
);

describeExports(() => ({
  of: {
    Element: inView.value ?? 'Whole system',
    Policy: 'Current rules',
    'Replayed from the record': replay.value.join(', ') || undefined,
  },
  period: view.value?.period,
}));
</script>

<template>
  <ScreenFrame v-if="reservoirs.length === 0" title="Rules">
    <EmptyState title="There is no reservoir to operate" text="Rules belong to reservoirs. Describe your dams first.">
      <button class="primary" @click="navigation.go('network')">Go to the network</button>
    </EmptyState>
  </ScreenFrame>
  <ScreenFrame v-else title="Rules" side-width="clamp(380px, 41%, 620px)">
    <template #tools>
      <NameSelect
        v-if="reservoirs.length > MOST_TABS"
        v-model="inView"
        label="Reservoir in view"
        :names="namesOf(reservoirs)"
        absent="Whole system"
      />
      <TabBar v-else-if="reservoirs.length > 1" v-model="inView" label="Reservoir in view" :tabs="tabs" />
      <PeriodSelect />
      <ManualButton />
    </template>
    <template #side>
      <ZonesPanel v-if="reservoir" :reservoir="reservoir" />
      <section v-else-if="project.model.rules.some(isShared)" class="stack tight" aria-label="Shared rules">
        <h2>Shared by several reservoirs</h2>
        <RuleStack :includes="isShared" :view="view" />
      </section>
      <section v-for="each in stacks" :key="each.name" class="stack tight" :aria-label="`Rules of ${each.name}`">
        <div class="row">
          <h2>{{ each.name }}</h2>
          <span v-if="reservoir" class="help">A higher rule outranks a lower one.</span>
          <MenuButton
            class="push"
            :class="reservoir ? 'primary' : 'quiet'"
            label="Add a rule"
            :items="additions(each)"
          />
        </div>
        <RuleStack :includes="belongsToStack(each.name)" :view="view">
          <EmptyState
            v-if="reservoir"
            title="No rules yet"
            text="With none it releases nothing, and spills when full. Most begin with “Follow the guide curve”, and add a minimum release above it."
          />
        </RuleStack>
      </section>
      <p v-if="stacks.length === 0" class="muted">Choose a reservoir above to see its rules.</p>
      <TunableNumbers />
    </template>

    <StartingState v-if="navigation.start" />
    <div v-if="view" class="stack" :aria-busy="isBusy">
      <ObjectiveTiles
        v-if="view.objectives.length > 0"
        :objectives="view.objectives"
        :reference="reference.scores?.objectives"
      />
      <p v-else class="help">
        <button class="link" @click="navigation.go('objectives')">Add objectives</button> to score these rules.
      </p>
      <SearchedScoresNotice />
      <PanelCard>
        <RunPlot :view="view" :run="run" :height="height">
          <template #tools>
            <button
              v-if="hasMoved"
              class="quiet"
              title="Count changes of the objectives from the rules as they are now"
              @click="compareFromHere"
            >
              Compare from here
            </button>
          </template>
        </RunPlot>
      </PanelCard>
      <ReplayChoice v-model="replay" />
      <ProblemList :problems="view.warnings" />
      <ShorterStep
        :warnings="view.warnings"
        :name="view.period"
        :path="['periods', namesOf(project.model.periods).indexOf(view.period)]"
      />
      <PanelCard v-if="summary.length > 0">
        <DataTable v-bind="governingTable(summary, view.step)" :max-height="420" />
        <p class="help">The water balance closes to {{ formatPowerOfTen(view.balanceError) }} of the inflow.</p>
      </PanelCard>
      <StartingState v-if="!navigation.start" />
    </div>
    <div v-else class="stack">
      <CannotRun :problems="problems" />
      <ReplayChoice v-if="replay.length > 0" v-model="replay" />
    </div>
  </ScreenFrame>
</template>
