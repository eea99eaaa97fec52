<script setup lang="ts">
/** The step of a run. With `absent`, the words for having none of its own, it may be left empty. */
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { describeStep, MINUTES_PER_DAY, parseStep, writeStep, type Step } from '../../../core/base/time.ts';

defineProps<{ label: string; absent?: string }>();
const step = defineModel<Step | undefined>();
const written = computed({
  get: () => (step.value ? writeStep(step.value) : ''),
  set: (text) => (step.value = parseStep(text)),
});

const counts = (length: number): number[] => range(length).map((index) => index + 1);
const option = (each: Step): { value: string; words: string } => ({
  value: writeStep(each),
  words: describeStep(each)
    .replace(/^(?=hour)/, 'An ')
    .replace(/^(?=[a-z])/, 'A '),
});
const USUAL = ['1d', '1mo', '1h', '15min'];
const ALL: Step[] = [
  ...counts(MINUTES_PER_DAY - 1).flatMap((minutes) => parseStep(`${minutes}min`) ?? []),
  ...counts(31).map((count) => ({ unit: 'day' as const, count })),
];
const others = ALL.filter((each) => !USUAL.includes(writeStep(each)));
const GROUPS = {
  Usual: USUAL.flatMap((text) => parseStep(text) ?? []).map(option),
  'Under a day': others.filter(({ unit }) => unit === 'minute').map(option),
  'Several days': others.filter(({ unit }) => unit === 'day').map(option),
};
</script>

<template>
  <select v-model="written" :aria-label="label">
    <option v-if="absent !== undefined" value="">{{ absent }}</option>
    <optgroup v-for="(options, group) in GROUPS" :key="group" :label="group">
      <option v-for="{ value, words } in options" :key="value" :value="value">{{ words }}</option>
    </optgroup>
  </select>
</template>
