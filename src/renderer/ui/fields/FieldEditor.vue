<script setup lang="ts">
/** The control for one field of any type but a list. */
import { computed } from 'vue';
import type { Step } from '../../../core/base/time.ts';
import { hasOpenings, namesOf, ofKind, type Path, type Signal } from '../../../core/engine/model.ts';
import DateInput from '../controls/DateInput.vue';
import NameSelect from '../controls/NameSelect.vue';
import NumberInput from '../controls/NumberInput.vue';
import SeriesSelect from '../controls/SeriesSelect.vue';
import StepSelect from '../controls/StepSelect.vue';
import TextInput from '../controls/TextInput.vue';
import TimeOfDayInput from '../controls/TimeOfDayInput.vue';
import { useProject } from '../stores/project.ts';
import AmountEditor from './AmountEditor.vue';
import { editedQuantity, numberSettings, read, useProblemsAt, write, type FieldProps } from './editing.ts';
import MonthDayInput from './MonthDayInput.vue';
import MonthsGrid from './MonthsGrid.vue';
import SignalSelect from './SignalSelect.vue';
import TableEditor from './TableEditor.vue';
import TimetableEditor from './TimetableEditor.vue';
import TwoWayEditor from './TwoWayEditor.vue';

const props = defineProps<FieldProps>();
const project = useProject();
const set = (value: unknown): void => write(props.path, props.field.label, value);
const text = computed({ get: () => read<string | undefined>(props.path), set });
const names = computed({ get: () => read<string[]>(props.path), set });
const siblingPath = (key: string): Path => [...props.path.slice(0, -1), key];
const problems = useProblemsAt(() => props.path);
const invalid = computed(() => problems.value.some(({ warning }) => !warning));

const choices = computed(() => {
  const { field, path, owner } = props;
  const { elements, zones } = project.model;
  if (field.type === 'zone') {
    const rule = read<{ reservoir?: string; reservoirs?: string[] }>(path.slice(0, 2));
    return [
      ...new Set(namesOf(zones.filter(({ reservoir }) => (rule.reservoirs ?? [rule.reservoir]).includes(reservoir)))),
    ];
  }
  if (field.type === 'gates') {
    const reservoir = ofKind(elements, 'reservoir').find(({ name }) => name === owner.reservoir);
    return namesOf(reservoir?.outlets.filter(hasOpenings) ?? []);
  }
  if (field.type !== 'element' && field.type !== 'elements') return [];
  const takesRiver = field.kinds.includes('junction');
  const suitable = elements.filter(
    (each) =>
      field.kinds.includes(each.kind) && each !== owner && !(takesRiver && each.kind === 'plant' && each.reservoir),
  );
  return [...new Set([...namesOf(suitable), ...(field.type === 'elements' ? names.value : [])])];
});
</script>

<template>
  <NumberInput
    v-if="field.type === 'number'"
    :model-value="read(path)"
    v-bind="numberSettings(props)"
    :invalid="invalid"
    @update:model-value="set"
    @clear="set(undefined)"
  />
  <AmountEditor v-else-if="field.type === 'value' || field.type === 'amount'" v-bind="props" :invalid="invalid" />
  <div v-else-if="field.type === 'months'" class="stack tight">
    <MonthsGrid v-if="read(path)" v-bind="props" />
    <div v-if="field.absent !== undefined">
      <button v-if="read(path)" class="link" @click="set(undefined)">Make it {{ field.absent }}</button>
      <button v-else @click="set(Array(12).fill(editedQuantity(props) === 'fraction' ? 1 : 0))">Set by month</button>
    </div>
  </div>
  <TableEditor v-else-if="field.type === 'table'" :field="field" :path="path" />
  <TwoWayEditor
    v-else-if="field.type === 'twoWay'"
    :label="field.label"
    :path="path"
    :axes="field.axes"
    :hide-chart="field.isDrawnElsewhere"
    :absent="field.absent"
  />
  <select v-else-if="field.type === 'choice'" v-model="text" :aria-label="field.label" :aria-invalid="invalid">
    <option v-if="field.absent !== undefined" :value="undefined">{{ field.absent }}</option>
    <option v-for="(words, key) in field.options" :key="key" :value="key">{{ words }}</option>
  </select>
  <NameSelect
    v-else-if="field.type === 'element' || field.type === 'zone' || field.type === 'gates'"
    v-model="text"
    :label="field.label"
    :names="choices"
    :absent="field.absent"
    :aria-invalid="invalid"
  />
  <div v-else-if="field.type === 'elements'" class="row">
    <label v-for="name in choices" :key="name" class="inline"
      ><input v-model="names" type="checkbox" :value="name" />{{ name }}</label
    >
  </div>
  <SeriesSelect
    v-else-if="field.type === 'series'"
    v-model="text"
    :label="field.label"
    :quantity="field.quantity && editedQuantity(props)"
    :absent="field.absent"
    :aria-invalid="invalid"
    derived
  />
  <SignalSelect
    v-else-if="field.type === 'signal' || field.type === 'variable'"
    :model-value="read<Signal>(path)"
    :label="field.label"
    :with-series="field.type === 'signal'"
    :only="'only' in field ? field.only : undefined"
    :aria-invalid="invalid"
    @update:model-value="set"
  />
  <div v-else-if="field.type === 'date' && field.time" class="row tight">
    <DateInput v-model="text" :label="field.label" />
    <TimeOfDayInput
      :model-value="read<string>(siblingPath(field.time.key))"
      :label="field.time.absent === '00:00' ? 'Starting time' : 'Ending time'"
      :absent="field.time.absent"
      @update:model-value="write(siblingPath(field.time.key), field.label, $event)"
    />
  </div>
  <StepSelect
    v-else-if="field.type === 'step'"
    :model-value="read<Step>(path)"
    :label="field.label"
    :absent="field.absent"
    @update:model-value="set"
  />
  <TimetableEditor v-else-if="field.type === 'hours'" :path="path" :label="field.label" />
  <DateInput v-else-if="field.type === 'date'" v-model="text" :label="field.label" :absent="field.absent" />
  <MonthDayInput v-else-if="field.type === 'monthDay'" v-model="text" :label="field.label" :absent="field.absent" />
  <span v-else-if="field.type === 'flag'">
    <input type="checkbox" :checked="read(path)" :aria-label="field.label" @change="set(!read(path))" />
  </span>
  <TextInput
    v-else
    :value="text ?? ''"
    :label="field.label"
    :placeholder="field.absent"
    :commit="(typed) => set(typed || (field.absent === undefined ? '' : undefined))"
  />
</template>
