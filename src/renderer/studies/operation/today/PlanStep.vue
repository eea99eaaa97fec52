<script setup lang="ts">
import { computed, onBeforeUnmount } from 'vue';
import { isoPosition, type Position } from '../../../../core/base/time.ts';
import { isAnswered, listAnswers } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import JobProgress from '../../../ui/controls/JobProgress.vue';
import { describeExports } from '../../../ui/export/subject.ts';
import { useNavigation } from '../../../ui/stores/navigation.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useDispatch, useToday } from '../store.ts';
import OwnPlanGrid from './OwnPlanGrid.vue';
import { useOptimised, usePlan } from './plan-store.ts';
import PlanAnswers from '../sheet/PlanAnswers.vue';
import StepFrame from './StepFrame.vue';

const [project, navigation, dispatch, today] = [useProject(), useNavigation(), useDispatch(), useToday()];
const [plan, optimiser] = [usePlan(), useOptimised()];
const periods = computed(() => plan.morning && listAnswers(plan.morning.answers).at(0)?.answer.periods);
const canOrder = computed(() => plan.morning !== undefined && isAnswered(plan.morning.answers[plan.chosen]));

/** Going on chooses the plan as it is shown, with the number that was typed last. */
async function finish(): Promise<boolean> {
  await plan.settled();
  return canOrder.value;
}

function showOptimiser(): void {
  dispatch.tab = 'today';
  navigation.go('dispatch');
}

function askWhy(start: Position): void {
  const { request } = today;
  navigation.question = {
    date: isoPosition(start, project.model.timeZone),
    title: 'The operating rules, on the mean of the forecast.',
    ask: (on) => api.call('morning.explain', { ...request, on }),
  };
}

onBeforeUnmount(() => (plan.preview = undefined));
describeExports(() => ({ of: { Morning: plan.morning?.readings.time } }));
</script>

<template>
  <StepFrame :finish="finish" :disabled="plan.error !== undefined">
    <p v-if="plan.error" class="notice bad" role="alert">No plan can be made for this morning. {{ plan.error }}</p>
    <p v-else-if="!plan.morning" class="muted" role="status">Following the rules through the forecast…</p>
    <div v-else class="stack" :aria-busy="plan.isBusy">
      <PlanAnswers
        v-model="plan.chosen"
        :morning="plan.morning"
        :pickable="plan.chosen === 'rules'"
        :marked="navigation.askedDay"
        @pick="askWhy"
      >
        <template #optimiser>
          <JobProgress v-if="today.job.isRunning" :job="today.job" label="Optimising" />
          <div class="row help">
            <label class="inline"><input v-model="optimiser.isOn" type="checkbox" /> Ask it each morning</label>
            <button v-if="optimiser.canRetry" class="link" @click="optimiser.start()">Ask again</button>
            <button class="link" @click="showOptimiser">Its method and reasons</button>
          </div>
        </template>
        <template #grid>
          <OwnPlanGrid
            v-if="periods"
            v-model="plan.own"
            :model="project.model"
            :periods="periods"
            :answers="plan.morning.answers"
            @preview="plan.preview = $event"
          />
        </template>
      </PlanAnswers>
    </div>
  </StepFrame>
</template>
