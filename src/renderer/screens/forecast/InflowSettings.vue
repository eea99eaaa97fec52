<script setup lang="ts">
import { LONGEST_ORDER } from '../../../core/forecast/inflow/results.ts';
import { LONGEST_LEAD } from '../../../core/forecast/modelled.ts';
import { plural } from '../../../core/units/format.ts';
import NumberInput from '../../controls/NumberInput.vue';
import { useForecasts } from './store.ts';

const { inflow } = useForecasts();
const ORDERS = ['Days of flow in AR and ARX', 'Days of rain', 'Days of temperature'];
</script>

<template>
  <label class="field">
    <span>Compare them at</span>
    <select v-model="inflow.lead" aria-label="Compare them at">
      <option v-for="lead in LONGEST_LEAD" :key="lead" :value="lead">{{ plural(lead, 'day') }} ahead</option>
    </select>
  </label>
  <label class="field">
    <span>Weight of high flows in the ranking</span>
    <NumberInput v-model="inflow.highFlowWeight" label="Weight of high flows" :min="0" :max="100" />
  </label>
  <details>
    <summary>Validation and orders</summary>
    <div class="stack">
      <label class="field">
        <span>Groups of years (fewer is quicker)</span>
        <NumberInput
          v-model="inflow.folds"
          label="Groups of years"
          :min="2"
          whole
          absent="each year"
          @clear="inflow.folds = undefined"
        />
      </label>
      <label v-for="(label, index) in ORDERS" :key="label" class="field">
        <span>{{ label }}</span>
        <NumberInput
          v-model="inflow.orders[index]"
          :label="label"
          :min="index === 0 ? 1 : 0"
          :max="LONGEST_ORDER"
          whole
          :absent="inflow.orders[0] === undefined ? 'searched' : '0'"
          :disabled="index > 0 && inflow.orders[0] === undefined"
          @clear="inflow.orders[index] = undefined"
        />
      </label>
    </div>
  </details>
</template>
