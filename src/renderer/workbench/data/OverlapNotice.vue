<script setup lang="ts">
/** Says what the file would do to the values that are stored, shows those that differ, and asks which are to stand. */
import { computed } from 'vue';
import { sum } from '../../../core/base/arrays.ts';
import type { Preference } from '../../../core/base/series.ts';
import type { Cell } from '../../../core/base/tables.ts';
import { formatNumber, plural, unitOf } from '../../../core/base/units.ts';
import type { Preview } from '../../../core/exchange/formats.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ columns: Preview['columns'] }>();
const [project, data] = [useProject(), useData()];
const overlaps = computed(() =>
  props.columns.flatMap(({ target = '', overlap, summary, isTimed }) =>
    overlap && overlap.differing + overlap.erased > 0
      ? { ...overlap, name: target, isTimed, quantity: summary.quantity }
      : [],
  ),
);
const total = (key: 'differing' | 'corrections'): number => sum(overlaps.value.map((each) => each[key]));
const prefer = computed(() => data.choices.prefer ?? 'corrections');

const answers = computed((): [Preference, string][] => [
  ['corrections', total('corrections') > 0 ? 'The file’s values, but keep my corrections' : 'The file’s values'],
  ...(total('corrections') > 0 || prefer.value === 'file'
    ? [['file', 'The file’s values, even over my corrections'] as [Preference, string]]
    : []),
  ['stored', 'The stored values: only add what is new'],
]);

const LISTED = 500;
const COLUMNS = [
  { label: 'Series' },
  { label: 'Date' },
  { label: 'Stored', digits: 6 },
  { label: 'In the file', digits: 6 },
  { label: 'Unit' },
  { label: 'Stands' },
];
const rows = computed(() =>
  overlaps.value
    .flatMap(({ name, quantity, isTimed, differences }) =>
      differences.map((each) => ({ ...each, name, quantity, isTimed })),
    )
    .sort((a, b) => Number(b.isCorrection) - Number(a.isCorrection))
    .slice(0, LISTED)
    .map(({ name, quantity, isTimed, day, memberName, stored, offered, isCorrection }): Cell[] => [
      memberName ? `${name}, member ${memberName}` : name,
      isTimed ? { instant: day, zone: project.model.timeZone } : { day },
      { value: stored ?? 'gap', quantity, note: isCorrection ? 'corrected' : undefined },
      { value: offered, quantity },
      unitOf(quantity, project.units).symbol,
      prefer.value === 'stored' || (isCorrection && prefer.value === 'corrections') ? 'Stored' : 'File',
    ]),
);
</script>

<template>
  <PanelCard v-if="overlaps.length > 0" title="Stored values">
    <template v-for="{ name, differing, corrections, erased } in overlaps" :key="name">
      <p v-if="differing > 0" class="notice warning" translate="no">
        “{{ name }}”: {{ plural(differing, 'stored value differs', 'stored values differ') }} from the file{{
          corrections > 0 ? `, of which you corrected ${formatNumber(corrections)}` : ''
        }}.
      </p>
      <p v-if="erased > 0" class="notice bad" translate="no">
        “{{ name }}” would lose {{ plural(erased, 'stored value') }} that the file lacks.
      </p>
    </template>
    <template v-if="rows.length > 0">
      <div class="stack tight" role="radiogroup" aria-label="Where they differ, which should stand?">
        <strong>Where they differ, which should stand?</strong>
        <label v-for="[answer, label] in answers" :key="answer" class="inline">
          <input type="radio" name="prefer" :checked="prefer === answer" @change="data.choose({ prefer: answer })" />{{
            label
          }}
        </label>
      </div>
      <DataTable name="Values that differ" :columns="COLUMNS" :rows="rows" :max-height="200" />
      <p v-if="total('differing') > rows.length" class="help">
        The {{ rows.length }} largest of {{ formatNumber(total('differing')) }}.
      </p>
    </template>
  </PanelCard>
</template>
