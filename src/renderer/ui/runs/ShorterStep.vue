<script setup lang="ts">
/** Where warnings say that a run's step is too long, offers the step that would answer them all. */
import { computed } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import { describeStep, parseStep, stepLengths } from '../../../core/base/time.ts';
import type { Path } from '../../../core/engine/model.ts';
import { write } from '../fields/editing.ts';

/** `path` leads to the period or the scenario that is to have the step, and `name` is its name. */
const props = defineProps<{ warnings: readonly Problem[]; path: Path; name: string }>();
const emit = defineEmits<{ taken: [] }>();
const step = computed(() =>
  props.warnings
    .flatMap(({ shorterStep = '' }) => parseStep(shorterStep) ?? [])
    .sort((a, b) => stepLengths(a)[0] - stepLengths(b)[0])
    .at(0),
);
function take(): void {
  write([...props.path, 'step'], 'Step', step.value);
  emit('taken');
}
</script>

<template>
  <div v-if="step">
    <button @click="take">Run “{{ name }}” with a step every {{ describeStep(step) }}</button>
  </div>
</template>
