<script setup lang="ts">
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import SelectField from '../../ui/controls/SelectField.vue';
import { write } from '../../ui/fields/editing.ts';
import { useProject } from '../../ui/stores/project.ts';

const project = useProject();
const zone = computed({
  get: () => project.model.timeZone ?? '',
  set: (name) => write(['timeZone'], 'Time zone', name || undefined),
});

const PLACES = Intl.supportedValuesOf('timeZone').filter((name) => name.includes('/'));
const OFFSETS = range(27).map((index) => {
  const hours = index - 12;
  return hours === 0 ? 'UTC' : `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}:00`;
});
</script>

<template>
  <SelectField
    v-model="zone"
    label="Time zone"
    title="The clock of periods, timetables, plots and exports. Set it before importing series under a day: they keep their instants when it changes."
  >
    <option value="">None: no clock changes</option>
    <option v-if="zone && ![...PLACES, ...OFFSETS].includes(zone)">{{ zone }}</option>
    <optgroup label="With their clock changes">
      <option v-for="name in PLACES" :key="name" :value="name">{{ name.replaceAll('_', ' ') }}</option>
    </optgroup>
    <optgroup label="The same all year">
      <option v-for="name in OFFSETS" :key="name" :value="name">{{ name === 'UTC' ? name : `UTC${name}` }}</option>
    </optgroup>
  </SelectField>
</template>
