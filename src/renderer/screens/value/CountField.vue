<script setup lang="ts">
import NumberInput from '../../controls/NumberInput.vue';

const { min = 1 } = defineProps<{ label: string; min?: number; max?: number; absent?: string }>();
const count = defineModel<number | undefined>();
</script>

<template>
  <label class="field">
    <span>{{ label }}</span>
    <NumberInput
      v-model="count"
      :label="label"
      :min="min"
      :max="max"
      whole
      :absent="absent"
      @clear="count = undefined"
    />
  </label>
</template>
