<script setup lang="ts">
/** A date, year first as everywhere else. A native date field would follow the computer's own order. */
import TextInput from './TextInput.vue';
import { readDate } from './typed-times.ts';

/** With `absent`, the words for an empty field, it may be left empty. */
const props = defineProps<{ label: string; absent?: string }>();
const date = defineModel<string | undefined>();

function commit(typed: string): void {
  date.value = typed.trim() === '' && props.absent !== undefined ? undefined : readDate(typed.trim());
}
</script>

<template>
  <TextInput class="date" :value="date ?? ''" :label="label" :placeholder="absent ?? 'YYYY-MM-DD'" :commit="commit" />
</template>

<style scoped>
.date {
  width: 112px;
  font-variant-numeric: tabular-nums;
}
</style>
