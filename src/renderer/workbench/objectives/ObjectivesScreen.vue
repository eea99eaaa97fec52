<script setup lang="ts">
import { computed } from 'vue';
import { plainColumns, type Table } from '../../../core/base/tables.ts';
import {
  addObjective,
  describeSignal,
  OBJECTIVE_KINDS,
  OBSERVATION_FIELDS,
  ofKind,
  variableOf,
  type Model,
} from '../../../core/engine/model.ts';
import { scoreCell } from '../../../core/engine/runs.ts';
import { api } from '../../ui/api/client.ts';
import DataTable from '../../ui/controls/DataTable.vue';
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
const scores = computed((): Table => ({
  name: `Scores in the period “${view.value?.period}”`,
  columns: plainColumns('Objective', 'Current rules', ...(recorded.value ? ['Recorded operation'] : [])),
  rows: (view.value?.objectives ?? []).map((objective, index) => {
    const { name, quantity } = objective;
    const score = recorded.value?.[index];
    return [
      { value: name, quantity },
      scoreCell(objective),
      score && !score.lacks ? { value: score.value, quantity } : undefined,
    ];
  }),
}));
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
      <PanelCard v-else-if="scores.rows.length > 0" :aria-busy="isBusy || isRecordBusy">
        <DataTable v-bind="scores" />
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
