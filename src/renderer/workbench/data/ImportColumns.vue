<script setup lang="ts">
import { computed, ref } from 'vue';
import { extent } from '../../../core/base/arrays.ts';
import { formatNumber, plural, toStored, unitOf } from '../../../core/base/units.ts';
import { depthOverArea, readEditable, requireUnit, splitArea, type Preview } from '../../../core/exchange/formats.ts';
import { shownSentence } from '../../ui/api/sentences.ts';
import NumberInput from '../../ui/controls/NumberInput.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';
import ColumnTiming from './ColumnTiming.vue';
import { useData } from './data-store.ts';
import UnitList from './UnitList.vue';
import { showBound } from './value-rows.ts';

type Column = Preview['columns'][number];
const props = defineProps<{ columns: readonly Column[] }>();
const [project, data] = [useProject(), useData()];
const PAGE = 100;
const shownCount = ref(PAGE);
const names = computed(() => project.series.map(({ name }) => name));
const skipped = computed(() => data.choices.skip ?? []);
const merges = computed(() =>
  typeof data.choices.merge === 'boolean' ? data.choices.merge : props.columns.some((each) => each.merges),
);
const keepsStep = computed(() => data.hints.keepStep ?? data.preview?.hints?.keepStep);
const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

/** What the user has chosen shows at once, before the file has been read again. */
function chosenTarget({ column, target }: Column): string | undefined {
  return skipped.value.includes(column)
    ? undefined
    : (data.choices.map?.find((each) => each.column === column)?.series ?? target);
}

function keep(chosen: Column, isKept: boolean): void {
  const { column } = chosen;
  // Reading as before leaves out every column that has no series yet.
  if (isKept && data.choices.asBefore && !skipped.value.includes(column)) return become(chosen, column);
  data.choose({ skip: isKept ? skipped.value.filter((name) => name !== column) : [...skipped.value, column] });
}

function become({ column }: Column, series: string): void {
  const others = (data.choices.map ?? []).filter((each) => each.column !== column);
  data.choose({ map: [...others, { column, series }], skip: skipped.value.filter((name) => name !== column) });
}

function newName({ column }: Column): string {
  return props.columns.some((each) => each.column === column && each.replaces) ? `${column}, imported` : column;
}

function unitGiven({ column }: Column): string | undefined {
  return data.hints.units?.find((each) => each.column === column)?.unit;
}

function setUnit({ column }: Column, unit: string): void {
  if (unit.trim() !== '') requireUnit(unit);
  const others = (data.hints.units ?? []).filter((each) => each.column !== column);
  data.hint({ units: unit.trim() === '' ? others : [...others, { column, unit }] });
}

/** A depth may be a flow over a catchment. */
function takesArea(column: Column): boolean {
  return column.summary.quantity === 'depthRate' || areaGiven(column) !== undefined;
}

function areaGiven(column: Column): number | undefined {
  const [, area] = splitArea(unitGiven(column) ?? '');
  const read = area === undefined ? undefined : readEditable(area, 'area', 'si');
  return read && 'value' in read ? read.value : undefined;
}

function setArea(column: Column, area?: number): void {
  const [depthUnit] = splitArea(unitGiven(column) ?? column.summary.unitInFile ?? 'mm');
  setUnit(column, area === undefined ? depthUnit : depthOverArea(depthUnit, area));
}

function formatMean({ summary: { mean, quantity } }: Column): string {
  return project.format(toStored(mean, unitOf(quantity, 'si')), quantity);
}

function formatMeanInFile({ summary: { meanInFile, unitInFile, quantity } }: Column): string {
  const isConverted = unitInFile && unitInFile !== unitOf(quantity, project.units).symbol;
  return isConverted ? `${formatNumber(meanInFile)} ${unitInFile} in the file` : '';
}

function sketch({ outline }: Column): string {
  const [lowest, highest] = extent(outline);
  const point = (value: number, index: number): string =>
    `${(100 * index) / Math.max(outline.length - 1, 1)} ${19 - (18 * (value - lowest)) / (highest - lowest || 1)}`;
  return Array.from(outline, (value, index) =>
    Number.isNaN(value) ? '' : `${Number.isNaN(outline[index - 1] ?? NaN) ? 'M' : 'L'}${point(value, index)}h0`,
  ).join('');
}
</script>

