<script setup lang="ts">
import { computed } from 'vue';
import { describeStep } from '../../../core/base/time.ts';
import { MOST_STEPS_AHEAD } from '../../../core/studies/forecast-value/index.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useValueStudy, type Choices } from './store.ts';
import { atLeastADay } from '../../../core/studies/daily.ts';

const props = defineProps<{ choices: Choices | undefined }>();
const [store, project] = [useValueStudy(), useProject()];
const others = computed({
  get: () => store.settings.otherSeries ?? props.choices?.otherSeries ?? [],
  set: (names) => (store.settings.otherSeries = names),
});
const items = computed(() => {
  const names = [
    ...(props.choices?.otherSeries ?? []),
    ...project.model.derivedSeries.map(({ name }) => name),
    ...others.value,
  ];
  return [...new Set(names)].map((name) => ({ id: name, name }));
});
</script>

<template>
  <div class="row">
    <NumberField
      v-model="store.settings.horizon"
      :label="`Steps ahead, each ${describeStep(choices?.step ?? atLeastADay(project.model.step))}`"
      :max="MOST_STEPS_AHEAD"
      :min="1"
      whole
    />
    <NumberField v-model="store.settings.selectionRuns" label="Runs" :max="200" :min="1" whole />
  </div>
  <TickList
    v-if="items.length > 0"
    v-model="others"
    label="Other series, as last known before each step"
    :items="items"
  />
</template>
