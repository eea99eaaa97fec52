<script setup lang="ts">
import { computed } from 'vue';
import {
  addObjective,
  describeSignal,
  OBJECTIVE_KINDS,
  OBSERVATION_FIELDS,
  ofKind,
  variableOf,
  type Model,
} from '../../../core/engine/model.ts';
import { api } from '../../ui/api/client.ts';
import DataTable, { type TableCell } from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import MenuButton from '../../ui/controls/MenuButton.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import ItemList from '../../ui/fields/ItemList.vue';
import CannotRun from '../../ui/runs/CannotRun.vue';
import { useLiveRun } from '../../ui/runs/live-run.ts';
import PeriodSelect from '../../ui/runs/PeriodSelect.vue';
import { breaksLimit } from '../../ui/runs/scores.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import ObjectiveCard from './ObjectiveCard.vue';

const [project, navigation] = [useProject(), useNavigation()];
const additions = OBJECTIVE_KINDS.map(({ kind, title, group, help }) => ({
  label: title,
  group,
  help,
  run(): void {
    project.edit('Add an objective', (model) => void addObjective(model, project.series, kind));
    navigation.focus = ['objectives', project.model.objectives.length - 1];
  },
}));

const { view, problems, isBusy } = useLiveRun(() => ({ period: navigation.period }));
const { result, isBusy: isRecordBusy } = useLive(
  () => (project.model.observations.length > 0 ? { period: navigation.period } : undefined),
  (input) => api.call('runs.recorded', input),
);
const record = computed(() => (result.value && 'scores' in result.value ? result.value : undefined));
const recorded = computed(() => record.value?.scores);
const columns = computed(() =>
  ['Objective', 'Current rules', ...(recorded.value ? ['Recorded operation'] : [])].map((label) => ({ label })),
);
const rows = computed(() =>
  (view.value?.objectives ?? []).map((objective, index): TableCell[] => {
    const { name, quantity, value } = objective;
    const score = recorded.value?.[index];
    const own: TableCell = breaksLimit(objective)
      ? { value, quantity, tone: 'bad', note: 'past its limit' }
      : { value, quantity };
    return [
      project.withUnit(name, quantity),
      own,
      ...(recorded.value ? [score && !score.lacks ? { value: score.value, quantity } : undefined] : []),
    ];
  }),
);
const lacks = computed(() => [...new Set(recorded.value?.flatMap((score) => score.lacks ?? []))]);

function newObservation(): Model['observations'][number] {
  const reservoir = ofKind(project.model.elements, 'reservoir').at(0)?.name;
  return { of: variableOf(reservoir, 'storage'), series: '' };
}
function describeObservation(index: number): string {
  const { of, series } = project.model.observations[index];
  return `${describeSignal(of)}: ${series || 'no series yet'}`;
}

describeExports(() => ({
  of: { Policy: 'Current rules' },
  period: view.value?.period,
  warnings: view.value?.warnings,
}));
</script>

<template>
  <ScreenFrame
    title="Objectives"
    help="What good operation means here. Every run, scenario and search is scored by these."
    side-width="46%"
    side-last
  >
    <template #tools>
      <PeriodSelect />
      <MenuButton class="primary" label="Add an objective" :items="additions" />
    </template>
    <ObjectiveCard
      v-for="(objective, index) in project.model.objectives"
      :key="index"
      :objective="objective"
      :index="index"
    />
    <EmptyState
      v-if="project.model.objectives.length === 0"
      title="No objectives yet"
      text="Add one for each thing that matters: energy, floods, supply, the river. A search shows the trade-offs between two or more."
    />
    <template #side>
      <CannotRun v-if="!view" :problems="problems" />
      <PanelCard v-else-if="rows.length > 0" :aria-busy="isBusy || isRecordBusy">
        <DataTable :name="`Scores in the period “${view.period}”`" :columns="columns" :rows="rows" />
        <p v-if="view.memberCount > 1" class="help">Means of {{ view.memberCount }} members.</p>
        <p v-if="lacks.length > 0" class="help">{{ lacks.join(' ') }}</p>
        <WarningList :warnings="[...view.warnings, ...(record?.warnings ?? [])]" />
      </PanelCard>
      <ItemList
        list="observations"
        title="Recorded operation"
        help="Say which series record what really happened. They are drawn over every plot, and scored by the same objectives."
        item="a record"
        :fields="OBSERVATION_FIELDS"
        :create="newObservation"
        :describe="describeObservation"
      />
    </template>
  </ScreenFrame>
</template>
