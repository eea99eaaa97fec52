<script setup lang="ts">
/** A date in the locale's order. Unlike a native date field, it also takes one that is pasted year first. */
import { localDate } from '../../../core/base/notation.ts';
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
  <TextInput
    class="date"
    :value="localDate(date ?? '')"
    :label="label"
    :placeholder="absent ?? localDate('YYYY-MM-DD')"
    :commit="commit"
  />
</template>

<style scoped>
.date {
  width: 112px;
  font-variant-numeric: tabular-nums;
}
</style>
