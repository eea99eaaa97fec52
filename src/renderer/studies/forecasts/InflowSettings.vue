<script setup lang="ts">
import { LONGEST_LEAD } from '../../../core/base/series.ts';
import { plural } from '../../../core/base/units.ts';
import { LONGEST_ORDER, MOST_WEIGHT } from '../../../core/inflows/learned.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useForecasts } from './store.ts';

const { inflow } = useForecasts();
const ORDERS = ['Days of flow in AR and ARX', 'Days of rain', 'Days of temperature'];
</script>

<template>
  <SelectField v-model="inflow.lead" label="Compare them at" aria-label="Compare them at">
    <option v-for="lead in LONGEST_LEAD" :key="lead" :value="lead">{{ plural(lead, 'day') }} ahead</option>
  </SelectField>
  <NumberField
    v-model="inflow.highFlowWeight"
    label="Weight of high flows in the ranking"
    :min="0"
    :max="MOST_WEIGHT"
  />
  <details>
    <summary>Validation and orders</summary>
    <div class="stack">
      <NumberField v-model="inflow.folds" label="Groups of years" :min="2" whole absent="each year" />
      <p class="help">Each group is left out in turn. Fewer are quicker.</p>
      <NumberField
        v-for="(label, index) in ORDERS"
        :key="label"
        v-model="inflow.orders[index]"
        :label="label"
        :min="index === 0 ? 1 : 0"
        :max="LONGEST_ORDER"
        whole
        :absent="inflow.orders[0] === undefined ? 'searched' : '0'"
        :disabled="index > 0 && inflow.orders[0] === undefined"
      />
    </div>
  </details>
</template>
