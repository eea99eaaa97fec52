<script setup lang="ts">
import { computed } from 'vue';
import { localDate } from '../../../core/base/notation.ts';
import { isoDate } from '../../../core/base/time.ts';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { describeOrigins } from '../../../core/inflows/ensembles.ts';
import {
  describeMethod,
  describeVerdict,
  releasesTable,
  verdictTables,
} from '../../../core/studies/operation/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import ReleaseAccount from '../../ui/runs/ReleaseAccount.vue';
import { useProject } from '../../ui/stores/project.ts';
import FitsPanel from './FitsPanel.vue';
import OutlookPanel from './OutlookPanel.vue';
import { useDispatch, useToday } from './store.ts';

const project = useProject();
const dispatch = useDispatch();
const store = useToday();
const today = computed(() => store.answer?.today);
const title = computed(() => {
  const [first, next] = today.value?.edges ?? [0, 1];
  return next - first > 1
    ? `Releases from ${localDate(isoDate(first))} to ${localDate(isoDate(next - 1))}`
    : `Releases on ${localDate(isoDate(first))}`;
});
const basis = computed(() => {
  if (!store.answer) return '';
  const {
    request,
    today: { members, member, outlook, edges },
  } = store.answer;
  const chosen = member === undefined ? '' : `, that of ${member}`;
  const millions = (money: number): string => `${formatNumber(Math.abs(money) / 1e6, 3)} million`;
  const trade = outlook.expectedCost - outlook.endCost;
  const later =
    outlook.endCost > 1e-3 * Math.abs(trade)
      ? `, and ending below full to cost ${millions(outlook.endCost)} later`
      : '';
  const cost = `To ${localDate(isoDate(edges[edges.length - 1] - 1))}, power and penalties are expected to ${trade < 0 ? 'earn' : 'cost'} ${millions(trade)}${later}.`;
  return `${describeMethod(request.method, request.percentile)} from ${plural(members.length, 'member')}${chosen}. It makes ${project.format(outlook.firstPower, 'power')}. ${cost}`;
});
const violations = computed(
  () => today.value?.outlook.risks.filter(({ kind, chance }) => kind === 'limit' && chance > 0) ?? [],
);

async function keepRules(): Promise<void> {
  project.edit('Keep the limits of the rules', ({ dispatch: settings }) => settings && (settings.ignoreRules = false));
  await store.decide();
}

describeExports(() => ({
  of: { Date: today.value && isoDate(today.value.edges[0]) },
  facts: { Inflows: today.value && describeOrigins(today.value.inflows) },
  warnings: today.value?.warnings,
}));
</script>

<template>
  <div v-if="store.job.isRunning || store.job.error" class="sticky">
    <JobProgress :job="store.job" label="Deciding" />
  </div>
  <EmptyState
    v-if="!today"
    title="What do we release?"
    text="The levels and the forecast are those of Today. The optimised releases will stand beside those of your rules, with the outlook for each."
  >
    <button class="primary" :disabled="store.job.isRunning" @click="store.decide()">Decide the releases</button>
  </EmptyState>
  <template v-else>
    <div v-if="!store.job.isRunning" class="stack tight" :class="{ sticky: store.isOutOfDate && !store.job.error }">
      <MadeFrom :provenance="store.provenance">
        <button class="primary" @click="store.decide()">Decide again</button>
      </MadeFrom>
    </div>
    <PanelCard :title="title" :help="basis">
      <DataTable v-bind="releasesTable(today)" hide-name />
      <p v-for="{ name, chance, from, worst, quantity } in violations" :key="name" class="notice bad">
        {{ name }} is not met in {{ project.format(chance, 'fraction', 2) }} of the members, from
        {{ from && localDate(from) }}, by up to {{ project.format(worst, quantity) }}.
      </p>
      <div v-if="today.outlook.rulesBroken.length > 0" class="notice warning" role="note">
        <strong>These releases go against your rules. </strong>
        <button v-if="project.model.dispatch?.ignoreRules" class="link" @click="keepRules">
          Keep the rules’ limits
        </button>
        <p v-for="text in today.outlook.rulesBroken" :key="text">{{ text }}</p>
      </div>
      <div class="columns">
        <DataTable v-for="table in verdictTables(today)" :key="table.name" v-bind="table" />
      </div>
      <p v-for="text in describeVerdict(today)" :key="text">{{ text }}</p>
      <WarningList :warnings="today.warnings">
        <button class="link" @click="dispatch.tab = 'settings'">
          {{ project.model.dispatch ? 'Settings' : 'Set the prices' }}
        </button>
      </WarningList>
      <details v-if="today.rules">
        <summary>Why the rules release that</summary>
        <div class="columns">
          <ReleaseAccount v-for="account in today.rules.accounts" :key="account.reservoir" :account="account" folded />
        </div>
      </details>
      <p class="help">
        <template v-if="today.inflows.length > 0"
          >Inflows are the mean forecast from {{ describeOrigins(today.inflows) }}, with what is released
          above.</template
        >
        The water value is what keeping a little more would save later. Where nothing holds a release, that balances
        what the water earns now. What a hold costs is what a little more water past it would save.
      </p>
    </PanelCard>
    <OutlookPanel :today="today" />
    <FitsPanel v-if="today.fits.length > 0" :fits="today.fits" />
  </template>
</template>

<style scoped>
.sticky {
  position: sticky;
  top: 0;
  z-index: 2;
}
div.sticky:not(.notice) {
  background: var(--surface);
  border-radius: 6px;
}
</style>
