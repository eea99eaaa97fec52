<script setup lang="ts">
/** A number that may be tunable and, where the field allows, a pattern, a table, a series or a formula instead. */
import { computed } from 'vue';
import { describeMonthDay, MONTH_NAMES } from '../../../core/base/time.ts';
import { describeTimetableRow, isValue, currentValue, valuesIn, type Amount } from '../../../core/engine/model.ts';
import NumberInput from '../controls/NumberInput.vue';
import SeriesSelect from '../controls/SeriesSelect.vue';
import { useProject } from '../stores/project.ts';
import { amountIn, amountForm, FORMS } from './amount-forms.ts';
import {
  numberSettings,
  findParameter,
  editedQuantity,
  read,
  write,
  writeNumber,
  writeTunable,
  type FieldProps,
} from './editing.ts';
import FormulaInput from './FormulaInput.vue';
import MonthsGrid from './MonthsGrid.vue';
import PointsEditor from './PointsEditor.vue';
import TimetableEditor from './TimetableEditor.vue';
import TwoWayAmountEditor from './TwoWayAmountEditor.vue';

const props = defineProps<FieldProps & { invalid?: boolean }>();
const project = useProject();
const amount = computed(() => read<Amount | undefined>(props.path));
const shaped = computed(() => (amount.value === undefined || isValue(amount.value) ? undefined : amount.value));
const quantity = computed(() => editedQuantity(props));
const parameter = computed(() => findParameter(amount.value));
const set = (value: unknown, ...keys: string[]): void => write([...props.path, ...keys], props.field.label, value);

const form = computed({
  get: () => amountForm(amount.value),
  set: (chosen) => set(amountIn(chosen, amount.value, quantity.value, props.path)),
});

/** A search tunes how the system is run and how large it is, not what it is judged by or what nature gives. */
const canTune = computed(() => {
  const isOperation = ['rules', 'zones'].includes(String(props.path[0]));
  return valuesIn(amount.value).length > 0 && (isOperation || props.field.type === 'value' || isTunable.value);
});
const isTunable = computed({
  get: () => valuesIn(amount.value).some((value) => typeof value !== 'number'),
  set: (wanted) =>
    writeTunable(props, wanted, (index) => {
      const now = shaped.value;
      if (now?.kind === 'timetable') return describeTimetableRow(now, index);
      if (now?.kind === 'seasonal') return `on ${describeMonthDay(now.points[index].date)}`;
      return now?.kind === 'monthly' ? `in ${MONTH_NAMES[index]}` : now ? `in row ${index + 1}` : '';
    }),
});
</script>

<template>
  <div class="stack tight">
    <div class="row">
      <NumberInput
        v-if="!shaped"
        :model-value="amount === undefined ? undefined : currentValue(valuesIn(amount)[0], project.model.parameters)"
        v-bind="numberSettings(props)"
        :invalid="invalid"
        @update:model-value="writeNumber(path, field.label, $event)"
        @clear="set(undefined)"
      />
      <SeriesSelect
        v-else-if="shaped.kind === 'series'"
        :model-value="shaped.name"
        :label="field.label"
        :quantity="quantity"
        :aria-invalid="invalid"
        derived
        @update:model-value="set($event, 'name')"
      />
      <select v-if="field.type === 'amount'" v-model="form" :aria-label="`Form of ${field.label.toLowerCase()}`">
        <option v-for="(words, key) in FORMS" :key="key" :value="key">{{ words }}</option>
      </select>
      <label v-if="canTune" class="inline" title="A search may tune it within a range">
        <input v-model="isTunable" type="checkbox" />Tunable
      </label>
    </div>
    <div v-if="parameter" class="row range">
      <template
        v-for="[end, words] in [
          ['min', 'from'],
          ['max', 'to'],
        ] as const"
        :key="end"
      >
        <span class="muted">{{ words }}</span>
        <NumberInput
          :model-value="parameter[end]"
          :label="`Tunable ${words}`"
          :quantity="quantity"
          @update:model-value="write(['parameters', parameter.index, end], 'Range', $event)"
        />
      </template>
    </div>
    <MonthsGrid v-if="shaped?.kind === 'monthly'" :field="field" :owner="owner" :path="[...path, 'values']" />
    <PointsEditor
      v-else-if="shaped?.kind === 'seasonal' || shaped?.kind === 'table'"
      :field="field"
      :owner="owner"
      :path="path"
    />
    <TwoWayAmountEditor v-else-if="shaped?.kind === 'twoWay'" :field="field" :owner="owner" :path="path" />
    <TimetableEditor
      v-else-if="shaped?.kind === 'timetable'"
      :path="[...path, 'hours']"
      :label="field.label"
      :amount="{ path, settings: numberSettings(props) }"
    />
    <FormulaInput
      v-else-if="shaped?.kind === 'formula'"
      :text="shaped.text"
      :label="field.label"
      :quantity="quantity"
      @change="set($event, 'text')"
    />
    <p v-if="shaped && isTunable" class="help">Set the ranges under “Tunable numbers” on the Rules screen.</p>
  </div>
</template>

<style scoped>
.range {
  --number-width: 76px;
}
</style>
