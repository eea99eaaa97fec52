<script setup lang="ts">
/** A row for all inflows, and one for each: higher or lower, later, and why. */
import { computed } from 'vue';
import { changesAnything, LONGEST_DELAY_HOURS, type Adjustment } from '../../../../core/inflows/ensembles.ts';
import NumberInput from '../../../ui/controls/NumberInput.vue';
import TextInput from '../../../ui/controls/TextInput.vue';

const { flows, adjustments = [] } = defineProps<{ flows: readonly string[]; adjustments?: readonly Adjustment[] }>();
const emit = defineEmits<{ change: [adjustments: Adjustment[] | undefined] }>();

/** A flow that is adjusted has its row even if it is no longer forecast, so that the change can be taken back. */
const rows = computed(() =>
  [...new Set([undefined, ...(flows.length > 1 ? flows : []), ...adjustments.map(({ flow }) => flow)])].map(
    (flow): Adjustment =>
      adjustments.find((each) => each.flow === flow) ?? { flow, factor: 1, delayHours: 0, note: '' },
  ),
);
const label = ({ flow }: Adjustment): string => flow ?? 'All inflows';

function change(row: Adjustment, changes: Partial<Adjustment>): void {
  const changed = rows.value.map((each) => (each.flow === row.flow ? { ...each, ...changes } : each));
  const kept = changed.filter((each) => changesAnything(each) || each.note !== '');
  emit('change', kept.length > 0 ? kept : undefined);
}
</script>

<template>
  <div class="grid">
    <span />
    <span class="help">Raise (+) or lower (−) by</span>
    <span class="help">Delay, in hours</span>
    <span class="help">Why</span>
    <template v-for="row in rows" :key="row.flow ?? ''">
      <span>{{ label(row) }}</span>
      <NumberInput
        :label="`${label(row)}: raise by`"
        quantity="fraction"
        :model-value="Number((row.factor - 1).toFixed(9))"
        :min="-1"
        above-min
        :max="9"
        @update:model-value="change(row, { factor: 1 + $event })"
      />
      <NumberInput
        :label="`${label(row)}: delay in hours`"
        :model-value="row.delayHours"
        :min="0"
        :max="LONGEST_DELAY_HOURS"
        @update:model-value="change(row, { delayHours: $event })"
      />
      <TextInput :label="`${label(row)}: why`" :value="row.note" :commit="(note) => change(row, { note })" />
    </template>
  </div>
</template>

<style scoped>
.grid {
  display: grid;
  grid-template-columns: max-content max-content max-content 1fr;
  gap: 4px 12px;
  align-items: center;
}
</style>
