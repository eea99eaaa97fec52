<script setup lang="ts">
/** A number in the project's units. The model holds the stored unit, and changes only on Enter or on leaving. */
import { computed, onBeforeUnmount, ref, useId, watch } from 'vue';
import { localNumber } from '../../../core/base/notation.ts';
import { InputError } from '../../../core/base/errors.ts';
import { isShownInHours, TIMED_QUANTITIES, unitOf, type Parsed, type Quantity } from '../../../core/base/units.ts';
import { outOfBounds } from '../../../core/engine/model.ts';
import { editableText, editedUnit, readEditable, typedTimeUnit } from '../../../core/exchange/formats.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';

const props = withDefaults(
  defineProps<{
    modelValue: number | undefined;
    /** Its accessible name. */
    label: string;
    quantity?: Quantity;
    min?: number;
    max?: number;
    aboveMin?: boolean;
    whole?: boolean;
    /** With these words for it, the field may be left empty. */
    absent?: string;
    invalid?: boolean;
    disabled?: boolean;
    /** Where a heading gives the unit. */
    bare?: boolean;
    /** Lets a level be typed as a storage. */
    fromOtherMeasure?: (value: number) => number;
  }>(),
  { quantity: 'number' },
);
const emit = defineEmits<{ 'update:modelValue': [value: number]; clear: [] }>();
const project = useProject();
const errorId = useId();

/** Under a heading, and in whole days, a duration keeps its unit. */
const unit = computed(() =>
  props.bare || props.whole
    ? unitOf(props.quantity, project.model)
    : editedUnit(props.modelValue, props.quantity, project.model),
);
const shown = (value: number | undefined): string =>
  value === undefined ? '' : localNumber(editableText(value, unit.value));
const stored = computed(() => shown(props.modelValue));
const text = ref('');
watch([stored, () => unit.value.symbol], () => (text.value = stored.value), { immediate: true });

const typed = computed((): Parsed<number | undefined> => {
  if (text.value.trim() === '') return props.absent === undefined ? { error: 'Enter a number.' } : { value: undefined };
  const parsed = readEditable(text.value, props.quantity, project.model, props.fromOtherMeasure, unit.value);
  if ('error' in parsed) return parsed;
  const { value } = parsed;
  const error = outOfBounds(value, props, (each) => project.format(each, props.quantity, 6));
  return error ? { error } : { value };
});
/** Half a unit is no mistake yet, so the reason waits until the user has finished. */
const isRefused = ref(false);
watch(text, () => (isRefused.value = false));
const error = computed(() => (isRefused.value && 'error' in typed.value ? typed.value.error : undefined));

/** Who types a ramp by the hour reads it by the hour, and so with all of its kind. */
function take(value: number): void {
  const quantity = TIMED_QUANTITIES.find((each) => each === props.quantity);
  const per = quantity && !props.whole ? typedTimeUnit(text.value, quantity) : undefined;
  if (!quantity || !per || (per === 'hour') === isShownInHours(quantity, project.model))
    return emit('update:modelValue', value);
  project.gesture(crypto.randomUUID(), () => {
    project.edit('Change the unit of time', (model) => (model.timeUnits = { ...model.timeUnits, [quantity]: per }));
    emit('update:modelValue', value);
  });
}

// Text that was not touched is not read back, so that viewing in other units changes no stored value.
function commit(): void {
  if (text.value === stored.value) return;
  isRefused.value = 'error' in typed.value;
  if ('error' in typed.value) return;
  const { value } = typed.value;
  if (value === undefined) emit('clear');
  else take(value);
  text.value = shown(value);
}

// With the field gone, nothing else would say that the old value stands.
onBeforeUnmount(
  () => error.value && useMessages().showError(new InputError(`“${props.label}” was not changed. ${error.value}`)),
);
</script>

<template>
  <span class="number-input">
    <span class="inline">
      <input
        v-model="text"
        inputmode="decimal"
        :aria-label="label"
        :aria-invalid="invalid || error !== undefined"
        :aria-describedby="error && errorId"
        :placeholder="absent"
        :title="absent && `If empty: ${absent}`"
        :disabled="disabled"
        @blur="commit"
        @keydown.enter="commit"
        @keydown.esc="text = stored"
      />
      <span v-if="unit.symbol && !bare" class="muted unit">{{ unit.symbol }}</span>
    </span>
    <span v-if="error" :id="errorId" class="bad" role="alert">{{ error }}</span>
  </span>
</template>

<style scoped>
.number-input {
  display: inline-flex;
  flex-direction: column;
}
input {
  width: var(--number-width, 104px);
  font-variant-numeric: tabular-nums;
  text-align: right;
  text-overflow: ellipsis;
}
input[placeholder]:placeholder-shown {
  width: auto;
  min-width: var(--number-width, 104px);
  field-sizing: content;
}
.unit {
  white-space: nowrap;
}
.bad {
  font-size: 12px;
}
</style>
