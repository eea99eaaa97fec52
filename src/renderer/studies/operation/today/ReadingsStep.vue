<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, ref, useTemplateRef, watch } from 'vue';
import { localDate } from '../../../../core/base/notation.ts';
import { isoDate, MILLISECONDS_PER_MINUTE, toDay } from '../../../../core/base/time.ts';
import { findLake } from '../../../../core/engine/model.ts';
import { api } from '../../../ui/api/client.ts';
import { pickFile } from '../../../ui/api/files.ts';
import DateInput from '../../../ui/controls/DateInput.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import TimeOfDayInput from '../../../ui/controls/TimeOfDayInput.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { useLive } from '../../../ui/stores/calls.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useToday } from '../store.ts';
import ReadingRow from './ReadingRow.vue';
import { useReadings } from './readings-store.ts';
import ReadingsFolder from './ReadingsFolder.vue';
import StepFrame from './StepFrame.vue';

const [project, today, readings] = [useProject(), useToday(), useReadings()];
const form = useTemplateRef('form');
const {
  result: sheet,
  error,
  isBusy,
} = useLive(
  () => readings.time,
  (time) => api.call('readings.rows', { time }),
);
const timeQuestion = computed(() => readings.outcome?.questions.find(({ topic }) => topic === 'time'));
const importNotes = ref<string[]>([]);

const fields = (): HTMLInputElement[] => [...(form.value?.querySelectorAll<HTMLInputElement>('tbody input') ?? [])];
function select(field?: HTMLInputElement): void {
  field?.focus();
  field?.select();
}

/** The rows are drawn anew for each morning. The cursor goes to the first, unless it is being used to pick the morning. */
watch(
  () => sheet.value?.time === readings.time && readings.time,
  (shown) => shown && !document.activeElement?.matches('input, [data-repeats]') && select(fields().at(0)),
  { flush: 'post' },
);

function leaveDate({ target }: KeyboardEvent): void {
  void nextTick(() => {
    if (!(target instanceof HTMLInputElement) || target.ariaInvalid === 'true') return;
    target.blur();
    if (sheet.value?.time === readings.time) select(fields().at(0));
  });
}

/** A window may stay open overnight, and today's readings must not be typed over yesterday's. */
const minute = ref(0);
const clock = setInterval(() => minute.value++, MILLISECONDS_PER_MINUTE);
onBeforeUnmount(() => clearInterval(clock));
const { result: due } = useLive(
  () => minute.value,
  () => api.call('readings.usualMorning'),
);
const laterMorning = computed(() =>
  due.value?.date && due.value.date > today.request.date ? due.value.date : undefined,
);

async function store(): Promise<boolean> {
  const isStored = await readings.store();
  await nextTick();
  const asked = form.value?.querySelector('.question');
  (asked?.querySelector('button') ?? asked?.closest('tr')?.previousElementSibling?.querySelector('input'))?.focus();
  return isStored;
}

/** What was bridged or replaced is shown before going on. */
async function finish(): Promise<boolean> {
  const hadTyped = readings.typed.length > 0;
  return (await store()) && !(hadTyped && readings.outcome?.warnings.length);
}

function toNextField({ target, ctrlKey, metaKey }: KeyboardEvent): void {
  if (ctrlKey || metaKey || !(target instanceof HTMLInputElement)) return;
  void nextTick(() => target.ariaInvalid === 'true' || select(fields()[fields().indexOf(target) + 1]));
}

function confirmTime(): void {
  readings.confirmedTime = readings.time;
  void store();
}

const moveBy = (days: number): void => readings.goTo(isoDate(toDay(today.request.date) + days));

async function importLevels(): Promise<void> {
  const file = await pickFile();
  if (!file) return;
  const { starts, warnings } = await api.call('dispatch.readLevels', { file, date: today.request.date });
  for (const start of starts) {
    const row = { kind: 'level' as const, name: start.reservoir };
    const value = 'level' in start ? start.level : findLake(project.model, row.name)?.toLevel(start.storage, 'volume');
    if (value !== undefined && Number.isFinite(value)) readings.type(row, { ...row, value });
  }
  importNotes.value = warnings;
}

onBeforeUnmount(() => void readings.storeOnLeaving());
</script>

<template>
  <StepFrame :finish="finish" :action="readings.typed.length > 0 ? 'Store, and go on' : undefined">
    <PanelCard title="This morning">
      <template #tools><button @click="importLevels">Import levels…</button></template>
      <div ref="form" class="stack">
        <div class="row" @keydown.enter.exact="leaveDate">
          <button data-repeats aria-label="The day before" @click="moveBy(-1)">‹</button>
          <DateInput
            label="Date"
            :model-value="today.request.date"
            @update:model-value="(date) => date && today.change({ date })"
          />
          <button data-repeats aria-label="The day after" @click="moveBy(1)">›</button>
          <TimeOfDayInput
            label="Time"
            absent="00:00"
            :model-value="today.request.time"
            @update:model-value="readings.goTo(`${today.request.date}T${$event ?? ''}`)"
          />
          <button v-for="time in readings.otherDrafts" :key="time" class="link" @click="readings.goTo(time)">
            Not yet stored: {{ localDate(time.replace('T', ' ')) }}
          </button>
        </div>
        <div v-if="laterMorning" class="notice warning row" role="note">
          This is an earlier morning. What you type here corrects its readings.
          <button @click="readings.goTo(laterMorning)">Go to {{ localDate(laterMorning) }}</button>
        </div>
        <div v-if="timeQuestion" class="notice warning row question" role="alert">
          {{ timeQuestion.text }}
          <button @click="confirmTime">The date is right</button>
        </div>
        <table v-if="sheet" aria-label="Readings" :aria-busy="isBusy">
          <thead>
            <tr class="muted">
              <th v-for="heading in ['Reading', 'Value', 'For', 'In the record', 'Before']" :key="heading" scope="col">
                {{ heading }}
              </th>
              <td />
            </tr>
          </thead>
          <tbody :key="sheet.time" :inert="sheet.time !== readings.time" @keydown.enter="toNextField">
            <ReadingRow v-for="row in sheet.rows" :key="`${row.kind} ${row.name}`" :row="row" @answered="store" />
          </tbody>
        </table>
      </div>
      <WarningList :warnings="[...importNotes, ...(readings.outcome?.warnings ?? [])]" />
      <p v-if="error ?? readings.job.error" class="notice bad" role="alert">{{ error ?? readings.job.error }}</p>
    </PanelCard>
    <ReadingsFolder />
  </StepFrame>
</template>

<style scoped>
table {
  align-self: start;
  border-collapse: collapse;
}
thead th {
  padding-inline: 0 14px;
  font-weight: 400;
  text-align: left;
}
</style>
