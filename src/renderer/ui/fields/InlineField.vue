<script setup lang="ts">
/** A setting within a sentence. A click opens its editor, and a number can also be dragged. */
import { computed } from 'vue';
import { describeField, isValue, currentValue, type Amount } from '../../../core/engine/model.ts';
import PopOver from '../controls/PopOver.vue';
import { useProject } from '../stores/project.ts';
import { useDragNumber, type Draggable } from './drag-number.ts';
import {
  fieldBounds,
  findParameter,
  editedQuantity,
  read,
  useProblemsAt,
  writeNumber,
  type FieldProps,
} from './editing.ts';
import FieldEditor from './FieldEditor.vue';
import FieldRow from './FieldRow.vue';

const props = defineProps<FieldProps>();
const project = useProject();
const words = computed(
  () => describeField(props.field, props.owner, String(props.path.at(-1)), project.wording) || 'choose',
);
const problems = useProblemsAt(() => props.path);
const isSelect = computed(() => ['choice', 'element', 'series', 'zone'].includes(props.field.type));
const amount = computed(() =>
  ['number', 'value', 'amount'].includes(props.field.type) ? read<Amount | undefined>(props.path) : undefined,
);
const parameter = computed(() => findParameter(amount.value));

const draggable = computed((): Draggable | undefined => {
  const { field, path } = props;
  if (amount.value === undefined || !isValue(amount.value)) return undefined;
  return {
    ...fieldBounds(field),
    ...(parameter.value && { min: parameter.value.min, max: parameter.value.max }),
    value: currentValue(amount.value, project.model.parameters),
    quantity: editedQuantity(props),
    set: (value) => writeNumber(path, field.label, value),
  };
});
const drag = useDragNumber(() => draggable.value);

const hint = computed(() => {
  if (!draggable.value) return props.field.label;
  const { min, max, quantity } = parameter.value ?? {};
  const range =
    quantity && ` Tunable from ${project.format(min ?? 0, quantity)} to ${project.format(max ?? 0, quantity)}.`;
  return `${props.field.label}: drag, or click to type.${range ?? ''}`;
});
/** A tunable number shows where it stands in its range. */
const gauge = computed(() => {
  const { value = 0, min = 0, max = 0 } = parameter.value ?? {};
  return { '--filled': `${(100 * (value - min)) / (max - min || 1)}%` };
});
</script>

<template>
  <span class="inline-field">
    <FieldEditor v-if="isSelect" v-bind="props" class="chip" />
    <PopOver
      v-else
      :label="field.label"
      class="chip"
      :class="{ draggable, tunable: parameter, wrong: problems.length > 0 }"
      :style="gauge"
      :title="hint"
      :aria-label="`${field.label}: ${words}`"
      v-bind="drag"
    >
      <template #button>{{ words }}</template>
      <FieldRow v-bind="props" class="editor" />
    </PopOver>
  </span>
</template>

<style scoped>
.inline-field > :deep(.chip) {
  min-height: 0;
  padding: 0 4px;
  border: 0;
  border-radius: 4px;
  background: var(--sunken);
  font-variant-numeric: tabular-nums;
  font-weight: 500;
  line-height: 21px;
  text-align: left;
  white-space: normal;
  cursor: pointer;
  appearance: none;
  field-sizing: content;
}
.inline-field > :deep(.draggable) {
  background: var(--accent-wash);
  color: var(--accent);
  font-weight: 600;
  cursor: ew-resize;
  touch-action: none;
  user-select: none;
}
.inline-field > :deep(.tunable),
.inline-field > :deep(.tunable:hover:enabled) {
  background:
    linear-gradient(to right, var(--accent) var(--filled), var(--edge) 0) bottom / 100% 2px no-repeat,
    var(--accent-wash);
}
.inline-field > :deep(.wrong) {
  box-shadow: 0 0 0 1px var(--bad);
}
.editor {
  width: 420px;
  max-width: 100%;
}
.editor:has(.timetable) {
  width: 510px;
}
.editor:has(.two-way) {
  width: 640px;
}
.editor.editor {
  grid-template-columns: minmax(0, 1fr);
}
.editor.editor > :deep(p) {
  grid-column: 1;
}
</style>
