<script setup lang="ts">
import TextInput from './TextInput.vue';
import { readTimeOfDay } from './typed-times.ts';

/** With `absent`, the time that an empty field stands for, it may be left empty. */
const props = defineProps<{ label: string; absent?: string }>();
const time = defineModel<string | undefined>();

function commit(typed: string): void {
  time.value = typed.trim() === '' && props.absent !== undefined ? undefined : readTimeOfDay(typed.trim());
}
</script>

<template>
  <TextInput class="time" :value="time ?? ''" :label="label" :placeholder="absent ?? 'HH:MM'" :commit="commit" />
</template>

<style scoped>
.time {
  width: 66px;
  font-variant-numeric: tabular-nums;
}
</style>
