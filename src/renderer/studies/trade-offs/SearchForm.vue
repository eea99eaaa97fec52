<script setup lang="ts">
import { computed } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import { namesOf, stopsARun } from '../../../core/engine/model.ts';
import { describeObjectives } from '../../../core/engine/runs.ts';
import { parametersUsedBy, SEARCH_LIMITS } from '../../../core/engine/search.ts';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import ProblemList from '../../ui/controls/ProblemList.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSearches } from './searches.ts';

const emit = defineEmits<{ started: [] }>();
const [project, navigation, searches] = [useProject(), useNavigation(), useSearches()];
const form = computed(() => searches.form);
const periods = computed(() => namesOf(project.model.periods));
const usualPeriod = computed(
  () => project.model.scenarios.find(({ name }) => name === form.value.scenario)?.period ?? periods.value[0],
);

const objectives = computed(() => describeObjectives(project.model, project.series));
const optimised = computed(() => namesOf(objectives.value.filter(({ use }) => use === 'optimise')));
const limits = computed(() =>
  objectives.value.flatMap(({ name, limit, direction, quantity }) =>
    limit === undefined
      ? []
      : `${name} ${direction === 'maximise' ? 'at least' : 'at most'} ${project.format(limit, quantity)}`,
  ),
);
const tunable = computed(() => {
  const used = parametersUsedBy(project.model);
  return project.model.parameters.filter(({ name, min, max }) => used.has(name) && min < max).length;
});
/** A scenario may bring rules of its own, so only the search itself can tell what that lacks. */
const needs = computed((): Problem[] => {
  const tuning = 'Nothing is tunable yet. Click a number in a rule, tick “Tunable” and give its range.';
  return [
    ...project.problems.filter((problem) => form.value.scenario === undefined && stopsARun(problem)),
    ...(form.value.scenario === undefined && tunable.value === 0
      ? [{ where: 'Rules', message: tuning, path: ['rules'] }]
      : []),
    ...(optimised.value.length === 0
      ? [{ where: 'Objectives', message: 'Add one or more to search for.', path: ['objectives'] }]
      : []),
  ].map((problem) => ({ ...problem, warning: true }));
});
const hasEnsemble = computed(
  () => form.value.syntheticMembers !== undefined || project.series.some(({ memberCount }) => memberCount > 1),
);

function start(): Promise<void> {
  emit('started');
  return searches.start();
}
</script>

<template>
  <div class="stack form">
    <ProblemList v-if="needs.length > 0" :problems="needs" />
    <p v-else-if="form.scenario === undefined">
      <button class="link" @click="navigation.go('rules')">{{ plural(tunable, 'tunable number') }}</button>
      will be searched for the best trade-offs of
      <button class="link" @click="navigation.go('objectives')">{{ listInWords(optimised) }}</button>{{
        limits.length > 0 ? `, with ${listInWords(limits)}.` : '.'
      }}
    </p>
    <div class="row fields">
      <NameField
        v-if="project.model.scenarios.length > 0"
        v-model="form.scenario"
        label="Scenario"
        :names="namesOf(project.model.scenarios)"
        absent="The project as it is"
      />
      <NameField
        :model-value="form.period ?? usualPeriod"
        label="Search on"
        :names="periods"
        @update:model-value="form.period = $event"
      />
      <SelectField v-model="form.testPeriod" label="Test on">
        <option :value="undefined">The first other period</option>
        <option v-for="name in periods" :key="name" :value="name">{{ name }}</option>
        <option :value="null">None</option>
      </SelectField>
      <NameField
        v-if="project.model.floods?.length || form.flood"
        v-model="form.flood"
        label="No overtopping in"
        :names="namesOf(project.model.floods ?? [])"
        absent="No flood is checked"
      />
      <NumberField v-model="form.evaluations" label="Evaluations" :min="1" :max="SEARCH_LIMITS.evaluations" whole />
      <NumberField v-model="form.seeds" label="Seeds" :min="1" :max="SEARCH_LIMITS.seeds" whole />
    </div>
    <p class="help">
      An evaluation is one run of one policy. Each seed is a search of its own, and their fronts are merged.
    </p>
    <details>
      <summary>Ensembles and more settings</summary>
      <div class="row fields">
        <NumberField
          v-model="form.syntheticMembers"
          label="Synthetic members"
          absent="none"
          :min="1"
          :max="SEARCH_LIMITS.members"
          whole
        />
        <SelectField v-model="form.statistic" label="Over the members, score" :disabled="!hasEnsemble">
          <option value="mean">The mean</option>
          <option value="percentile">A percentile</option>
          <option value="worst">The worst case</option>
        </SelectField>
        <NumberField
          v-if="form.statistic === 'percentile'"
          v-model="form.percentile"
          label="Met or beaten by (%)"
          :min="1"
          :max="99"
        />
      </div>
      <p class="help">
        Synthetic members are made-up versions of the period. Rules tuned on many depend less on the floods and droughts
        that happened to come.
      </p>
      <div class="row fields">
        <SelectField v-model="form.algorithm" label="Algorithm">
          <option value="adaptive">Adaptive (recommended)</option>
          <option value="nsga2">NSGA-II</option>
        </SelectField>
        <NumberField v-model="form.seed" label="First seed" :min="0" :max="SEARCH_LIMITS.seed" whole />
      </div>
      <p class="help">
        The adaptive search favours whichever way of varying policies is paying off. NSGA-II is the textbook method, for
        comparison.
      </p>
      <div class="row fields">
        <label class="inline"><input v-model="form.fromCurrent" type="checkbox" /> Start from the current rules</label>
        <label class="inline"><input v-model="form.noise" type="checkbox" /> Random noise in rules</label>
      </div>
    </details>
    <div>
      <button class="primary" :disabled="searches.job.isRunning || needs.length > 0" @click="start">
        Start the search
      </button>
    </div>
  </div>
</template>

<style scoped>
.form {
  --number-width: 88px;
  gap: 10px;
  max-width: 620px;
}
.fields {
  align-items: start;
}
details > :is(.fields, .help) {
  margin-top: 8px;
}
p .link {
  display: inline;
}
</style>
