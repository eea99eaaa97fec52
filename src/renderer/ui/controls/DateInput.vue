<script setup lang="ts">
/** A date, year first as everywhere else. A native date field would follow the computer's own order. */
import { InputError } from '../../../core/base/errors.ts';
import { isoDate, validDay } from '../../../core/base/time.ts';
import TextInput from './TextInput.vue';

/** With `absent`, the words for an empty field, it may be left empty. */
const props = defineProps<{ label: string; absent?: string }>();
const date = defineModel<string | undefined>();

function read(typed: string): string {
  const parts = /^(\d{4})([-/. ])(\d\d?)\2(\d\d?)$/.exec(typed);
  if (!parts) throw new InputError('Write it like 2024-10-31.');
  const day = validDay(Number(parts[1]), Number(parts[3]), Number(parts[4]));
  if (day === undefined) throw new InputError('The calendar has no such day.');
  return isoDate(day);
}

function commit(typed: string): void {
  date.value = typed.trim() === '' && props.absent !== undefined ? undefined : read(typed.trim());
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