<template>
  <PanelCard title="Series in the file">
    <template v-if="columns.length > 1" #tools>
      <button class="quiet" @click="data.choose({ skip: [] })">Select all</button>
      <button class="quiet" @click="data.choose({ skip: columns.map(({ column }) => column) })">Select none</button>
    </template>
    <label v-if="columns.some(({ replaces }) => replaces)" class="inline">
      <input type="checkbox" :checked="merges" @change="data.choose({ merge: !merges })" />
      Merge: keep the old values on the dates that the file lacks
    </label>
    <label v-if="columns.some(({ isUnderADay }) => isUnderADay)" class="inline">
      <input type="checkbox" :checked="!keepsStep" @change="data.hint({ keepStep: !keepsStep })" />
      Average to days
    </label>
    <UnitList />
    <div class="scrolling">
      <table aria-label="Series in the file">
        <thead>
          <tr>
            <th v-for="heading in ['Column', 'Unit', 'Becomes', 'Span']" :key="heading" scope="col">{{ heading }}</th>
            <th scope="col" class="number">Mean</th>
          </tr>
        </thead>
        <tbody
          v-for="each in columns.slice(0, shownCount)"
          :key="each.column"
          :class="{ muted: chosenTarget(each) === undefined }"
        >
          <tr>
            <td class="column" translate="no">
              <label class="inline"
                ><input
                  type="checkbox"
                  :checked="chosenTarget(each) !== undefined"
                  @change="keep(each, chosenTarget(each) === undefined)"
                />{{ each.column }}</label
              >
              <div class="help">
                {{
                  [
                    each.sheet,
                    each.summary.members > 1 && plural(each.summary.members, 'member'),
                    each.summary.forecasts > 0 && plural(each.summary.forecasts, 'forecast'),
                  ]
                    .filter(Boolean)
                    .join(', ')
                }}
              </div>
            </td>
            <td>
              <input
                :key="unitGiven(each)"
                class="unit"
                list="units"
                :aria-label="`Unit of ${each.column}`"
                :placeholder="each.summary.unitInFile ?? 'not given'"
                :class="{ known: each.summary.unitInFile }"
                :value.attr="unitGiven(each)"
                @change="setUnit(each, valueOf($event))"
              />
              <div v-if="takesArea(each)">
                <NumberInput
                  :label="`Catchment area of ${each.column}`"
                  quantity="area"
                  absent="area, if a flow"
                  :min="0"
                  above-min
                  :model-value="areaGiven(each)"
                  @update:model-value="setArea(each, $event)"
                  @clear="setArea(each)"
                />
              </div>
            </td>
            <td>
              <div class="stack tight target">
                <select
                  :aria-label="`${each.column} becomes`"
                  :value="names.find((name) => name === chosenTarget(each)) ?? ''"
                  @change="become(each, valueOf($event) || newName(each))"
                >
                  <option value="">{{ chosenTarget(each) === undefined ? 'Left out' : 'A new series' }}</option>
                  <optgroup v-if="names.length > 0" :label="(each.merges ?? merges) ? 'Merged into' : 'In place of'">
                    <option v-for="name in names" :key="name" :value="name">{{ name }}</option>
                  </optgroup>
                </select>
                <input
                  v-if="chosenTarget(each) !== undefined && !names.includes(chosenTarget(each) ?? '')"
                  :key="chosenTarget(each)"
                  :aria-label="`Name for ${each.column}`"
                  :value.attr="chosenTarget(each)"
                  :title="chosenTarget(each)"
                  @change="become(each, valueOf($event))"
                />
              </div>
            </td>
            <td class="span">
              {{ showBound(each.summary.start) }} to<br v-if="each.isTimed" />
              {{ showBound(each.summary.end) }}
              <div class="help">
                Step: {{ each.summary.step }};
                <span :class="{ warning: each.summary.missing > 0 }"
                  >{{ formatNumber(each.summary.missing) }} missing</span
                >
              </div>
            </td>
            <td class="number">
              {{ formatMean(each) }}
              <div class="help">{{ formatMeanInFile(each) }}</div>
              <svg viewBox="0 0 100 20" aria-hidden="true"><path :d="sketch(each)" /></svg>
            </td>
          </tr>
          <tr v-if="each.isTimed && chosenTarget(each) !== undefined" class="timing">
            <td></td>
            <td colspan="4"><ColumnTiming :column="each.column" :summary="each.summary" /></td>
          </tr>
          <tr v-if="each.problem">
            <td colspan="5">
              <p class="notice bad" role="alert">{{ shownSentence(each.problem) }}</p>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <button v-if="columns.length > shownCount" @click="shownCount += PAGE">
      Show more of the {{ formatNumber(columns.length) }}
    </button>
  </PanelCard>
</template>

<style scoped>
.column {
  overflow-wrap: anywhere;
}
tr:has(+ .timing) td {
  border-bottom: 0;
}
.timing td {
  padding-top: 0;
  border-top: 0;
}
.unit {
  width: 108px;
}
.known::placeholder {
  color: var(--text);
}
.target {
  width: 200px;
}
.target input {
  text-overflow: ellipsis;
}
.span,
.number {
  white-space: nowrap;
}
svg {
  display: block;
  width: 100px;
  margin-left: auto;
  fill: none;
  stroke: var(--accent);
  stroke-linecap: round;
}
</style>
