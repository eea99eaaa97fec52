<script setup lang="ts">
import { computed } from 'vue';
import { usualEvaluations } from '../../../core/studies/forecast-value/index.ts';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useValueStudy, type Choices } from './store.ts';

const props = defineProps<{ choices: Choices | undefined }>();
const [store, project] = [useValueStudy(), useProject()];
const periods = computed(() => project.model.periods.map(({ name }) => name));
const limits = computed(() => props.choices?.limits ?? []);
const kept = computed({
  // A rule that has since been removed is no longer offered, and so must not stay ticked.
  get: () => limits.value.filter(({ id, kept }) => store.settings.limits?.includes(id) ?? kept).map(({ id }) => id),
  set: (ids) => (store.settings.limits = ids),
});
const items = computed(() =>
  limits.value.map(({ id, name, obstacle }) => ({
    id,
    name: obstacle ? `${name} (${obstacle})` : name,
    disabled: obstacle !== undefined,
  })),
);
</script>

<template>
  <div class="row">
    <NameField
      :model-value="store.settings.period ?? periods[0]"
      label="Period"
      :names="periods"
      @update:model-value="store.settings.period = $event"
    />
    <SelectField v-model="store.settings.baseline" label="Baseline" aria-label="Baseline">
      <option value="radial-basis">A radial-basis policy</option>
      <option value="rules">The project’s own tunable rules</option>
    </SelectField>
    <NumberField
      v-model="store.settings.heldOutYears"
      label="Years held out"
      :min="0"
      :absent="String(choices?.heldOutYears ?? '')"
      whole
    />
    <NumberField
      v-model="store.settings.evaluations"
      label="Evaluations a search"
      :max="1e8"
      :absent="choices ? String(usualEvaluations(choices.steps)) : ''"
      :min="1"
      whole
    />
    <NumberField v-model="store.settings.seeds" label="Seeds" :max="50" :min="1" whole />
    <NumberField v-model="store.settings.seed" label="First seed" :min="0" whole />
  </div>
  <p class="help">
    A radial-basis policy is a smooth formula that a search shapes freely. Each search is repeated from several random
    seeds, and none sees the years held out, so that luck can be told from gain.
  </p>
  <TickList v-if="items.length > 0" v-model="kept" label="Limits that every policy keeps" :items="items" />
  <p v-if="store.settings.limits" class="help">
    <button class="link" @click="store.settings.limits = undefined">Keep the usual limits</button>
  </p>
</template>
