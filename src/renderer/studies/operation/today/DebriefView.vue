<script setup lang="ts">
import { computed } from 'vue';
import {
  debriefBreaches,
  debriefTables,
  debriefVerdict,
  OPERATION_KINDS,
  type Debrief,
} from '../../../../core/studies/operation/index.ts';
import TimeChart from '../../../ui/charts/TimeChart.vue';
import DataTable from '../../../ui/controls/DataTable.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { useProject } from '../../../ui/stores/project.ts';
import { coursePanels } from './course-panels.ts';

const { debrief } = defineProps<{ debrief: Debrief }>();
const project = useProject();
const panels = computed(() => {
  const courses = OPERATION_KINDS.map((kind) => [kind, debrief.operations[kind]] as const);
  return coursePanels(courses, debrief.timeZone, 150);
});
</script>

<template>
  <PanelCard title="How it went">
    <p v-for="text in debriefVerdict(debrief, project.model)" :key="text">{{ text }}</p>
    <DataTable v-for="table in debriefTables(debrief)" :key="table.name" v-bind="table" />
  </PanelCard>
  <PanelCard title="Levels and outflows"><TimeChart :panels="panels" /></PanelCard>
  <WarningList :warnings="debriefBreaches(debrief)" label="Obligations broken" />
  <WarningList :warnings="debrief.warnings" />
</template>
