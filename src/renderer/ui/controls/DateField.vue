<script setup lang="ts">
/** A date under its label. */
import DateInput from './DateInput.vue';

defineProps<{ label: string; absent?: string }>();
const date = defineModel<string | undefined>();
</script>

<template>
  <label class="field">
    <span>{{ label }}</span>
    <DateInput v-model="date" :label="label" :absent="absent" />
  </label>
</template>
