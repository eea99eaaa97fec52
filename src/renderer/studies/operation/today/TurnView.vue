<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { hasEntries, listAnswers, type PlanKind, type Turn } from '../../../../core/studies/operation/index.ts';
import TimeChart from '../../../ui/charts/TimeChart.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import { useProject } from '../../../ui/stores/project.ts';
import InflowOutlookView from '../../../workbench/inflows/InflowOutlookView.vue';
import OwnPlanGrid from './OwnPlanGrid.vue';
import PlanAnswers from '../sheet/PlanAnswers.vue';
import { coursePanels } from './course-panels.ts';
import { usePractice } from './practice-store.ts';

const { turn, ahead } = defineProps<{ turn: Turn; ahead: NonNullable<Turn['ahead']> }>();
const [project, practice] = [useProject(), usePractice()];
const periods = computed(() => listAnswers(ahead.answers).at(0)?.answer.periods);
const soFar = computed(() => turn.soFar && coursePanels([['own', turn.soFar]], turn.timeZone, 110));
const shown = ref<PlanKind>('rules');
watch(
  () => hasEntries(practice.own),
  (has) => (shown.value = has ? 'own' : 'rules'),
  { immediate: true },
);
</script>

<template>
  <PlanAnswers v-model="shown" :morning="{ ...turn, answers: ahead.answers }" :kinds="['rules', 'own']">
    <template #grid>
      <OwnPlanGrid
        v-if="periods"
        v-model="practice.own"
        :model="project.model"
        :periods="periods"
        :answers="ahead.answers"
        @preview="practice.preview = $event"
      />
    </template>
  </PlanAnswers>
  <PanelCard v-if="soFar" title="So far" help="The inflow that came, and where your releases have led.">
    <TimeChart :panels="soFar" />
  </PanelCard>
  <InflowOutlookView :outlook="ahead.outlook" />
</template>
