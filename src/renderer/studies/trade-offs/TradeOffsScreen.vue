<script setup lang="ts">
import { computed, onBeforeUnmount } from 'vue';
import { countPolicies } from '../../../core/engine/search.ts';
import { frontFacts } from '../../../core/studies/trade-offs/index.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import PopOver from '../../ui/controls/PopOver.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import BlackBoxView from './BlackBoxView.vue';
import CompareView from './CompareView.vue';
import ConvergenceView from './ConvergenceView.vue';
import { useExploring } from './exploring.ts';
import FrontView from './FrontView.vue';
import InfluenceView from './InfluenceView.vue';
import { titleWithState, useSearches, type Tab } from './searches.ts';
import SearchForm from './SearchForm.vue';
import SearchStatus from './SearchStatus.vue';
import SelectedPolicy from './SelectedPolicy.vue';
import ShortList from './ShortList.vue';
import StressView from './StressView.vue';
import SyntheticView from './SyntheticView.vue';

const [searches, exploring] = [useSearches(), useExploring()];
searches.isWatched = true;
onBeforeUnmount(() => (searches.isWatched = false));

const TABS: { id: Tab; label: string; page?: string }[] = [
  { id: 'front', label: 'Front' },
  { id: 'compare', label: 'Compare' },
  { id: 'convergence', label: 'Convergence' },
  { id: 'influence', label: 'What matters' },
  { id: 'black-box', label: 'Black box' },
  { id: 'stress', label: 'Stress test', page: 'synthetic.md' },
  { id: 'synthetic', label: 'Synthetic years', page: 'synthetic.md' },
];
const VIEWS = {
  front: FrontView,
  compare: CompareView,
  convergence: ConvergenceView,
  influence: InfluenceView,
  'black-box': BlackBoxView,
};

const front = computed(() => (searches.front && countPolicies(searches.front) > 0 ? searches.front : undefined));
const listed = computed(() => {
  const own = searches.front;
  return own && !searches.saved.some(({ id }) => id === own.id) ? [...searches.saved, own] : searches.saved;
});
const shownId = computed({ get: () => searches.front?.id, set: (id) => searches.show(id) });
const hasSide = computed(() => searches.tab === 'front' || (searches.tab === 'black-box' && searches.other));

describeExports(() => {
  if (!searches.front || !(searches.tab in VIEWS)) return {};
  const { id, settings } = searches.front;
  return {
    of: { Search: `Search ${id}`, Scenario: settings.scenario },
    period: settings.period,
    facts: frontFacts(searches.front),
  };
});
</script>

<template>
  <ScreenFrame
    title="Trade-offs"
    help="Tune the numbers in the rules against all the objectives at once."
    side-width="clamp(350px, 29%, 500px)"
    side-last
  >
    <template #tools>
      <template v-if="searches.front">
        <select v-model="shownId" aria-label="Search in view" :disabled="searches.job.isRunning">
          <option v-for="each in listed" :key="each.id" :value="each.id">{{ titleWithState(each) }}</option>
        </select>
        <PopOver v-slot="{ close }" label="New search" :disabled="searches.job.isRunning"
          ><SearchForm @started="close"
        /></PopOver>
      </template>
    </template>
    <template v-if="front && hasSide" #side>
      <ShortList />
      <SelectedPolicy
        v-if="exploring.selected?.operation"
        :key="front.id"
        :front="front"
        :policy="exploring.selected"
        :operation="exploring.selected.operation"
      />
      <EmptyState
        v-else
        :title="exploring.visible.length > 0 ? 'Click a policy' : 'No policy passes the filters'"
        :text="
          exploring.visible.length > 0
            ? 'Its scores, its hydrograph and its rules are shown here.'
            : 'Widen or clear them.'
        "
      />
    </template>

    <TabBar v-model="searches.tab" label="View" :tabs="TABS" />
    <JobProgress v-if="searches.job.isRunning || searches.tab in VIEWS" :job="searches.job" label="Searching" />
    <StressView v-if="searches.tab === 'stress'" />
    <SyntheticView v-else-if="searches.tab === 'synthetic'" />
    <template v-else-if="searches.front">
      <SearchStatus :front="searches.front" />
      <component :is="VIEWS[searches.tab]" v-if="front" :key="front.id" :front="front" />
    </template>
    <PanelCard
      v-else-if="searches.isLoaded && !searches.job.isRunning"
      title="Search for better rules"
      help="A search tries many values of the tunable numbers, and keeps every policy that no other beats in all objectives. You then choose among them."
    >
      <SearchForm />
    </PanelCard>
  </ScreenFrame>
</template>
