<script setup lang="ts">
import { plural } from '../../../core/base/units.ts';
import DateField from '../../ui/controls/DateField.vue';
import { useForecasts } from './store.ts';

const { generation } = useForecasts();
const YEARS_AHEAD = [1, 2, 3, 5, 10];
</script>

<template>
  <DateField v-model="generation.testFrom" label="Test from" absent="the last third" />
  <label class="field">
    <span>Train</span>
    <select v-model="generation.yearsAhead" aria-label="Train">
      <option :value="undefined">Once, before the test</option>
      <option v-for="years in YEARS_AHEAD" :key="years" :value="years">
        For each test year, {{ plural(years, 'year') }} ahead
      </option>
    </select>
  </label>
</template>
