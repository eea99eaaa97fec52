<script setup lang="ts">
/** The values of a series, to read and to correct. */
import { computed, ref, shallowReactive, useTemplateRef, watch } from 'vue';
import { localDate, localNumber, yearFirst } from '../../../core/base/notation.ts';
import { clamp, extent } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import {
  countsInstants,
  firstTick,
  showTick,
  tickIndex,
  type Tick,
  type ValueEdit,
} from '../../../core/base/series.ts';
import { calendarIn, MILLISECONDS_PER_DAY, parseIsoTime, validDay } from '../../../core/base/time.ts';
import { plural, unitOf } from '../../../core/base/units.ts';
import { editableText, readEditable, readPastedValues } from '../../../core/exchange/formats.ts';
import type { SeriesDetails } from '../../../core/numerics/statistics.ts';
import { api } from '../../ui/api/client.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';
import { labelStep, remarkOnStep } from './value-rows.ts';
import ValueGrid from './ValueGrid.vue';

const props = defineProps<{ details: SeriesDetails }>();
const emit = defineEmits<{ move: [day: Tick] }>();
const [project, data] = [useProject(), useData()];
const { name } = props.details;
const grid = useTemplateRef<InstanceType<typeof ValueGrid>>('grid');
const [member, cursor, anchor, error] = [ref(0), ref(props.details.start), ref(props.details.start), ref<string>()];
watch(cursor, (day) => emit('move', day));

/** What was typed shows at once, and until the values that hold it have come. */
const pending = shallowReactive(new Map<Tick, { value: number; isSaved: boolean }>());
const { result: stored } = useLive(
  () => ({ name, member: member.value }),
  async (input) => {
    const saved = [...pending].filter(([, { isSaved }]) => isSaved);
    const values = await api.call('data.values', input);
    for (const [day, entry] of saved) if (pending.get(day) === entry) pending.delete(day);
    return values;
  },
);
watch(member, () => pending.clear());

const isReadOnly = computed(() => props.details.issues !== undefined || project.summary?.readOnly !== undefined);
const span = computed(() => [props.details.start, firstTick(props.details, props.details.values.length - 1)]);
/** A browser cannot scroll through many more rows. Of a longer series, those around the last time gone to are shown. */
const MOST_ROWS = 1_200_000;
const visited = ref(props.details.start);
/** One empty row follows the last, for the next value, where its time is known. */
const rows = computed(() => {
  const { step, start, times } = props.details;
  if (times) {
    const from = firstShownRow(tickIndex(props.details, visited.value), times.length - 1);
    const shown = times.subarray(from, from + MOST_ROWS + 1);
    return { steps: { step, start: shown[0], times: shown }, lastTick: shown[shown.length - 2] };
  }
  const [earliest, latest] = extent([...span.value, ...pending.keys()]);
  const after = firstTick({ step, start: latest }, isReadOnly.value ? 0 : 1);
  const [first, last] = extent([earliest, start, after, cursor.value, anchor.value]);
  const all = { step, start: first };
  const from = firstShownRow(tickIndex(all, visited.value), tickIndex(all, last) + 1);
  const lastTick = Math.min(last, firstTick(all, from + MOST_ROWS - 1));
  return { steps: { step, start: firstTick(all, from) }, lastTick };
});
function firstShownRow(row: number, count: number): number {
  return clamp(row - MOST_ROWS / 2, 0, Math.max(count - MOST_ROWS, 0));
}
// An irregular series has no rows beyond its ends, which move when values are taken away.
watch(span, ([first, last]) => {
  if (props.details.times) for (const end of [cursor, anchor]) end.value = clamp(end.value, first, last);
});
const selection = computed(() => {
  const [first, last] = extent([cursor.value, anchor.value]);
  return { first, last, member: member.value };
});
const hasCorrection = computed(() =>
  stored.value?.corrected.some(({ first }) => first >= selection.value.first && first <= selection.value.last),
);

const unit = computed(() => unitOf(props.details.quantity, project.units));
const show = (value: number): string => (Number.isNaN(value) ? '' : localNumber(editableText(value, unit.value)));
function text(day: Tick): string {
  return show(pending.get(day)?.value ?? stored.value?.values[tickIndex(stored.value, day)] ?? NaN);
}

async function correct(change: Parameters<typeof data.correct>[1]): Promise<boolean> {
  error.value = undefined;
  try {
    return await data.correct(name, change);
  } catch (refusal) {
    if (!(refusal instanceof InputError)) throw refusal;
    error.value = refusal.message;
    return false;
  }
}

async function save(edit: ValueEdit): Promise<void> {
  const entry = { value: edit.value ?? NaN, isSaved: false };
  pending.set(edit.day, entry);
  try {
    entry.isSaved = await correct({ values: [edit], reason: edit.value === null ? 'Cleared' : 'Typed' });
  } finally {
    if (!entry.isSaved && pending.get(edit.day) === entry) pending.delete(edit.day);
  }
}

function commit(day: Tick, typed: string): boolean {
  const parsed = typed.trim() === '' ? { value: null } : readEditable(typed, props.details.quantity, project.units);
  if ('error' in parsed) error.value = parsed.error;
  else void save({ day, member: member.value, value: parsed.value });
  return !('error' in parsed);
}

