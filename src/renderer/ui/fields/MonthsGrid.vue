<script setup lang="ts">
/** Twelve values, at `path`. They take a pasted row or column. */
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { unitOf } from '../../../core/base/units.ts';
import { currentValue, type Value } from '../../../core/engine/model.ts';
import NumberInput from '../controls/NumberInput.vue';
import { useProject } from '../stores/project.ts';
import { fieldBounds, editedQuantity, read, writeNumber, type FieldProps } from './editing.ts';
import { usePaste } from './paste.ts';

const props = defineProps<FieldProps>();
const project = useProject();
const paste = usePaste();
const set = (month: number, value: number): void => writeNumber([...props.path, month], props.field.label, value);

function onPaste(event: ClipboardEvent, from: number): void {
  let months: number[] = [];
  // A row becomes a column. Where the months are named, the names say where each value goes.
  const arrange = (cells: string[][]): string[][] => {
    const lines = cells.length < cells[0].length ? cells[0].map((_, at) => cells.map((row) => row[at] ?? '')) : cells;
    const named = lines.map(([first]) =>
      SHORT_MONTH_NAMES.findIndex((name) => first.toLowerCase().startsWith(name.toLowerCase())),
    );
    months = named.filter((month) => month >= 0);
    return months.length > 0 ? lines.map((line) => line.slice(1)) : lines;
  };
  const rows = paste.take(event, [{ label: props.field.label, quantity: editedQuantity(props) }], arrange);
  if (!rows) return;
  if (months.length !== rows.length && from + rows.length > 12) {
    paste.error.value = `Nothing was pasted. ${rows.length} values do not fit from ${SHORT_MONTH_NAMES[from]} on.`;
    return;
  }
  project.gesture(crypto.randomUUID(), () =>
    rows.forEach(([value], at) => set(months[at] ?? from + at, Number(value))),
  );
}
</script>

<template>
  <div class="stack tight">
    <div class="months">
      <label v-for="(value, month) in read<Value[]>(path)" :key="month" class="field" @paste="onPaste($event, month)">
        <span>{{ SHORT_MONTH_NAMES[month] }}</span>
        <NumberInput
          :model-value="currentValue(value, project.model.parameters)"
          :label="`${field.label}, ${SHORT_MONTH_NAMES[month]}`"
          :quantity="editedQuantity(props)"
          v-bind="fieldBounds(field)"
          bare
          @update:model-value="set(month, $event)"
        />
      </label>
    </div>
    <p class="help">
      <template v-if="unitOf(editedQuantity(props), project.model).symbol"
        >In {{ unitOf(editedQuantity(props), project.model).symbol }}.</template
      >
      Paste twelve values into January.
    </p>
    <p v-if="paste.error.value" class="bad" role="alert">{{ paste.error.value }}</p>
  </div>
</template>

<style scoped>
.months {
  --number-width: 100%;
  --control-height: 24px;
  display: grid;
  grid-template-columns: repeat(6, minmax(0, 70px));
  gap: 2px 3px;
}
.months .field {
  gap: 0;
}
.months :deep(input) {
  padding: 1px 4px;
}
</style>
