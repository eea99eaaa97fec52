<script setup lang="ts">
/** What state the search in view is in, and what can be done about it. */
import { computed } from 'vue';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { describeInfeasible, isFinished, SEARCH_LIMITS, type Front } from '../../../core/engine/search.ts';
import PopOver from '../../ui/controls/PopOver.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useExploring } from './exploring.ts';
import { useSearches } from './searches.ts';

const props = defineProps<{ front: Front }>();
const [project, searches, exploring] = [useProject(), useSearches(), useExploring()];
const total = computed(() => props.front.settings.evaluations * props.front.settings.seeds);
const doubled = computed(() =>
  Math.min(SEARCH_LIMITS.evaluations, 2 * Math.ceil(props.front.evaluations / props.front.settings.seeds)),
);
const infeasible = computed(() => describeInfeasible(props.front, project.units));
const canChange = computed(() => !searches.isRunning && !project.summary?.readOnly);
const isWhole = computed(() => isFinished(props.front) && (!props.front.settings.testPeriod || props.front.testValues));
</script>

<template>
  <div v-if="!searches.job.isRunning" class="row status">
    <span v-if="isWhole" class="muted">
      {{ plural(front.evaluations, 'evaluation')
      }}{{ front.seconds > 0 ? ` in ${formatNumber(front.seconds, 2)} s` : '' }}.
    </span>
    <span v-else class="warning"
      >{{ searches.isRunning ? 'Running:' : 'Stopped after' }} {{ formatNumber(front.evaluations) }} of
      {{ plural(total, 'evaluation') }}.</span
    >
    <template v-if="canChange && !searches.isOutdated">
      <button v-if="isWhole" class="link" @click="searches.resume(front.id, doubled)">Search as long again</button>
      <button v-else @click="searches.resume(front.id)">Resume</button>
    </template>
    <PopOver v-if="canChange" label="Delete this search" class="quiet push">
      <span class="row"
        >Its front cannot be brought back; the shortlist stays.
        <button @click="searches.remove(front.id)">Delete</button></span
      >
    </PopOver>
  </div>
  <MadeFrom v-if="!searches.job.isRunning" :provenance="searches.provenance">
    Its scores are those of then, and adopting a policy brings back its rules as they were.
    <button class="link" @click="searches.start(front.settings)">Search again</button>
  </MadeFrom>
  <p v-if="infeasible" class="notice bad" role="alert">{{ infeasible }} The policies below come nearest.</p>
  <WarningList :warnings="[...front.warnings, ...exploring.markWarnings]" />
</template>

<style scoped>
.status {
  min-height: var(--control-height);
}
</style>
