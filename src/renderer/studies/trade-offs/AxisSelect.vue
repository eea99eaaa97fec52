<script setup lang="ts">
import type { Axis } from './axes.ts';
import { useExploring } from './exploring.ts';

defineProps<{ label: string; chosen?: Axis; absent?: string }>();
const emit = defineEmits<{ choose: [key: string] }>();
const exploring = useExploring();
const GROUPS = { objective: 'Objectives', test: 'Test scores', parameter: 'Tunable numbers' };

function choose(event: Event): void {
  emit('choose', (event.target as HTMLSelectElement).value);
}
</script>

<template>
  <select :aria-label="label" :value="chosen?.key ?? 'none'" @change="choose">
    <option v-if="absent" value="none">{{ absent }}</option>
    <optgroup v-for="(title, kind) in GROUPS" :key="kind" :label="title">
      <option v-for="axis in exploring.axes.filter((each) => each.kind === kind)" :key="axis.key" :value="axis.key">
        {{ axis.label }}
      </option>
    </optgroup>
  </select>
</template>

<style scoped>
select {
  min-width: 132px;
  field-sizing: content;
}
</style>
