<script setup lang="ts">
import { computed } from 'vue';
import { localDate } from '../../../../core/base/notation.ts';
import { isoDate, toDay } from '../../../../core/base/time.ts';
import { api } from '../../../ui/api/client.ts';
import { useLive } from '../../../ui/stores/calls.ts';
import { useProject } from '../../../ui/stores/project.ts';
import LogView from '../log/LogView.vue';
import { useToday } from '../store.ts';
import { usePlan } from './plan-store.ts';
import { useReadings } from './readings-store.ts';
import StepFrame from './StepFrame.vue';

const [project, today, plan, readings] = [useProject(), useToday(), usePlan(), useReadings()];
const { result: calendar } = useLive(
  () => plan.issued?.entry,
  () => api.call('readings.usualMorning'),
);

/** Once a daily project's order is issued, the loop goes on to the next morning, if that has come. */
const nextMorning = computed(() => {
  const { step } = project.model;
  const next = isoDate(toDay(today.request.date) + 1);
  return plan.issued && step.unit === 'day' && step.count === 1 && next <= (calendar.value?.today ?? '')
    ? next
    : undefined;
});

function finish(): boolean {
  if (nextMorning.value) readings.goTo(nextMorning.value);
  return true;
}
</script>

<template>
  <StepFrame :action="nextMorning && `Next: Readings of ${localDate(nextMorning)}`" :finish="finish">
    <LogView />
  </StepFrame>
</template>
