<script setup lang="ts">
import { computed, ref } from 'vue';
import { isoPosition, type Position } from '../../../core/base/time.ts';
import { capitalised, formatQuantity } from '../../../core/base/units.ts';
import { VARIABLES } from '../../../core/engine/model.ts';
import {
  agreementTable,
  departuresTable,
  describeCompared,
  seasonsTable,
  variablesTable,
  yearsTable,
  type JudgedReservoir,
} from '../../../core/studies/fitting/index.ts';
import { api } from '../../ui/api/client.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useComparison } from './comparison-store.ts';

const [project, navigation, store] = [useProject(), useNavigation(), useComparison()];
const result = computed(() => store.saved?.result);
const picked = ref(0);
const row = computed(() => (picked.value < (result.value?.variables.length ?? 0) ? picked.value : 0));
const variable = computed(() => result.value?.variables[row.value]);

const panels = computed((): TimePanel[] => {
  if (!result.value || !variable.value) return [];
  const [{ edges }, { of, recorded, simulated }] = [result.value, variable.value];
  const { label, quantity } = VARIABLES[of.variable];
  const lines = [
    { name: 'Simulated', edges, values: simulated },
    { name: 'Recorded', edges, values: recorded, hue: 'text', style: 'dotted' } as const,
  ];
  return [{ name: capitalised(label), quantity, lines, height: 230 }];
});

function askFromRecord({ reservoir, replay, fromRecord }: JudgedReservoir, date: string): void {
  const run = { scenario: result.value?.scenario, period: result.value?.period, replay, reservoir, fromRecord: true };
  navigation.question = {
    date,
    title: `What the rules would have done, from the ${fromRecord ? 'recorded' : 'simulated'} storage`,
    ask: (day, member) => api.call('runs.explain', { ...run, date: day, member }),
  };
}

function askOfChart(start: Position): void {
  if (!result.value || !variable.value) return;
  const [{ scenario, period, replay, reservoirs }, { of, run }] = [result.value, variable.value];
  const date = isoPosition(start, project.model.timeZone);
  const judged = reservoirs.find(({ reservoir }) => reservoir === of.element);
  if (judged && run === 'fromRecord') askFromRecord(judged, date);
  else navigation.question = { date, reservoir: judged?.reservoir, run: { scenario, period, replay } };
}

describeExports(() => ({
  of: { Study: 'Comparison with the record', Scenario: result.value?.scenario },
  period: result.value?.period,
}));
</script>

<template>
  <div v-if="result && variable" class="stack">
    <MadeFrom :provenance="store.saved?.provenance">Compare again.</MadeFrom>
    <WarningList :warnings="result.warnings" />
    <PanelCard>
      <DataTable v-bind="variablesTable(result)" pickable :selected="row" @pick="picked = $event" />
    </PanelCard>
    <PanelCard :title="capitalised(describeCompared(variable))">
      <TimeChart :panels="panels" :marked="navigation.askedDay" pickable @pick="askOfChart" />
      <details>
        <summary>By season and by year</summary>
        <div class="stack">
          <DataTable v-bind="seasonsTable(variable)" />
          <DataTable v-bind="yearsTable(variable)" :max-height="360" />
        </div>
      </details>
    </PanelCard>
    <PanelCard v-for="each in result.reservoirs" :key="each.reservoir">
      <DataTable v-bind="departuresTable(each)" pickable @pick="askFromRecord(each, each.departures[$event].worst)" />
      <p class="help">
        Click a date to see why, on the day that differed most. The tolerance is
        {{ formatQuantity(each.tolerance, 'flow', project.model.units) }}.
      </p>
      <DataTable v-bind="agreementTable(each)" />
    </PanelCard>
  </div>
  <EmptyState
    v-else-if="project.model.observations.length > 0"
    title="Do the rules do what was really done?"
    text="Compare to see scores by variable, year and season, and the periods in which operation departed most from the rules."
  />
  <EmptyState
    v-else
    title="The project has no record of operation"
    text="Import recorded levels, storages, releases or power on Data. Then say on Objectives what each is a record of."
  >
    <button class="primary" @click="navigation.go('objectives')">Go to Objectives</button>
  </EmptyState>
</template>
