<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import { attempt, InputError } from '../../../../core/base/errors.ts';
import {
  describeLack,
  describeStaleness,
  draftOrder,
  isWithdrawn,
  LONGEST_NAME,
  LONGEST_REASON,
} from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import DataTable from '../../../ui/controls/DataTable.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { useLive } from '../../../ui/stores/calls.ts';
import { useToday } from '../store.ts';
import { useLoop } from './loop.ts';
import OrderView from '../sheet/OrderView.vue';
import { useOptimised, usePlan } from './plan-store.ts';
import { useReadings } from './readings-store.ts';
import StepFrame from './StepFrame.vue';

const [today, plan, optimiser, loop] = [useToday(), usePlan(), useOptimised(), useLoop()];
const readings = useReadings();
const [reasonField, nameField] = [useTemplateRef('reason'), useTemplateRef('name')];
const by = ref('');
watch(
  () => optimiser.settings.by,
  (last) => (by.value ||= last ?? ''),
  { immediate: true },
);
const refusal = ref<string>();
const token = crypto.randomUUID();

const choice = computed(() => ({ plan: plan.chosen, by: by.value, reason: plan.reason }));
const draft = computed(() => {
  const { morning } = plan;
  return morning && attempt(() => draftOrder(morning, choice.value));
});
/** An order must not rest on the record while the operator believes that it rests on what they typed. */
const hasUnstored = computed(() => readings.typed.length > 0);
const needsReason = computed(() => plan.chosen !== 'rules');
/** The order that was issued, for as long as it is the plan that is chosen. */
const standing = computed(() => {
  const { issued, morning, chosen } = plan;
  const isSame = issued?.sheet.order.plan === chosen && !(morning && describeStaleness(issued.sheet, morning, chosen));
  return isSame ? issued : undefined;
});
/** From the log, so that an order of another shift or before a restart is seen too. */
const { result: earlier } = useLive(
  () => plan.morning && { date: today.request.date, time: plan.morning.time, issued: plan.issued?.entry },
  async ({ date, time }) => {
    const { entries } = await api.call('log.list', { from: date, to: date });
    return entries.findLast((entry) => entry.time === time && !isWithdrawn(entry));
  },
);
watch(choice, () => (refusal.value = undefined));

async function finish(): Promise<boolean> {
  if (standing.value) return true;
  refusal.value = describeLack(choice.value);
  if (refusal.value) (needsReason.value && plan.reason.trim() === '' ? reasonField : nameField).value?.focus();
  else
    try {
      refusal.value = await plan.issue(by.value, token);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal.value = `The order was not issued. ${error.message}`;
    }
  return false;
}
</script>

<template>
  <StepFrame
    :action="standing ? undefined : 'Issue the order'"
    :disabled="
      !standing && (hasUnstored || plan.staleness !== undefined || plan.error !== undefined || !!draft?.problem)
    "
    :finish="finish"
  >
    <template v-if="standing">
      <p class="notice good" role="status">The order is issued, and saved as entry {{ standing.entry }} of the log.</p>
      <OrderView :sheet="standing.sheet" is-issued />
    </template>
    <template v-else>
      <p v-if="hasUnstored && !readings.job.isRunning" class="notice bad" role="alert">
        The readings that you typed are not stored, and this order does not rest on them.
        <button class="link" @click="loop.step = 'readings'">Go to the readings</button>
      </p>
      <p v-if="plan.error ?? plan.staleness ?? draft?.problem" class="notice bad" role="alert">
        {{ plan.error ?? plan.staleness ?? draft?.problem }}
        <button class="link" @click="loop.step = 'plan'">Look at the plan again</button>
      </p>
      <PanelCard>
        <div class="row sign">
          <label class="field reason" :data-first="needsReason && plan.reason === '' ? '' : undefined">
            <span>{{ needsReason ? 'Reason for not following the rules' : 'Remark, if any' }}</span>
            <input ref="reason" v-model="plan.reason" :required="needsReason" :maxlength="LONGEST_REASON" />
          </label>
          <label class="field" :data-first="by === '' ? '' : undefined">
            <span>Issued by</span>
            <input ref="name" v-model="by" required :maxlength="LONGEST_NAME" />
          </label>
        </div>
        <p v-if="earlier" class="notice warning" role="note">
          {{ earlier.by }} has issued entry {{ earlier.number }} for this morning already. A new order takes its place,
          and both stay in the log.
        </p>
        <p v-if="refusal" class="notice bad" role="alert">{{ refusal }}</p>
      </PanelCard>
      <p v-if="!plan.morning && !plan.error" class="muted" role="status">Following the plan through the forecast…</p>
      <OrderView v-if="draft?.value" v-slot="{ thresholds }" :sheet="draft.value" :aria-busy="plan.isBusy">
        <DataTable v-if="thresholds.rows.length > 0" v-bind="thresholds" />
        <WarningList :warnings="draft.value.warnings" />
      </OrderView>
    </template>
  </StepFrame>
</template>

<style scoped>
.reason {
  flex: 1 1 300px;
}
.reason input {
  width: 100%;
}
</style>
