<script setup lang="ts">
/** Hours of the week, as a picture and as rows. `path` leads to the rows. Those of an `amount` have a value each. */
import { computed } from 'vue';
import { WEEKDAYS, type WeeklyHours } from '../../../core/base/time.ts';
import { capitalised } from '../../../core/base/units.ts';
import { currentValue, type Path, type Value } from '../../../core/engine/model.ts';
import MenuButton from '../controls/MenuButton.vue';
import NumberInput from '../controls/NumberInput.vue';
import TimeOfDayInput from '../controls/TimeOfDayInput.vue';
import { seriesColour } from '../stores/palette.ts';
import { useProject } from '../stores/project.ts';
import { useTheme } from '../stores/theme.ts';
import { read, write, writeNumber, type numberSettings } from './editing.ts';
import { PRESETS } from './timetable.ts';
import WeekPicture from './WeekPicture.vue';

type Row = WeeklyHours & { value?: Value };

const props = defineProps<{
  path: Path;
  label: string;
  amount?: { path: Path; settings: ReturnType<typeof numberSettings> };
}>();
const [project, theme] = [useProject(), useTheme()];
const rows = computed(() => read<Row[] | undefined>(props.path) ?? []);
const set = (value: unknown, ...keys: Path): void => write([...props.path, ...keys], props.label, value);
const number = (value: Value = 0): number => currentValue(value, project.model.parameters);
const otherwise = computed(() => props.amount && [...props.amount.path, 'otherwise']);
const colours = computed(() => rows.value.map((_, row) => seriesColour(theme.palette, props.amount ? row : 0)));
const captions = computed(() => {
  const quantity = props.amount?.settings.quantity;
  return quantity && rows.value.map(({ value }) => project.formatBare(number(value), quantity));
});

/** The first row that holds counts, so new hours go first, and show over the others. */
function add(hours: WeeklyHours): void {
  if (otherwise.value) set([{ ...hours, value: number(read<Value>(otherwise.value)) }, ...rows.value]);
  else set([...rows.value, hours]);
}
const additions = PRESETS.map(({ label, hours }) => ({ label, run: () => add(hours) }));

function toggle(row: number, day: WeeklyHours['days'][number]): void {
  const { days } = rows.value[row];
  set(
    WEEKDAYS.filter((each) => days.includes(each) !== (each === day)),
    row,
    'days',
  );
}
const raise = (row: number): void => set(rows.value.toSpliced(row - 1, 2, rows.value[row], rows.value[row - 1]));
</script>

<template>
  <div class="stack tight timetable">
    <WeekPicture :rows="rows" :colours="colours" :captions="captions" @draw="add" />
    <div
      v-for="(row, index) in rows"
      :key="index"
      class="row tight hours"
      role="group"
      :aria-label="`Row ${index + 1} of the timetable`"
      :style="{ borderColor: colours[index] }"
    >
      <span class="days">
        <button
          v-for="day in WEEKDAYS"
          :key="day"
          :aria-label="capitalised(day)"
          :aria-pressed="row.days.includes(day)"
          @click="toggle(index, day)"
        >
          {{ capitalised(day.slice(0, 2)) }}
        </button>
      </span>
      <span class="inline">
        <TimeOfDayInput :model-value="row.from" label="From" @update:model-value="set($event, index, 'from')" />
        to
        <TimeOfDayInput :model-value="row.to" label="To" @update:model-value="set($event, index, 'to')" />
      </span>
      <NumberInput
        v-if="amount"
        v-bind="amount.settings"
        :model-value="number(row.value)"
        label="Value"
        :absent="undefined"
        @update:model-value="writeNumber([...path, index, 'value'], label, $event)"
      />
      <span class="push">
        <button v-if="amount && index > 0" class="quiet" aria-label="Move the row up" @click="raise(index)">↑</button>
        <button class="quiet" aria-label="Remove the row" @click="set(rows.toSpliced(index, 1))">✕</button>
      </span>
    </div>
    <div class="row">
      <MenuButton label="Add hours" :items="additions" />
      <label v-if="amount && otherwise" class="inline push">
        At other times
        <NumberInput
          v-bind="amount.settings"
          :model-value="number(read<Value>(otherwise))"
          label="At other times"
          :absent="undefined"
          @update:model-value="writeNumber(otherwise, label, $event)"
        />
      </label>
    </div>
    <p class="help">
      Drag across the week to add hours.
      {{ amount && rows.length > 1 ? 'Where rows overlap, the upper one counts.' : '' }}
      {{ project.model.timeZone ? `Times are those of ${project.model.timeZone}.` : '' }}
    </p>
  </div>
</template>

<style scoped>
.timetable {
  --number-width: 72px;
}
.hours {
  padding-left: 6px;
  border-left: 4px solid;
}
.hours .push button {
  min-width: 0;
  padding-inline: 4px;
}
.days {
  display: flex;
  gap: 1px;
}
.days button {
  width: 26px;
  padding: 0;
  color: var(--muted);
  font-size: 11px;
}
.days button[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
}
</style>
