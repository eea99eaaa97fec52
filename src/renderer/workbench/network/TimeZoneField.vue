<script setup lang="ts">
import { computed, ref } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import SelectField from '../../ui/controls/SelectField.vue';
import { write } from '../../ui/fields/editing.ts';
import { useProject } from '../../ui/stores/project.ts';
import ZoneQuestion from './ZoneQuestion.vue';

const project = useProject();
const timed = computed(() => project.series.filter(({ step }) => step !== 'day' && step !== 'month'));
/** A zone that waits for the answer about the series. */
const asked = ref<string>();
const zone = computed({
  get: () => asked.value ?? project.model.timeZone ?? '',
  set(name) {
    if (timed.value.length === 0) write(['timeZone'], 'Time zone', name || undefined);
    else asked.value = name === (project.model.timeZone ?? '') ? undefined : name;
  },
});
/** What the last change cost, for as long as it stands. */
const outcome = ref<{ zone: string; warnings: string[] }>();
function finish(warnings: string[]): void {
  outcome.value = { zone: zone.value, warnings };
  asked.value = undefined;
}

const PLACES = Intl.supportedValuesOf('timeZone').filter((name) => name.includes('/'));
const OFFSETS = range(27).map((index) => {
  const hours = index - 12;
  return hours === 0 ? 'UTC' : `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}:00`;
});
</script>

<template>
  <SelectField v-model="zone" label="Time zone" title="The clock of periods, timetables, plots and exports.">
    <option value="">None: no clock changes</option>
    <option v-if="zone && ![...PLACES, ...OFFSETS].includes(zone)">{{ zone }}</option>
    <optgroup label="With their clock changes">
      <option v-for="name in PLACES" :key="name" :value="name">{{ name.replaceAll('_', ' ') }}</option>
    </optgroup>
    <optgroup label="The same all year">
      <option v-for="name in OFFSETS" :key="name" :value="name">{{ name === 'UTC' ? name : `UTC${name}` }}</option>
    </optgroup>
  </SelectField>
  <ZoneQuestion v-if="asked !== undefined" :time-zone="asked || undefined" :series="timed" @done="finish" />
  <template v-else-if="outcome?.zone === zone">
    <p v-for="warning in outcome.warnings" :key="warning" class="notice warning" role="status">{{ warning }}</p>
  </template>
</template>
