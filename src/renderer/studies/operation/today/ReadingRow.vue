<script setup lang="ts">
import { computed, ref } from 'vue';
import { range } from '../../../../core/base/arrays.ts';
import { localDate } from '../../../../core/base/notation.ts';
import { findLake } from '../../../../core/engine/model.ts';
import { READING_ORIGINS, type SheetRow, type TypedReading } from '../../../../core/studies/operation/index.ts';
import NumberInput from '../../../ui/controls/NumberInput.vue';
import { useProject } from '../../../ui/stores/project.ts';
import { isSameRow, useReadings } from './readings-store.ts';

const { row } = defineProps<{ row: SheetRow }>();
const emit = defineEmits<{ answered: [] }>();
const [project, readings] = [useProject(), useReadings()];

const typed = computed(() => readings.typed.find((each) => isSameRow(each, row)));
const alone = computed(() => readings.unrecorded.find((each) => isSameRow(each, row)));
const question = computed(() => readings.outcome?.questions.find((each) => isSameRow(each, row)));
const show = (value: number): string => project.format(value, row.quantity, row.kind === 'level' ? 6 : 4);
const withLocalDates = (text = ''): string => text.replace(/\d{4}-\d\d-\d\d/g, localDate);

/** Only what was measured for this very time stands in the field. */
const measured = computed(() =>
  ['entered', 'recorded'].includes(row.reading?.origin ?? '') ? row.reading?.value : undefined,
);
const status = computed(() => {
  if (typed.value) return 'Typed, and not yet stored';
  if (alone.value) return 'For this morning alone';
  if (!row.reading) return row.isComputable ? 'Left empty, it follows from levels and outflows' : 'No reading';
  const { origin, value } = row.reading;
  const words = READING_ORIGINS[origin] + (origin === 'carried' ? ` from ${withLocalDates(row.before?.when)}` : '');
  return measured.value === undefined ? `${show(value)}, ${words}` : words[0].toUpperCase() + words.slice(1);
});
const isEstimate = computed(
  () => !typed.value && !alone.value && ['carried', 'bridged'].includes(row.reading?.origin ?? ''),
);
const fromStorage = computed(() => {
  const lake = row.kind === 'level' ? findLake(project.model, row.name) : undefined;
  return lake && ((storage: number): number => lake.toLevel(storage, 'volume'));
});

function change(more: Partial<TypedReading>): void {
  const { value = 0, openings } = typed.value ?? {};
  readings.type(row, { kind: row.kind, name: row.name, value, openings, ...more });
}
function answer(more: Partial<TypedReading>): void {
  change({ ...typed.value, ...more });
  emit('answered');
}

const isOpened = ref(false);
const showsGates = computed(() => isOpened.value || typed.value?.openings !== undefined);
const openingsAt = (outlet: string): number[] | undefined =>
  typed.value?.openings?.find((each) => each.outlet === outlet)?.openings;
const commonOpening = (outlet: string): number | undefined =>
  new Set(openingsAt(outlet)).size === 1 ? openingsAt(outlet)?.[0] : undefined;
function setOpenings(outlet: string, openings: number[]): void {
  const others = typed.value?.openings?.filter((each) => each.outlet !== outlet) ?? [];
  change({ openings: [...others, { outlet, openings }] });
}
function setOpening(outlet: string, count: number, gate: number, opening: number): void {
  setOpenings(outlet, (openingsAt(outlet) ?? range(count).fill(0)).with(gate, opening));
}
</script>

<template>
  <tr>
    <th scope="row">
      <span translate="no">{{ row.label }}</span>
      <span v-if="typed?.openings" class="muted"> beside the gates</span>
    </th>
    <td>
      <NumberInput
        :label="row.label"
        :quantity="row.quantity"
        absent=""
        :from-other-measure="fromStorage"
        :model-value="typed?.value ?? alone?.value ?? measured"
        @update:model-value="change({ value: $event })"
        @clear="readings.type(row)"
      />
    </td>
    <td class="muted">{{ withLocalDates(row.when) }}</td>
    <td :class="isEstimate ? 'warning' : 'muted'">{{ status }}</td>
    <td class="muted" :title="withLocalDates(row.before?.when)">{{ row.before && show(row.before.value) }}</td>
    <td>
      <button
        v-if="row.gates.length > 0"
        class="link"
        :aria-label="`Gates of ${row.name}`"
        :aria-expanded="showsGates"
        @click="isOpened = !isOpened"
      >
        Gates…
      </button>
    </td>
  </tr>
  <tr v-for="{ outlet, count } in showsGates ? row.gates : []" :key="outlet">
    <th scope="row" class="gates" translate="no">{{ outlet }}</th>
    <td colspan="5">
      <div class="row openings">
        <label v-if="count > 1" class="inline">
          <span class="muted gate">All</span>
          <NumberInput
            :label="`Opening of all gates of ${outlet}`"
            quantity="level"
            absent=""
            :min="0"
            :model-value="commonOpening(outlet)"
            @update:model-value="setOpenings(outlet, range(count).fill($event))"
            @clear="setOpenings(outlet, range(count).fill(0))"
          />
        </label>
        <label v-for="gate in range(count)" :key="gate" class="inline">
          <span class="muted gate">{{ gate + 1 }}</span>
          <NumberInput
            :label="`Opening of gate ${gate + 1} of ${outlet}`"
            quantity="level"
            absent="shut"
            :min="0"
            :model-value="openingsAt(outlet)?.[gate]"
            @update:model-value="setOpening(outlet, count, gate, $event)"
            @clear="setOpening(outlet, count, gate, 0)"
          />
        </label>
      </div>
    </td>
  </tr>
  <tr v-if="question">
    <td colspan="6">
      <div class="notice warning row question" role="alert">
        <span>{{ question.text }}</span>
        <template v-if="question.topic === 'record'">
          <button @click="answer({ record: 'keep' })">Keep the record</button>
          <button @click="answer({ record: 'replace' })">Replace it</button>
        </template>
        <template v-else>
          <button v-if="question.likely" @click="answer({ value: question.likely.value })">
            Take {{ show(question.likely.value) }}, as {{ question.likely.slip }}
          </button>
          <button v-if="!question.isImpossible" @click="answer({ confirmed: true })">It is right</button>
        </template>
      </div>
    </td>
  </tr>
</template>

<style scoped>
th,
td {
  padding: 3px 14px 3px 0;
  text-align: left;
  vertical-align: baseline;
}
th {
  font-weight: 500;
  white-space: nowrap;
}
.gates {
  padding-left: 16px;
}
.gate {
  min-width: 22px;
  text-align: right;
}
.openings {
  --number-width: 60px;
}
.openings,
.question {
  flex-wrap: wrap;
}
</style>
