<script setup lang="ts">
/** A date, with or without a time on the project's clocks. The value is ISO 8601, which `parseIsoTime` reads. */
import { computed } from 'vue';
import { localDate } from '../../../core/base/notation.ts';
import { describeInstant, parseIsoDate, parseIsoTime } from '../../../core/base/time.ts';
import { useProject } from '../stores/project.ts';
import TextInput from './TextInput.vue';
import { readDateAndTime } from './typed-times.ts';

/** With `absent`, the words for an empty field, it may be left empty. */
const props = defineProps<{ label: string; absent?: string }>();
const time = defineModel<string | undefined>();
const project = useProject();

const shown = computed(() => {
  const [text, zone] = [time.value ?? '', project.model.timeZone];
  const instant = parseIsoDate(text) === undefined ? parseIsoTime(text, zone) : undefined;
  return instant === undefined ? localDate(text) : describeInstant(instant, zone);
});

function commit(typed: string): void {
  const isEmptied = typed.trim() === '' && props.absent !== undefined;
  time.value = isEmptied ? undefined : readDateAndTime(typed.trim(), project.model.timeZone);
}
</script>

<template>
  <TextInput
    class="time"
    :style="{ width: `max(156px, ${shown.length + 1}ch)` }"
    :value="shown"
    :label="label"
    :placeholder="absent ?? localDate('YYYY-MM-DD HH:MM')"
    :commit="commit"
  />
</template>

<style scoped>
.time {
  font-variant-numeric: tabular-nums;
}
</style>
