<script setup lang="ts">
import { plural } from '../../../core/base/units.ts';
import DateField from '../../ui/controls/DateField.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useForecasts } from './store.ts';

const { generation } = useForecasts();
const YEARS_AHEAD = [1, 2, 3, 5, 10];
</script>

<template>
  <DateField v-model="generation.testFrom" label="Test from" absent="the last third" />
  <SelectField v-model="generation.yearsAhead" label="Train" aria-label="Train">
    <option :value="undefined">Once, before the test</option>
    <option v-for="years in YEARS_AHEAD" :key="years" :value="years">
      For each test year, {{ plural(years, 'year') }} ahead
    </option>
  </SelectField>
</template>
