<script setup lang="ts">
/** The policies in view. Only the rows on screen exist, so that thousands scroll and filter at once. */
import { computed, ref, useTemplateRef, watch } from 'vue';
import { limitsBrokenOnTest, type Front } from '../../../core/engine/search.ts';
import { toCost } from '../../../core/numerics/optimisers.ts';
import { frontTable } from '../../../core/studies/trade-offs/index.ts';
import ExportTable from '../../ui/controls/ExportTable.vue';
import { useProject } from '../../ui/stores/project.ts';
import { digitsFor, rangeOf } from './axes.ts';
import { useExploring } from './exploring.ts';

defineProps<{ front: Front }>();
const [project, exploring] = [useProject(), useExploring()];
const [ROW, ROWS_DRAWN] = [28, 14];
const scroller = useTemplateRef<HTMLElement>('scroller');
const scrolled = ref(0);
const order = ref<{ key: string; sign: number }>();

const columns = computed(() =>
  exploring.axes
    .filter(({ kind }) => kind !== 'parameter' || exploring.view.parameters)
    .map((axis) => ({ ...axis, digits: digitsFor(rangeOf(axis)) })),
);
/** Best first, and on a second click worst first. */
const ordered = computed(() => {
  const axis = exploring.axes.find(({ key }) => key === order.value?.key);
  if (!axis) return exploring.visible;
  const rank = (policy: number): number =>
    (order.value?.sign ?? 1) * toCost(axis.direction ?? 'minimise', axis.column[policy]);
  const ranks = axis.column.map((value, policy) => (Number.isNaN(value) ? Infinity : rank(policy)));
  return exploring.visible.toSorted((a, b) => ranks[a] - ranks[b] || a - b);
});
const first = computed(() =>
  Math.max(0, Math.min(Math.floor(scrolled.value / ROW) - 2, ordered.value.length - ROWS_DRAWN)),
);
const rows = computed(() => ordered.value.slice(first.value, first.value + ROWS_DRAWN));

function sortBy(key: string): void {
  order.value = { key, sign: order.value?.key === key ? -order.value.sign : 1 };
  scroller.value?.scrollTo({ top: 0 });
}
function sortOf({ key, direction }: (typeof columns.value)[number]): 'ascending' | 'descending' | undefined {
  if (order.value?.key !== key) return undefined;
  return order.value.sign > 0 === (direction === 'maximise') ? 'descending' : 'ascending';
}
watch(
  () => exploring.picked,
  () => {
    const place = ordered.value.indexOf(exploring.selectedIndex ?? -1);
    if (place >= 0 && !rows.value.slice(0, -3).includes(ordered.value[place]))
      scroller.value?.scrollTo({ top: (place - 3) * ROW });
  },
);
</script>

<template>
  <div class="stack tight">
    <div class="row">
      <h3>Policies</h3>
      <span class="push"><ExportTable :table="() => frontTable(front, ordered)" /></span>
    </div>
    <div
      ref="scroller"
      class="scrolling"
      tabindex="0"
      role="group"
      aria-label="Policies in view"
      @scroll="scrolled = scroller?.scrollTop ?? 0"
    >
      <table aria-label="Policies" :aria-rowcount="ordered.length + 1">
        <thead>
          <tr>
            <th scope="col">Policy</th>
            <th v-for="column in columns" :key="column.key" scope="col" class="number" :aria-sort="sortOf(column)">
              <button class="link" @click="sortBy(column.key)">
                {{ project.withUnit(column.label, column.quantity) }}
                {{ { ascending: '▲', descending: '▼', none: '' }[sortOf(column) ?? 'none'] }}
              </button>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden="true" :style="{ height: `${first * ROW}px` }" />
          <tr
            v-for="(policy, place) in rows"
            :key="policy"
            class="policy"
            :class="{ selected: policy === exploring.selectedIndex }"
            :style="{ height: `${ROW}px` }"
            :aria-rowindex="first + place + 2"
            @click="exploring.pick(policy)"
          >
            <td>
              <button class="link">{{ policy + 1 }}</button>
              <span v-if="limitsBrokenOnTest(front, policy).length > 0" class="badge bad broken"
                >breaks a limit on test</span
              >
            </td>
            <td v-for="column in columns" :key="column.key" class="number" :class="{ muted: column.kind === 'test' }">
              {{ project.formatBare(column.column[policy], column.quantity, column.digits) }}
            </td>
          </tr>
          <tr aria-hidden="true" :style="{ height: `${(ordered.length - first - rows.length) * ROW}px` }" />
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.scrolling {
  max-height: 310px;
  overflow-anchor: none;
}
th button.link {
  color: inherit;
  text-align: right;
  text-decoration: none;
}
td {
  padding-block: 0;
}
.broken {
  margin-left: 6px;
  white-space: nowrap;
}
.policy {
  cursor: pointer;
}
.policy:hover:not(.selected) {
  background: var(--sunken);
}
</style>
