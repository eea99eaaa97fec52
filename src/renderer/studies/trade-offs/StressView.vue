<script setup lang="ts">
import { computed, ref } from 'vue';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import { SEARCH_LIMITS } from '../../../core/engine/search.ts';
import { stressSummary, stressTables } from '../../../core/studies/trade-offs/index.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NumberInput from '../../ui/controls/NumberInput.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { useRobustness } from './robustness.ts';
import { climateNumbers, climateOption, exceedanceOption } from './stress-options.ts';

const [project, theme, robustness] = [useProject(), useTheme(), useRobustness()];
const test = computed(() => robustness.saved?.result);
const wanted = ref(0);
const index = computed(() => Math.min(wanted.value, (test.value?.objectives.length ?? 1) - 1));
const objective = computed(() => test.value?.objectives[index.value]);

function toggle(name: string): void {
  const { leftOut } = robustness.settings;
  robustness.settings.leftOut = leftOut.includes(name) ? leftOut.filter((each) => each !== name) : [...leftOut, name];
}

describeExports(() => ({
  of: { Study: 'Stress test', Objective: objective.value?.name, Scenario: test.value?.scenario },
  facts: { Inflows: `Synthetic versions of the period “${test.value?.period}”` },
}));
</script>

<template>
  <PanelCard
    title="Stress test"
    :aria-busy="robustness.isBusy"
    help="Runs the current rules and the shortlist on synthetic years that no search has seen, and then in drier and wetter climates."
  >
    <div class="row">
      <label class="inline"><input type="checkbox" checked disabled /> Current rules</label>
      <label v-for="{ name } in project.model.policies" :key="name" class="inline">
        <input
          type="checkbox"
          :checked="![...robustness.settings.leftOut, ...robustness.untestable].includes(name)"
          :disabled="robustness.untestable.includes(name)"
          @change="toggle(name)"
        />
        {{ name }}
      </label>
      <span v-if="project.model.policies.length === 0" class="help"
        >Shortlist policies from a front to test them too.</span
      >
      <label class="inline push"
        >Years
        <NumberInput
          v-model="robustness.settings.years"
          label="Synthetic years"
          :min="1"
          :max="SEARCH_LIMITS.years"
          whole
      /></label>
      <button class="primary" :disabled="robustness.stressJob.isRunning" @click="robustness.stress()">
        Run the stress test
      </button>
    </div>
    <p v-for="name in robustness.untestable" :key="name" class="help">
      “{{ name }}” is left out, since it reads an archive of forecasts, and synthetic years have none.
    </p>
    <JobProgress :job="robustness.stressJob" label="Stress-testing" />
    <MadeFrom :provenance="robustness.saved?.provenance">Run it again.</MadeFrom>
    <WarningList :warnings="[...robustness.setting.warnings, ...(test?.warnings ?? [])]" />
  </PanelCard>
  <template v-if="test && objective">
    <PanelCard><DataTable v-bind="stressSummary(test)" /></PanelCard>
    <TabBar v-model="wanted" label="Objective" :tabs="test.objectives.map(({ name }, id) => ({ id, label: name }))" />
    <PanelCard
      :title="plural(test.years, 'synthetic year')"
      :help="`${plural(test.members, 'member')}, each a synthetic version of the period “${test.period}”, so that their scores compare with those on the record.${test.scenario ? ` The system is that of “${test.scenario}”.` : ''}${test.noise ? '' : ' Random noise is off, as in the search in view.'}`"
    >
      <div class="columns">
        <BaseChart
          :name="`${objective.name} in each member`"
          :option="exceedanceOption(test, index, project.units)"
          :height="220"
        />
        <DataTable v-bind="stressTables(test)[index]" />
      </div>
    </PanelCard>
    <PanelCard
      :title="project.withUnit(`${objective.name} in other climates`, objective.quantity)"
      :help="`The mean over the same members. The wet months are ${listInWords(test.wetMonths.map((month) => SHORT_MONTH_NAMES[month]))}. Blue is better than the current rules in an unchanged climate, and orange worse.${objective.limit === undefined ? '' : ' ✕ misses the limit.'}`"
    >
      <div class="columns climates">
        <BaseChart
          v-for="({ name }, policy) in test.policies"
          :key="policy"
          :name="name"
          :option="climateOption(test, policy, index, theme.palette, project.units)"
          :numbers="() => climateNumbers(test!, policy, index)"
          :height="250"
        />
      </div>
    </PanelCard>
  </template>
  <EmptyState
    v-else-if="!robustness.isBusy && !robustness.stressJob.isRunning"
    title="Do the rules hold in years that they have not seen?"
    text="The test gives each objective’s spread over the synthetic years, and a map of the climates in which it gets better or worse."
  />
</template>

<style scoped>
.climates > * {
  max-width: 620px;
}
</style>
