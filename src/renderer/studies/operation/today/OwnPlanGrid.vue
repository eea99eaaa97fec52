<script setup lang="ts">
/** The operator's own releases, a row for each period. It emits `preview` for each key, before a cell is left. */
import { computed, useTemplateRef } from 'vue';
import { range } from '../../../../core/base/arrays.ts';
import { localDate } from '../../../../core/base/notation.ts';
import type { Instant } from '../../../../core/base/time.ts';
import { formatShown, withUnit } from '../../../../core/base/units.ts';
import { gateCount, ofKind, roundShown, type Model } from '../../../../core/engine/model.ts';
import { readEditable } from '../../../../core/exchange/formats.ts';
import {
  canPump,
  countOrderedPeriods,
  hasEntries,
  LARGEST_ENTRY,
  listAnswers,
  MEASURE_QUANTITIES,
  PLAN_NAMES,
  possibleColumns,
  settingFor,
  timeWording,
  type Answers,
  type Measure,
  type PlanAnswer,
  type PlanColumn,
} from '../../../../core/studies/operation/index.ts';
import NumberInput from '../../../ui/controls/NumberInput.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import { usePaste } from '../../../ui/fields/paste.ts';

const props = defineProps<{ model: Model; periods: readonly Instant[]; answers: Answers }>();
const emit = defineEmits<{ preview: [columns: readonly PlanColumn[] | undefined] }>();
const given = defineModel<readonly PlanColumn[]>({ required: true });
const [table, paste] = [useTemplateRef('table'), usePaste()];

const MEASURES: Record<Measure, string> = { flow: 'Flow', power: 'Power', opening: 'Gate openings' };
const rows = computed(() => range(props.periods.length - 1));
const when = computed(() => timeWording(props.periods, props.model.timeZone));
const dams = computed(() =>
  ofKind(props.model.elements, 'reservoir').map(({ name }) => {
    const possible = possibleColumns(props.model, name);
    const own = given.value.filter(({ reservoir }) => reservoir === name);
    const columns = own.length > 0 ? own : possible.slice(0, 1);
    const measures = [...new Set(possible.map(({ measure }) => measure))];
    return { name, columns, measures, measure: columns[columns.length - 1].measure };
  }),
);
const columns = computed(() => dams.value.flatMap((dam) => dam.columns));
const others = computed(() => listAnswers(props.answers).filter(({ kind }) => kind !== 'own'));

const quantity = ({ measure }: PlanColumn): (typeof MEASURE_QUANTITIES)[Measure] => MEASURE_QUANTITIES[measure];
const heading = ({ measure, outlet }: PlanColumn): string => outlet ?? (measure === 'flow' ? 'Release' : 'Power');
const least = (column: PlanColumn): number =>
  column.measure === 'flow' && canPump(props.model, column.reservoir) ? -LARGEST_ENTRY : 0;

function countGates({ reservoir, outlet }: PlanColumn): number {
  const lake = ofKind(props.model.elements, 'reservoir').find(({ name }) => name === reservoir);
  const gates = lake?.outlets.find(({ name }) => name === outlet);
  return gates ? gateCount(gates) : 0;
}

function valueUnder({ dams: planned }: PlanAnswer, column: PlanColumn, period: number): number | undefined {
  const setting = planned.find(({ name }) => name === column.reservoir)?.settings.at(period);
  return setting && settingFor(column, setting);
}

/** An empty cell shows what the rules do there, after the entries before it. */
function placeholder(column: PlanColumn, period: number): string {
  const plans = listAnswers(props.answers).filter(({ kind }) => kind !== 'optimiser');
  const plan = plans.at(-1);
  const value = plan && valueUnder(plan.answer, column, period);
  return value === undefined ? 'rules' : formatShown(value, quantity(column), props.model);
}

/** Openings leave the turbines to be set beside them. */
function setMeasure(reservoir: string, { target }: Event): void {
  const measure = (target as HTMLSelectElement).value;
  const chosen = possibleColumns(props.model, reservoir).filter((column) =>
    measure === 'opening' ? column.measure !== 'flow' : column.measure === measure,
  );
  given.value = dams.value.flatMap((dam) => (dam.name === reservoir ? chosen : dam.columns));
}

const withValues = (read: (column: number, period: number) => number | null | undefined): PlanColumn[] =>
  columns.value.map((column, at) => ({ ...column, values: rows.value.map((period) => read(at, period) ?? null) }));
const entry = (column: number, period: number): number | null => columns.value[column].values[period] ?? null;
const withEntry = (column: number, period: number, value: number | null): PlanColumn[] =>
  withValues((at, row) => (at === column && row === period ? value : entry(at, row)));

function startFrom(answer: PlanAnswer): void {
  const count = countOrderedPeriods(props.periods);
  given.value = withValues((at, period) => {
    const value = period < count ? valueUnder(answer, columns.value[at], period) : undefined;
    return value && roundShown(props.model, value, quantity(columns.value[at]), 4);
  });
}

