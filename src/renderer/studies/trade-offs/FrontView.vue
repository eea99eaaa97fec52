<script setup lang="ts">
/** The front as linked parallel coordinates, a scatter plot and a table. */
import { computed, ref } from 'vue';
import { countPolicies, warnOfTestLimits, type Front } from '../../../core/engine/search.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import BrushList from './BrushList.vue';
import { useExploring } from './exploring.ts';
import FrontFilters from './FrontFilters.vue';
import { lookOf } from './looks.ts';
import ParallelPlot from './ParallelPlot.vue';
import PolicyTable from './PolicyTable.vue';
import ScatterPlot from './ScatterPlot.vue';
import { titleOf, titleWithState, useSearches } from './searches.ts';

const props = defineProps<{ front: Front }>();
const [theme, searches, exploring] = [useTheme(), useSearches(), useExploring()];
const AXES_ON_A_PAGE = 12;
const wantedPage = ref(0);

const scores = computed(() =>
  exploring.axes.filter(({ kind }) => kind === 'objective' || (kind === 'test' && exploring.view.tests)),
);
const parameters = computed(() => exploring.axes.filter(({ kind }) => kind === 'parameter'));
const pages = computed(() => Math.ceil(parameters.value.length / AXES_ON_A_PAGE));
const page = computed(() => wantedPage.value % pages.value);
const paged = computed(() => parameters.value.slice(page.value * AXES_ON_A_PAGE, (page.value + 1) * AXES_ON_A_PAGE));

const legend = computed(() => {
  const { palette } = theme;
  const fronts = searches.other ? [props.front, searches.other] : [];
  return [
    ...fronts.map((each, side) => ({
      glyph: '●',
      label: titleOf(each),
      colour: palette.series[side ? HUES.orange : HUES.blue],
    })),
    ...[...new Set(exploring.drawnMarks.map(({ kind }) => kind))].map((kind) => lookOf(kind, palette)),
    ...(warnOfTestLimits(props.front).length > 0
      ? [{ glyph: '◉', label: 'Breaks a limit on test', colour: palette.series[HUES.vermilion] }]
      : []),
  ];
});
const differences = computed(() => (searches.other ? searches.differencesFrom(searches.other) : []));
const alsoDrawn = computed({ get: () => searches.other?.id, set: (id) => searches.alsoDraw(id) });

describeExports(() => {
  const [shown, all] = [exploring.visible.length, countPolicies(props.front)];
  return { facts: { Filters: shown < all ? `${shown} of ${all} policies are in view` : undefined } };
});
</script>

<template>
  <PanelCard>
    <FrontFilters :front="front" />
    <WarningList :warnings="differences" label="How the two searches differ" />
    <ParallelPlot name="Objectives" :axes="scores">
      <span class="help">Better is up. Drag along an axis to filter; click a line to select it.</span>
    </ParallelPlot>
    <ParallelPlot
      v-if="exploring.view.parameters && paged.length > 0"
      name="Tunable numbers"
      :axes="paged"
      :height="170"
    >
      <button v-if="pages > 1" class="link" @click="wantedPage = page + 1">
        Page {{ page + 1 }} of {{ pages }}: next
      </button>
    </ParallelPlot>
    <div class="row help legend">
      <span v-for="{ glyph, label, colour } in legend" :key="label"
        ><span :style="{ color: colour }" aria-hidden="true">{{ glyph }}</span> {{ label }}</span
      >
      <span class="row push">
        <label v-if="front.testValues" class="inline"
          ><input v-model="exploring.view.tests" type="checkbox" /> Test scores</label
        >
        <label class="inline"><input v-model="exploring.view.parameters" type="checkbox" /> Tunable numbers</label>
      </span>
    </div>
    <BrushList />
  </PanelCard>
  <PanelCard v-if="exploring.channels.x && exploring.channels.y">
    <ScatterPlot :front="front" :x="exploring.channels.x" :y="exploring.channels.y" />
    <label v-if="searches.comparable.length > 0 && !searches.job.isRunning" class="inline">
      <span class="muted">Also draw</span>
      <select v-model="alsoDrawn">
        <option :value="undefined">No other search</option>
        <option v-for="each in searches.comparable" :key="each.id" :value="each.id">
          {{ titleWithState(each) }}
        </option>
      </select>
    </label>
  </PanelCard>
  <PanelCard v-if="searches.tab === 'front'"><PolicyTable :front="front" /></PanelCard>
</template>

<style scoped>
.legend {
  gap: 4px 12px;
  max-width: none;
}
</style>
