<script setup lang="ts">
import { SHORT_MONTH_NAMES, splitMonthDay } from '../../core/calendar/dates.ts';
import { InputError } from '../../core/errors.ts';
import { parseMonthDay } from '../../core/model/pasted-table.ts';
import TextInput from '../controls/TextInput.vue';

const props = defineProps<{ label: string; absent?: string }>();
const monthDay = defineModel<string | undefined>();

function shown(text: string | undefined): string {
  if (text === undefined) return '';
  const [month, day] = splitMonthDay(text);
  return `${day} ${SHORT_MONTH_NAMES[month - 1]}`;
}

function commit(typed: string): void {
  const parsed = parseMonthDay(typed);
  if (parsed === undefined && (typed.trim() !== '' || props.absent === undefined))
    throw new InputError('Write it like 1 Oct.');
  monthDay.value = parsed;
}
</script>

<template>
  <TextInput class="month-day" :value="shown(monthDay)" :label="label" :placeholder="absent" :commit="commit" />
</template>

<style scoped>
.month-day {
  width: var(--number-width, 104px);
}
</style>
