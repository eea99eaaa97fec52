<script setup lang="ts">
import { computed } from 'vue';
import type { Quantity } from '../../../core/base/units.ts';
import { describeSignal, variableOf, VARIABLES, variablesReportedBy, type Signal } from '../../../core/engine/model.ts';
import { useProject } from '../stores/project.ts';

const props = defineProps<{ label: string; withSeries?: boolean; only?: Quantity }>();
const signal = defineModel<Signal | undefined>();
const project = useProject();

const groups = computed(() => {
  const { elements, derivedSeries } = project.model;
  const simulated = [undefined, ...elements].map((element) => ({
    label: element?.name ?? 'Whole system',
    signals: variablesReportedBy(element)
      .filter((variable) => !props.only || VARIABLES[variable].quantity === props.only)
      .map((variable): Signal => variableOf(element?.name, variable)),
  }));
  const series = [...project.series, ...derivedSeries].map(({ name }): Signal => ({ kind: 'series', name }));
  return [...(props.withSeries ? [{ label: 'Series', signals: series }] : []), ...simulated].filter(
    ({ signals }) => signals.length > 0,
  );
});

const signalKey = (each: Signal): string =>
  JSON.stringify(each.kind === 'series' ? [each.name] : [each.element, each.variable]);
const signals = computed(
  () => new Map(groups.value.flatMap((group) => group.signals.map((each) => [signalKey(each), each]))),
);
const chosen = computed({
  get: () => (signal.value ? signalKey(signal.value) : ''),
  set: (key) => (signal.value = signals.value.get(key)),
});
</script>

<template>
  <select v-model="chosen" :aria-label="label">
    <option v-if="!signals.has(chosen)" :value="chosen" disabled>
      {{ signal ? describeSignal(signal) : 'Choose…' }}
    </option>
    <optgroup v-for="(group, index) in groups" :key="index" :label="group.label">
      <option v-for="each in group.signals" :key="signalKey(each)" :value="signalKey(each)">
        {{ describeSignal(each) }}
      </option>
    </optgroup>
  </select>
</template>