function fillDown(): void {
  given.value = withValues((at, period) => columns.value[at].values.slice(0, period + 1).findLast((v) => v !== null));
}

function preview(column: number, period: number, { target }: Event): void {
  const parsed = readEditable((target as HTMLInputElement).value, quantity(columns.value[column]), props.model);
  const isSound = 'value' in parsed && parsed.value >= least(columns.value[column]) && parsed.value <= LARGEST_ENTRY;
  emit('preview', isSound ? withEntry(column, period, parsed.value) : undefined);
}

function pasteAt(column: number, period: number, event: ClipboardEvent): void {
  const width = (event.clipboardData?.getData('text/plain') ?? '').split('\n')[0].split('\t').length;
  const taking = columns.value.slice(column, column + width);
  const cells = paste.take(
    event,
    taking.map((each) => ({ label: heading(each), quantity: quantity(each) })),
  );
  if (!cells) return;
  if (period + cells.length > rows.value.length)
    paste.error.value = `Nothing was pasted. There are ${cells.length} rows, and room for ${rows.value.length - period}.`;
  else
    given.value = withValues((at, row) => {
      const cell = row >= period && at >= column ? cells.at(row - period)?.at(at - column) : undefined;
      return typeof cell === 'number' ? cell : entry(at, row);
    });
}

function moveTo(column: number, period: number, { target }: Event): void {
  const cell = table.value?.querySelector<HTMLInputElement>(`[data-cell="${column} ${period}"] input`);
  if (!cell || !(target instanceof HTMLInputElement)) return;
  cell.focus();
  cell.select();
}
</script>

<template>
  <PanelCard class="own" title="Your own releases" help="In an empty cell the rules govern, and it shows what they do.">
    <div class="row">
      <button v-for="{ kind, answer } in others" :key="kind" @click="startFrom(answer)">
        Copy {{ PLAN_NAMES[kind] }}
      </button>
      <button :disabled="!hasEntries(columns)" @click="fillDown">Fill down</button>
      <button :disabled="!hasEntries(columns)" @click="given = withValues(() => null)">Clear</button>
    </div>
    <div class="scrolling">
      <table ref="table" aria-label="Your own releases" @focusout="emit('preview', undefined)">
        <thead>
          <tr>
            <th rowspan="2" scope="col">From</th>
            <th v-for="dam in dams" :key="dam.name" :colspan="dam.columns.length" scope="colgroup">
              <span class="stack tight">
                {{ dam.name }}
                <select
                  v-if="dam.measures.length > 1"
                  :aria-label="`Set ${dam.name} by`"
                  :value="dam.measure"
                  @change="setMeasure(dam.name, $event)"
                >
                  <option v-for="measure in dam.measures" :key="measure" :value="measure">
                    {{ MEASURES[measure] }}
                  </option>
                </select>
              </span>
            </th>
          </tr>
          <tr>
            <th v-for="(column, at) in columns" :key="at" scope="col">
              <span class="stack tight">
                {{ withUnit(heading(column), quantity(column), model) }}
                <NumberInput
                  v-if="countGates(column) > 1"
                  :label="`Gates of ${column.outlet} to open`"
                  :absent="`all ${countGates(column)} gates`"
                  whole
                  :min="1"
                  :max="countGates(column)"
                  :model-value="column.gates"
                  @update:model-value="given = columns.with(at, { ...column, gates: $event })"
                  @clear="given = columns.with(at, { ...column, gates: undefined })"
                />
              </span>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="period in rows" :key="period">
            <th scope="row">{{ localDate(when(periods[period])) }}</th>
            <td
              v-for="(column, at) in columns"
              :key="`${at} ${column.measure}`"
              :data-cell="`${at} ${period}`"
              @input="preview(at, period, $event)"
              @paste="pasteAt(at, period, $event)"
              @keydown.esc="emit('preview', undefined)"
              @keydown.enter.exact="moveTo(at, period + 1, $event)"
              @keydown.down.prevent="moveTo(at, period + 1, $event)"
              @keydown.up.prevent="moveTo(at, period - 1, $event)"
            >
              <NumberInput
                bare
                :label="`${heading(column)} of ${column.reservoir} from ${when(periods[period])}`"
                :quantity="quantity(column)"
                :min="least(column)"
                :max="LARGEST_ENTRY"
                :absent="placeholder(column, period)"
                :model-value="entry(at, period) ?? undefined"
                @update:model-value="given = withEntry(at, period, $event)"
                @clear="given = withEntry(at, period, null)"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="paste.error.value" class="notice bad" role="alert">{{ paste.error.value }}</p>
  </PanelCard>
</template>

<style scoped>
.own {
  --number-width: 88px;
  --control-height: 24px;
  flex: 1 1 auto;
  max-width: 100%;
}
td,
tbody th {
  padding-block: 1px;
  white-space: nowrap;
}
tbody th {
  font-weight: normal;
}
thead th {
  position: static;
}
</style>