async function clear(): Promise<void> {
  if (!isReadOnly.value) await correct({ gaps: [selection.value], reason: 'Cleared' });
}

async function paste(cells: string): Promise<void> {
  const { step, start, times, timeZone, quantity, memberNames } = props.details;
  const place = {
    step,
    start,
    times,
    timeZone,
    at: selection.value.first,
    member: member.value,
    memberCount: memberNames.length,
  };
  const pasted = readPastedValues(cells, { ...place, quantity, units: project.units });
  if ('error' in pasted) return void (error.value = `Nothing was pasted. ${pasted.error}`);
  const { edits, notes } = pasted.value;
  const hasChanged = await correct({ values: edits, reason: 'Pasted' });
  if (error.value) return;
  const [first, last] = extent(edits.map(({ day }) => day));
  [cursor.value, anchor.value, visited.value] = [first, last, first];
  void grid.value?.reveal();
  const outcome = hasChanged
    ? `Pasted ${plural(edits.length, 'value')}, from ${labelStep(step, first, timeZone)} to ${labelStep(step, last, timeZone)}.`
    : 'The pasted values are those that are stored.';
  useMessages().tell([outcome, ...notes].join(' '));
}

function goTo(day: Tick, wantedMember = member.value): void {
  const reached = props.details.times ? clamp(day, span.value[0], span.value[1]) : day;
  cursor.value = anchor.value = visited.value = firstTick(props.details, tickIndex(props.details, reached));
  member.value = wantedMember;
  void grid.value?.reveal();
}
defineExpose({ goTo });

/** Far enough to extend a series, and near enough that a mistyped year is noticed. */
const DAYS_BEYOND = 366;
const wanted = ref('');
const isTimed = countsInstants(props.details);
function typedTick(text: string): Tick | undefined {
  const { timeZone } = props.details;
  if (isTimed && text.includes(':')) return parseIsoTime(text.replace(/ (\d:)/, ' 0$1'), timeZone);
  const [, year, month = '1', dayOfMonth = '1'] = /^(\d{4})(?:[-/. ](\d\d?)(?:[-/. ](\d\d?))?)?$/.exec(text) ?? [];
  const day = year ? validDay(Number(year), Number(month), Number(dayOfMonth)) : undefined;
  return isTimed && day !== undefined ? calendarIn(timeZone).startOfDay(day) : day;
}

function goToTyped(): void {
  const [tick, [first, last]] = [typedTick(yearFirst(wanted.value.trim())), span.value];
  const reach = DAYS_BEYOND * (isTimed ? MILLISECONDS_PER_DAY : 1);
  const show = (each: Tick): string => showTick(props.details, each, props.details.timeZone);
  error.value = undefined;
  if (tick === undefined)
    error.value = `Write the date like ${isTimed ? `${localDate('2024-10-31 14:00')}, ` : ''}${localDate('2024-10-31')}, 2024-10 or 2024.`;
  else if (tick < first - reach || tick > last + reach)
    error.value = `The series runs from ${show(first)} to ${show(last)}.`;
  else goTo(tick);
}

const timeHeading = computed(() => {
  const { step, sampling } = props.details;
  return sampling ? (sampling === 'reading' ? 'Time' : 'Start of the step') : step === 'day' ? 'Date' : 'Month';
});

const help = computed(() => {
  if (props.details.issues) return 'The latest forecast of each step. An archive is kept as it was issued.';
  return isReadOnly.value
    ? undefined
    : 'Type over a value, or paste from a sheet. Shift and the arrows select, and Delete makes gaps.';
});
</script>

<template>
  <PanelCard title="Values" :help="help">
    <template #tools>
      <select v-if="details.memberNames.length > 1" v-model="member" aria-label="Member">
        <option v-for="(label, index) in details.memberNames" :key="index" :value="index">Member {{ label }}</option>
      </select>
      <input
        v-model="wanted"
        class="date"
        aria-label="Go to date"
        placeholder="Go to date"
        @keydown.enter.prevent="goToTyped"
      />
      <template v-if="!isReadOnly">
        <button @click="clear">Make a gap</button>
        <button :disabled="!hasCorrection" @click="correct({ takeBack: [selection] })">Take back</button>
      </template>
    </template>
    <ValueGrid
      ref="grid"
      v-slot="{ day }"
      v-model:cursor="cursor"
      v-model:anchor="anchor"
      v-bind="rows"
      :time-zone="details.timeZone"
      :headings="[timeHeading, project.withUnit('Value', details.quantity), 'Mark']"
      :read-only="isReadOnly"
      :text="text"
      :commit="commit"
      @clear="clear"
      @paste="paste"
      @cancel="error = undefined"
    >
      <template
        v-for="{ badge, tone, note } in stored ? [remarkOnStep(stored, details.suspects, day, show)] : []"
        :key="badge"
      >
        <span v-if="badge" class="badge" :class="tone">{{ badge }}</span>
        <span v-if="note" class="help note" :title="note">{{ note }}</span>
      </template>
    </ValueGrid>
    <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
  </PanelCard>
</template>

<style scoped>
.date {
  width: 140px;
}
.note {
  margin-left: 8px;
}
</style>
