<script setup lang="ts">
/** A choice among names, under its label. */
import NameSelect from './NameSelect.vue';

defineProps<{ label: string; names: readonly string[]; absent?: string; disabled?: boolean }>();
const name = defineModel<string | undefined>();
</script>

<template>
  <label class="field">
    <span>{{ label }}</span>
    <NameSelect v-model="name" :label="label" :names="names" :absent="absent" :disabled="disabled" />
  </label>
</template>
