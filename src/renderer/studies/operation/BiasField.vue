<script setup lang="ts">
/** A factor, shown as the change that it makes. */
import NumberField from '../../ui/controls/NumberField.vue';

const factor = defineModel<number>({ required: true });
</script>

<template>
  <NumberField
    label="Bias of the forecast"
    quantity="fraction"
    :model-value="Number((factor - 1).toFixed(9))"
    :min="-1"
    above-min
    :max="9"
    @update:model-value="factor = 1 + ($event ?? 0)"
  />
</template>
