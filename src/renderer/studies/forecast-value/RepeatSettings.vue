<script setup lang="ts">
/** What the search is repeated for: skills, or sets of inflows. */
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { searchBudget } from '../../../core/studies/forecast-value/index.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useValueStudy, type Choices } from './store.ts';

defineProps<{ step: 'curve' | 'climates'; choices: Choices | undefined }>();
const [store, project] = [useValueStudy(), useProject()];
const offeredSkills = computed(() =>
  [...new Set([...range(11).map((tenths) => tenths / 10), ...store.settings.skills])].sort((a, b) => a - b),
);
const sets = computed(() => project.model.inflowSets.map(({ name }) => name));
const offeredSets = computed(() => [...new Set([...sets.value, ...(store.settings.climates ?? [])])]);
const climates = computed({
  get: () => store.settings.climates ?? sets.value,
  set: (names) =>
    (store.settings.climates =
      names.length === sets.value.length && sets.value.every((name) => names.includes(name)) ? undefined : names),
});
</script>

<template>
  <TickList
    v-if="step === 'curve'"
    v-model="store.settings.skills"
    required
    label="Skills"
    :items="offeredSkills.map((id) => ({ id, name: String(id) }))"
  />
  <TickList
    v-else-if="offeredSets.length > 0"
    v-model="climates"
    label="Sets of inflows"
    :items="offeredSets.map((id) => ({ id, name: id }))"
  />
  <p v-else class="muted">The project has no set of future inflows yet. Make some from climate models, below.</p>
  <div class="row">
    <NumberField
      v-model="store.settings.repeatEvaluations"
      label="Evaluations a search"
      :max="1e8"
      :absent="choices ? String(searchBudget(store.settings, choices.steps).repeatEvaluations) : ''"
      :min="1"
      whole
    />
  </div>
</template>
