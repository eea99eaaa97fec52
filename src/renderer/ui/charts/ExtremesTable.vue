<script setup lang="ts">
import { computed } from 'vue';
import { describeStepStart } from '../../../core/base/time.ts';
import { formatQuantity } from '../../../core/base/units.ts';
import { useDisplay } from '../stores/display.ts';
import { listExtremes, type Extreme } from './extremes.ts';
import type { TimePanel } from './time-lines.ts';

const props = defineProps<{ panels: readonly TimePanel[] }>();
const emit = defineEmits<{ pick: [extreme: Extreme] }>();
const display = useDisplay();
const rows = computed(() => listExtremes(props.panels));
const ENDS = ['highest', 'lowest'] as const;
</script>

<template>
  <table aria-label="Extremes">
    <thead>
      <tr>
        <th scope="col">Over all days</th>
        <th scope="col" class="number">Highest</th>
        <th scope="col" class="number">Lowest</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, index) in rows" :key="index">
        <th scope="row">{{ row.name }}</th>
        <td v-for="end in ENDS" :key="end" class="number">
          {{ formatQuantity(row[end].value, row.quantity, display) }}
          <button class="link" :title="`Go to the ${end}`" @click="emit('pick', row[end])">
            {{ describeStepStart(row[end].days, display.timeZone) }}
          </button>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
button.link {
  margin-left: 4px;
  white-space: nowrap;
}
</style>
