<script setup lang="ts">
/** The rows of an amount that goes by date, or by a level, a flow or a series. `path` leads to the amount. */
import { computed } from 'vue';
import { describeMonthDay, monthDayOf, SHORT_MONTH_NAMES, toDay } from '../../../core/base/time.ts';
import {
  describeSignal,
  currentValue,
  quantityOfSignal,
  type AmountOf,
  type Value,
} from '../../../core/engine/model.ts';
import { useProject } from '../stores/project.ts';
import CurvePreview from './CurvePreview.vue';
import { editedQuantity, read, write, writeNumber, type FieldProps } from './editing.ts';
import GridEditor from './GridEditor.vue';
import type { Cell } from './paste.ts';
import SignalSelect from './SignalSelect.vue';

const props = defineProps<FieldProps>();
const project = useProject();
const amount = computed(() => read<AmountOf<'seasonal' | 'table'>>(props.path));
const set = (key: string, value: unknown): void => write([...props.path, key], props.field.label, value);
const number = (value: Value): number => currentValue(value, project.model.parameters);
const dayInLeapYear = (monthDay: Cell): number => toDay(`2000-${monthDay}`);
const DATE_AXIS = {
  label: 'Date',
  describe: (day: number) => describeMonthDay(monthDayOf(day), SHORT_MONTH_NAMES),
};

const keyName = computed(() => (amount.value.kind === 'table' ? 'at' : 'date'));
const columns = computed(() => {
  const { value } = amount;
  const first =
    value.kind === 'table'
      ? { label: 'At', quantity: quantityOfSignal(value.of, project.wording.seriesQuantity), rises: true }
      : { label: 'Date' };
  return [first, { label: 'Value', quantity: editedQuantity(props) }] as const;
});
const rows = computed(() =>
  amount.value.points.map((point) => ['at' in point ? number(point.at) : point.date, number(point.value)]),
);

function setCell(row: number, column: number, value: Cell): void {
  const path = [...props.path, 'points', row, column === 0 ? keyName.value : 'value'];
  if (typeof value === 'number') writeNumber(path, props.field.label, value);
  else write(path, props.field.label, value);
}

function addRow(): void {
  const [key, value] = rows.value.at(-1) ?? [amount.value.kind === 'table' ? 0 : '12-01', 0];
  const before = Number(rows.value.at(-2)?.[0] ?? Number(key) - 1);
  const next = typeof key === 'number' ? 2 * key - before : monthDayOf(dayInLeapYear(key) + 31);
  set('points', [...amount.value.points, { [keyName.value]: next, value }]);
}

const curve = computed(() => {
  const { value } = amount;
  const ordered =
    value.kind === 'table'
      ? rows.value
      : rows.value.map(([date, y]) => [dayInLeapYear(date), y]).sort(([a], [b]) => Number(a) - Number(b));
  const isStairs = value.kind === 'seasonal' && value.between === 'step';
  const points = ordered.flatMap((point, at) =>
    isStairs && at > 0 ? [[point[0], ordered[at - 1][1]], point] : [point],
  );
  const x = value.kind === 'table' ? { ...columns.value[0], label: describeSignal(value.of) } : DATE_AXIS;
  return {
    x: { quantity: 'number' as const, ...x, values: points.map(([at]) => Number(at)) },
    y: { ...columns.value[1], label: props.field.label, values: points.map(([, y]) => Number(y)) },
  };
});
</script>

<template>
  <div class="stack tight">
    <label v-if="amount.kind === 'table'" class="inline">
      By <SignalSelect :model-value="amount.of" label="Table of" with-series @update:model-value="set('of', $event)" />
    </label>
    <label v-else class="inline">
      Between dates
      <select :value="amount.between" @change="set('between', ($event.target as HTMLSelectElement).value)">
        <option value="linear">in a straight line</option>
        <option value="step">holding the last value</option>
      </select>
    </label>
    <div class="row points">
      <GridEditor
        :name="field.label"
        :columns="columns"
        :rows="rows"
        @cell="setCell"
        @rows="
          set(
            'points',
            $event.map(([key, value]) => ({ [keyName]: key, value })),
          )
        "
        @remove="set('points', amount.points.toSpliced($event, 1))"
        @add="addRow"
      />
      <CurvePreview v-bind="curve" />
    </div>
  </div>
</template>

<style scoped>
.points {
  align-items: start;
}
</style>
