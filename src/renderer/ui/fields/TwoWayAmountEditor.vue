<script setup lang="ts">
/** An amount that is a two-way table: what each side goes by, and the table. `path` leads to the amount. */
import { computed } from 'vue';
import { SOURCE_KEYS, twoWayAxes, variableOf, type TwoWayAmount } from '../../../core/engine/model.ts';
import { useProject } from '../stores/project.ts';
import { editedQuantity, read, write, type FieldProps } from './editing.ts';
import SignalSelect from './SignalSelect.vue';
import TwoWayEditor from './TwoWayEditor.vue';

const props = defineProps<FieldProps>();
const project = useProject();
const amount = computed(() => read<TwoWayAmount>(props.path));
const axes = computed(() =>
  twoWayAxes(
    amount.value,
    { label: props.field.label, quantity: editedQuantity(props) },
    project.wording.seriesQuantity,
  ),
);
const SIDES = [
  { key: SOURCE_KEYS.rows, other: SOURCE_KEYS.columns, label: 'Down the side' },
  { key: SOURCE_KEYS.columns, other: SOURCE_KEYS.rows, label: 'Across the top' },
] as const;
const dateKey = computed(() => SIDES.find(({ key }) => amount.value[key].kind === 'date')?.key);
const set = (key: string, source: unknown): void => write([...props.path, key], props.field.label, source);
const setBetween = (between: string): void => dateKey.value && set(dateKey.value, { kind: 'date', between });

function toggleDate(key: 'rowsBy' | 'columnsBy'): void {
  set(key, key === dateKey.value ? variableOf(undefined, 'inflow') : { kind: 'date', between: 'linear' });
}
</script>

<template>
  <div class="stack tight">
    <div v-for="{ key, other, label } in SIDES" :key="key" class="row">
      <span class="side">{{ label }}</span>
      <template v-for="source in [amount[key]]" :key="source.kind">
        <select
          v-if="source.kind === 'date'"
          :value="source.between"
          aria-label="Between dates"
          @change="setBetween(($event.target as HTMLSelectElement).value)"
        >
          <option value="linear">dates, joined by straight lines</option>
          <option value="step">dates, each holding until the next</option>
        </select>
        <SignalSelect v-else :model-value="source" :label="label" with-series @update:model-value="set(key, $event)" />
      </template>
      <label v-if="dateKey !== other" class="inline">
        <input
          type="checkbox"
          :checked="key === dateKey"
          :aria-label="`${label}: dates`"
          @change="toggleDate(key)"
        />Dates
      </label>
    </div>
    <TwoWayEditor :label="field.label" :path="[...path, 'table']" :axes="axes" @pasted-months="setBetween('step')" />
  </div>
</template>

<style scoped>
.side {
  width: 96px;
}
</style>
