<script setup lang="ts">
import type { PredictionOptions } from '../../../core/inflows/ensembles.ts';
import NumberField from '../../ui/controls/NumberField.vue';

type Options = Omit<PredictionOptions, 'bias'>;
defineProps<{ options: Options }>();
const emit = defineEmits<{ change: [changes: Partial<Options>] }>();
const inputOf = ({ target }: Event): HTMLInputElement => target as HTMLInputElement;
</script>

<template>
  <label class="field">
    <span>Forecast from</span>
    <select :value="options.source" @change="emit('change', { source: inputOf($event).value as Options['source'] })">
      <option value="best">The best source of each flow</option>
      <option value="history">The flows of earlier years</option>
    </select>
  </label>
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
  <label class="inline">
    <input type="checkbox" :checked="options.nudge" @change="emit('change', { nudge: inputOf($event).checked })" />
    Start from the latest measured flow
  </label>
</template>
