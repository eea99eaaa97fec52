<script setup lang="ts">
import { computed } from 'vue';
import type { Cell, Column } from '../../../core/base/tables.ts';
import type { Quantity } from '../../../core/base/units.ts';
import { describeInflowModel, type InflowModelId, type InflowScores } from '../../../core/inflows/learned.ts';
import DataTable from '../../ui/controls/DataTable.vue';

const props = defineProps<{
  models: readonly InflowScores[];
  quantity: Quantity;
  selected?: InflowModelId;
  inUse?: InflowModelId;
}>();
const emit = defineEmits<{ pick: [id: InflowModelId] }>();

const columns = computed((): Column[] => [
  { label: 'Model' },
  ...['RMSE', 'High flows', 'Low flows'].map((label) => ({ label, quantity: props.quantity, digits: 3 })),
  { label: 'NSE', digits: 3 },
  { label: 'KGE', digits: 3 },
  { label: 'Band holds', quantity: 'fraction', digits: 3 },
]);

const rows = computed(() =>
  props.models.map((model): Cell[] => {
    const notes = [model.usesFutureInputs && 'not ranked', model.id === props.inUse && 'in use'];
    const { medianRmse, medianHighFlowRmse, medianLowFlowRmse, nse, kge, coverage } = model;
    const tone = model.usesFutureInputs ? 'muted' : undefined;
    return [
      { value: describeInflowModel(model), note: notes.filter(Boolean).join(', ') },
      ...[medianRmse, medianHighFlowRmse, medianLowFlowRmse, nse, kge, coverage].map(
        (value) => ({ value, tone }) as const,
      ),
    ];
  }),
);
</script>

<template>
  <DataTable
    name="Inflow models"
    hide-name
    :columns="columns"
    :rows="rows"
    :pickable="selected !== undefined"
    :selected="models.findIndex(({ id }) => id === selected)"
    @pick="emit('pick', models[$event].id)"
  />
</template>
