<script setup lang="ts">
import { computed, watch } from 'vue';
import { describeProblem } from '../../../core/base/errors.ts';
import { describePeriod } from '../../../core/base/tables.ts';
import { describeStep, isUnderADay } from '../../../core/base/time.ts';
import { listInWords } from '../../../core/base/units.ts';
import { freeName, INFLOW_SET_FIELDS, namesOf, stableId, type InflowSet } from '../../../core/engine/model.ts';
import { warningsOfScenarios } from '../../../core/engine/runs.ts';
import { describeDifferentSteps } from '../../../core/studies/scenarios/index.ts';
import { api } from '../../ui/api/client.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import ItemList from '../../ui/fields/ItemList.vue';
import ReportButton from '../../ui/runs/ReportButton.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import BalanceView from './BalanceView.vue';
import type { Detailed, Reported } from './compared.ts';
import DistributionsView from './DistributionsView.vue';
import PlotView from './PlotView.vue';
import SavedPolicies from './SavedPolicies.vue';
import { useScenarios, type ScenarioTab } from './scenario-store.ts';
import ScenarioCard from './ScenarioCard.vue';
import ScoresView from './ScoresView.vue';
import ViolationsView from './ViolationsView.vue';

const [project, navigation, store, theme] = [useProject(), useNavigation(), useScenarios(), useTheme()];
const TABS: { id: ScenarioTab; label: string }[] = [
  { id: 'scores', label: 'Scores' },
  { id: 'plot', label: 'Plot' },
  { id: 'duration', label: 'Duration curves' },
  { id: 'months', label: 'Monthly bands' },
  { id: 'balance', label: 'Water and energy' },
  { id: 'violations', label: 'Violations' },
];

const { result: results } = useLive(
  () => store.runCount,
  () => api.call('scenarios.results'),
);
const resultOf = computed(() => new Map(results.value?.map((result) => [result.scenario, result])));
const chosen = computed(() =>
  project.model.scenarios.flatMap((each, hue) => (store.leftOut.has(stableId(each)) ? [] : { name: each.name, hue })),
);
const reported = computed(() =>
  chosen.value.flatMap((each): Reported[] => {
    const { report, provenance } = resultOf.value.get(each.name) ?? {};
    return report ? [{ ...each, report, isStale: provenance?.outOfDate !== undefined }] : [];
  }),
);
const warnings = computed(() =>
  warningsOfScenarios(reported.value.map(({ name, report }) => ({ ...report, scenario: name }))),
);
const current = computed(() => reported.value.filter(({ isStale }) => !isStale));
const waiting = computed(() => namesOf(chosen.value).filter((name) => !namesOf(current.value).includes(name)));

// An example opens on results, not on a button.
watch(results, (now) => now?.length && now.every(({ report }) => !report) && store.run(waiting.value), { once: true });

// Plots are computed afresh from the project, so only a result that is up to date may have them.
const needsDetail = computed(() => store.tab !== 'scores' && store.tab !== 'violations');
const element = computed({
  get: () => project.model.elements.find(({ name }) => name === navigation.element)?.name,
  set: (name) => (navigation.element = name),
});
const {
  result: details,
  error,
  isBusy,
} = useLive(
  () =>
    needsDetail.value
      ? { element: element.value, scenarios: current.value.map(({ name, hue }) => ({ name, hue })) }
      : undefined,
  (input) =>
    Promise.all(
      input.scenarios.map(async (each) => ({
        ...each,
        ...(await api.call('runs.detail', { scenario: each.name, element: input.element })),
      })),
    ),
);
const detailed = computed(() => details.value?.filter((each): each is Detailed => !('problems' in each)) ?? []);
const undrawn = computed(
  () =>
    details.value?.flatMap((each) =>
      'problems' in each ? `${each.name} · ${describeProblem(each.problems[0])}` : [],
    ) ?? [],
);
const compared = computed(() => (needsDetail.value ? detailed : reported).value);
const asDifferences = computed(() => store.asDifferences && compared.value.length > 1);
const steps = computed(() =>
  describeDifferentSteps(reported.value.map(({ name, report }) => ({ ...report, scenario: name }))),
);

function add(): void {
  const { scenarios } = project.model;
  const name = freeName(scenarios.length === 0 ? 'Current rules' : 'Scenario', namesOf(scenarios));
  project.edit('Add a scenario', (model) => void model.scenarios.push({ name, changes: [], without: [] }));
  navigation.focus = ['scenarios', scenarios.length];
}
async function addFirst(): Promise<void> {
  add();
  await project.saved();
  await store.run(namesOf(project.model.scenarios));
}

const newInflowSet = (): InflowSet => ({
  name: freeName('Drier by a tenth', namesOf(project.model.inflowSets)),
  factors: Array<number>(12).fill(0.9),
  substitutions: [],
});

