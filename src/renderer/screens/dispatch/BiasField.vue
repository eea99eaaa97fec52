<script setup lang="ts">
/** A factor, shown as the change that it makes. */
import NumberInput from '../../controls/NumberInput.vue';

const factor = defineModel<number>({ required: true });
</script>

<template>
  <label class="field">
    <span>Bias of the forecast</span>
    <NumberInput
      label="Bias of the forecast"
      quantity="fraction"
      :model-value="Number((factor - 1).toFixed(9))"
      :min="-1"
      above-min
      :max="9"
      @update:model-value="factor = 1 + $event"
    />
  </label>
</template>
