<script setup lang="ts">
import { SOURCE_CHOICES, USUAL_SKILL, type PredictionOptions } from '../../../core/inflows/ensembles.ts';
import NumberField from '../../ui/controls/NumberField.vue';

type Options = Omit<PredictionOptions, 'bias' | 'adjustments'>;
defineProps<{ options: Options }>();
const emit = defineEmits<{ change: [changes: Partial<Options>] }>();
const inputOf = ({ target }: Event): HTMLInputElement => target as HTMLInputElement;
</script>

<template>
  <label class="field">
    <span>Forecast from</span>
    <select :value="options.source" @change="emit('change', { source: inputOf($event).value as Options['source'] })">
      <option v-for="(label, id) in SOURCE_CHOICES" :key="id" :value="id">{{ label }}</option>
    </select>
  </label>
  <template v-if="options.source === 'synthetic'">
    <NumberField
      label="Skill"
      :absent="String(USUAL_SKILL)"
      :model-value="options.skill"
      :min="0"
      :max="1"
      @update:model-value="emit('change', { skill: $event })"
    />
    <NumberField
      label="Seed"
      absent="1"
      whole
      :model-value="options.seed"
      :min="0"
      @update:model-value="emit('change', { seed: $event })"
    />
  </template>
  <NumberField
    label="Members"
    absent="all"
    whole
    :model-value="options.members"
    :min="1"
    :max="1000"
    @update:model-value="emit('change', { members: $event })"
  />
  <NumberField
    label="Spread of the members"
    quantity="fraction"
    :model-value="options.spread"
    :min="0"
    :max="10"
    @update:model-value="emit('change', { spread: $event })"
  />
  <label v-if="['joined', 'best', 'catchment', 'history'].includes(options.source)" class="inline">
    <input type="checkbox" :checked="options.nudge" @change="emit('change', { nudge: inputOf($event).checked })" />
    Start from the latest measured flow
  </label>
</template>