describeExports(() => {
  const shown = needsDetail.value ? current.value : reported.value;
  return {
    of: {
      Element: needsDetail.value ? (element.value ?? 'Whole system') : undefined,
      Scenarios: listInWords(namesOf(compared.value)),
    },
    differencesFrom: asDifferences.value ? compared.value[0].name : undefined,
    facts: Object.fromEntries(
      shown.map(({ name, report }) => [
        `Scenario “${name}”`,
        `${report.recipe}. Period ${describePeriod(report.period)}.${report.step && (steps.value || isUnderADay(report.step)) ? ` A step every ${describeStep(report.step)}.` : ''}`,
      ]),
    ),
    series: shown.flatMap(({ report }) => report.series),
    warnings: shown.flatMap(({ name, report }) => report.warnings.map((each) => `${name}: ${describeProblem(each)}`)),
  };
});
</script>

<template>
  <ScreenFrame
    title="Scenarios"
    help="A scenario is a policy, a set of inflows and a period, on the system or a variant of it."
    side-width="clamp(330px, 28%, 460px)"
  >
    <template #tools>
      <ReportButton :scenarios="namesOf(chosen)" :disabled="chosen.length === 0" />
      <button @click="add">Add a scenario</button>
      <button
        :class="{ primary: waiting.length > 0 }"
        :disabled="store.job.isRunning || waiting.length === 0"
        @click="store.run(waiting)"
      >
        Run{{ waiting.length > 0 ? ` ${waiting.length}` : '' }}
      </button>
    </template>
    <template #side>
      <div v-if="project.model.scenarios.length > 0" class="stack cards">
        <ScenarioCard
          v-for="(scenario, index) in project.model.scenarios"
          :key="index"
          :scenario="scenario"
          :index="index"
          :colour="seriesColour(theme.palette, index)"
          :result="resultOf.get(scenario.name)"
        />
      </div>
      <SavedPolicies />
      <ItemList
        list="inflowSets"
        title="Sets of inflows"
        help="Scale the inflows by month, or use other series, such as an ensemble."
        item="a set"
        :fields="INFLOW_SET_FIELDS"
        :create="newInflowSet"
        :describe="(index) => project.model.inflowSets[index].name"
      />
    </template>

    <JobProgress :job="store.job" label="Running scenarios" />
    <EmptyState
      v-if="project.model.scenarios.length === 0"
      title="No scenarios yet"
      text="The first runs the current rules, and gives their scores, plots, duration curves and water balance. Then add others with another policy, drier inflows or a changed dam, and compare them."
    >
      <button class="primary" @click="addFirst">Add the first scenario</button>
    </EmptyState>
    <EmptyState
      v-else-if="reported.length === 0 && results && !store.job.isRunning"
      title="No results to compare"
      text="Tick the scenarios to compare, and press Run."
    />
    <template v-else-if="reported.length > 0">
      <div class="row">
        <TabBar v-model="store.tab" label="View" :tabs="TABS" />
        <NameSelect
          v-if="needsDetail"
          v-model="element"
          label="Element in view"
          :names="namesOf(project.model.elements)"
          absent="Whole system"
        />
        <label v-if="reported.length > 1" class="inline"
          ><input v-model="store.asDifferences" type="checkbox" />As differences from
          {{ compared[0]?.name ?? 'the first' }}</label
        >
      </div>
      <p v-if="steps && (store.tab !== 'scores' || project.model.objectives.length === 0)" class="help">{{ steps }}</p>
      <ScoresView v-if="store.tab === 'scores'" :scenarios="reported" :as-differences="asDifferences" />
      <ViolationsView v-else-if="store.tab === 'violations'" :scenarios="reported" :as-differences="asDifferences" />
      <template v-else>
        <p v-if="waiting.length > 0" class="notice warning">Not drawn until run again: {{ listInWords(waiting) }}.</p>
        <p v-for="line in undrawn" :key="line" class="notice">{{ line }}</p>
        <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
        <p v-else-if="isBusy && detailed.length === 0" class="muted" role="status">Drawing…</p>
        <div v-else-if="detailed.length > 0" class="stack" :aria-busy="isBusy">
          <PlotView v-if="store.tab === 'plot'" :scenarios="detailed" :as-differences="asDifferences" />
          <BalanceView v-else-if="store.tab === 'balance'" :scenarios="detailed" :as-differences="asDifferences" />
          <DistributionsView v-else :scenarios="detailed" :as-differences="asDifferences" :by="store.tab" />
        </div>
      </template>
      <WarningList :warnings="warnings" />
    </template>
  </ScreenFrame>
</template>

<style scoped>
.cards {
  gap: 6px;
}
</style>
