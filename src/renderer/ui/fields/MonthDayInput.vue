<script setup lang="ts">
import { InputError } from '../../../core/base/errors.ts';
import { describeMonthDay, SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { parseMonthDay } from '../../../core/exchange/formats.ts';
import TextInput from '../controls/TextInput.vue';

const props = defineProps<{ label: string; absent?: string }>();
const monthDay = defineModel<string | undefined>();

function shown(text: string | undefined): string {
  return text === undefined ? '' : describeMonthDay(text, SHORT_MONTH_NAMES);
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
