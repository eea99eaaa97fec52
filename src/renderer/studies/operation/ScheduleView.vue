<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeInstant, positionsAt } from '../../../core/base/time.ts';
import { describeGap, incomeTable, scheduleTable, withWaterLeft } from '../../../core/studies/operation/index.ts';
import { stepAt } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useProject } from '../../ui/stores/project.ts';
import { schedulePanels } from './schedule-panels.ts';
import { useSchedule } from './schedule-store.ts';
import SchedulePins from './SchedulePins.vue';

const project = useProject();
const store = useSchedule();
const edges = computed(() => positionsAt(store.schedule?.instants ?? [], store.schedule?.timeZone));
const span = computed(() => {
  const { instants = [0], timeZone } = store.schedule ?? {};
  return [instants[0], instants[instants.length - 1]].map((instant) => describeInstant(instant, timeZone)).join(' to ');
});
const panels = computed(() => {
  const { schedule } = store;
  const isPinned = (step: number): boolean =>
    schedule?.plan.machines.some(({ element }) => store.pinAt(element, schedule.instants[step])) ?? false;
  return schedule ? schedulePanels(schedule, isPinned) : [];
});
const verdict = computed(() => {
  if (!store.schedule) return '';
  const { plan, rules, followsRules } = store.schedule;
  const money = (amount: number): string => project.format(Math.round(amount), 'money', 7);
  const more = withWaterLeft(plan) - withWaterLeft(rules);
  const beside = followsRules
    ? ''
    : ` With the water left, that is ${money(Math.abs(more))} ${more < 0 ? 'less' : 'more'} than the rules.`;
  return `It earns ${money(plan.income)}.${beside} ${describeGap(store.schedule)}`;
});

/** It is kept as a time, so that it stays the same hour when the plan is made again. */
const position = ref<number>();
const picked = computed({
  get() {
    const step = position.value === undefined ? -1 : stepAt(edges.value, position.value + 1e-8);
    return step >= 0 && step < edges.value.length - 1 ? step : undefined;
  },
  set: (step) => (position.value = step === undefined ? undefined : edges.value[step]),
});

describeExports(() => ({
  of: { Hours: store.schedule && span.value },
  facts: { Gap: store.schedule && describeGap(store.schedule) },
  warnings: store.schedule?.warnings,
}));
</script>

<template>
  <JobProgress :job="store.job" label="Planning" />
  <EmptyState
    v-if="!store.schedule"
    title="Which units run, and when?"
    text="Each unit’s load for the next hours, against the price, within your obligations. It will stand beside what your rules earn, and you can pin any hour and plan the rest again."
  >
    <button class="primary" :disabled="store.job.isRunning" @click="store.plan()">Make the first plan</button>
  </EmptyState>
  <template v-else>
    <MadeFrom v-if="!store.job.isRunning" :provenance="store.provenance">
      <button class="primary" @click="store.plan()">Plan again</button>
    </MadeFrom>
    <PanelCard :title="`Schedule from ${span}`" :help="verdict">
      <DataTable v-bind="incomeTable(store.schedule)" hide-name />
      <WarningList :warnings="store.schedule.warnings" />
    </PanelCard>
    <PanelCard title="Units and levels">
      <SchedulePins v-model="picked" :schedule="store.schedule" />
      <TimeChart
        :panels="panels"
        pickable
        pick-hint="Click a time to pin or change it."
        :marked="picked === undefined ? undefined : edges[picked]"
        @pick="position = $event"
      />
    </PanelCard>
    <PanelCard title="Every step">
      <DataTable
        v-bind="scheduleTable(store.schedule)"
        class="steps"
        hide-name
        pickable
        :selected="picked"
        :max-height="360"
        @pick="picked = $event"
      />
    </PanelCard>
  </template>
</template>

<style scoped>
.steps :deep(td:first-child button) {
  white-space: nowrap;
}
</style>
