<script setup lang="ts">
/** The paths of a HEC-DSS file. Only those that are ticked are read. */
import { computed, reactive, ref, watch } from 'vue';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { PATH_PARTS, pathFilter, type CatalogueEntry } from '../../../core/exchange/formats.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useData } from './data-store.ts';

const props = defineProps<{ catalogue: readonly CatalogueEntry[] }>();
const data = useData();
const PAGE = 100;
const MEANINGS = ['Basin', 'Place', 'Parameter', 'Date', 'Interval', 'Version'];
const search = ref('');
const partFilters = reactive(PATH_PARTS.map(() => ''));
const onlyTicked = ref(false);
const shownCount = ref(PAGE);

/** What the user has ticked shows at once, before the file has been read again. */
const ticked = computed(
  () =>
    new Set(
      data.hints.paths ??
        props.catalogue.filter(({ isChosen, kind }) => isChosen && kind !== 'other').map(({ path }) => path),
    ),
);
/** Part D of a series is the date of a block, so it is seldom of use. */
const shownParts = computed(() =>
  PATH_PARTS.map((letter, part) => ({
    letter,
    part,
    choices: [...new Set(props.catalogue.map(({ parts }) => parts[part]))].filter(Boolean).sort().slice(0, 1000),
  })).filter(({ choices }) => choices.length > 0),
);
const found = computed(() => {
  const byPart = partFilters.flatMap((text, part) => (text.trim() ? `${PATH_PARTS[part]}=*${text.trim()}*` : []));
  const filters = [search.value, ...byPart].map(pathFilter);
  return props.catalogue.filter(
    (entry) => filters.every((passes) => passes(entry)) && (!onlyTicked.value || ticked.value.has(entry.path)),
  );
});
const readable = computed(() => found.value.filter(({ kind }) => kind !== 'other').map(({ path }) => path));
watch([search, partFilters], () => (shownCount.value = PAGE));

/** What was chosen for a series goes when its tick does. */
function tick(paths: readonly string[]): void {
  const wanted = new Set(paths);
  const columns = data.preview?.columns ?? [];
  const gone = new Set(columns.filter(({ summary }) => !wanted.has(summary.path ?? '')).map(({ column }) => column));
  const staying = <Item extends { column?: string }>(items?: Item[]): Item[] | undefined =>
    items?.filter(({ column = '' }) => !gone.has(column));
  const { units, samplings, columnStamps } = data.hints;
  data.choices = {
    ...data.choices,
    map: staying(data.choices.map),
    skip: data.choices.skip?.filter((column) => !gone.has(column)),
  };
  data.hint({
    paths: [...wanted],
    units: staying(units),
    samplings: staying(samplings),
    columnStamps: staying(columnStamps),
  });
}

function toggle(path: string): void {
  tick(ticked.value.has(path) ? [...ticked.value].filter((each) => each !== path) : [...ticked.value, path]);
}

function describe({ kind, note }: CatalogueEntry): string {
  return { series: `Series, ${note}`, table: 'Paired data', other: `Not read: ${note}` }[kind];
}
</script>

<template>
  <PanelCard title="Paths in the file">
    <template #tools>
      <button class="quiet" :disabled="readable.length === 0" @click="tick([...ticked, ...readable])">
        Tick {{ found.length < catalogue.length ? `these ${formatNumber(readable.length)}` : 'all' }}
      </button>
      <button class="quiet" :disabled="ticked.size === 0" @click="tick([])">Tick none</button>
    </template>
    <div class="row">
      <input
        v-model="search"
        class="search"
        type="search"
        aria-label="Filter paths"
        placeholder="Filter, such as: folsom flow"
      />
      <label class="inline"><input v-model="onlyTicked" type="checkbox" /> Only those ticked</label>
      <span class="help" role="status">
        {{ formatNumber(found.length) }} of {{ plural(catalogue.length, 'path') }} shown.
        {{ ticked.size > 0 ? `${formatNumber(ticked.size)} ticked.` : 'Tick those that you want.' }}
      </span>
    </div>
    <div class="scrolling paths">
      <table aria-label="Paths in the file">
        <thead>
          <tr>
            <th scope="col" aria-label="Read"></th>
            <th v-for="{ letter, part, choices } in shownParts" :key="letter" scope="col">
              <input
                v-model="partFilters[part]"
                class="part"
                :list="`path-part-${letter}`"
                :aria-label="`Filter part ${letter}`"
                :placeholder="`${letter}: ${MEANINGS[part]}`"
              />
              <datalist :id="`path-part-${letter}`">
                <option v-for="choice in choices" :key="choice" :value="choice" />
              </datalist>
            </th>
            <th scope="col">Holds</th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="entry in found.slice(0, shownCount)"
            :key="entry.kind + entry.path"
            :class="{ muted: entry.kind === 'other', selected: ticked.has(entry.path) }"
          >
            <td>
              <input
                type="checkbox"
                :aria-label="entry.path"
                :checked="ticked.has(entry.path)"
                :disabled="entry.kind === 'other'"
                @change="toggle(entry.path)"
              />
            </td>
            <td v-for="{ part } in shownParts" :key="part" translate="no">{{ entry.parts[part] }}</td>
            <td class="help holds">{{ describe(entry) }}</td>
          </tr>
        </tbody>
      </table>
      <button v-if="found.length > shownCount" @click="shownCount += PAGE">
        Show more of the {{ formatNumber(found.length) }}
      </button>
    </div>
  </PanelCard>
</template>

<style scoped>
.search {
  width: 280px;
}
.paths {
  max-height: 340px;
}
.holds {
  white-space: nowrap;
}
.part {
  width: 100%;
  min-width: 104px;
  font-weight: normal;
}
</style>
