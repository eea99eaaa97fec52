<script setup lang="ts">
import { api } from '../../../ui/api/client.ts';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import { useLive } from '../../../ui/stores/calls.ts';
import InflowOutlookView from '../../../workbench/inflows/InflowOutlookView.vue';
import BiasField from '../BiasField.vue';
import EnsembleFields from '../EnsembleFields.vue';
import { useDispatch, useToday } from '../store.ts';
import OutlookAdjustments from './OutlookAdjustments.vue';
import StepFrame from './StepFrame.vue';

const [today, dispatch] = [useToday(), useDispatch()];
const {
  result: outlook,
  error,
  isBusy,
} = useLive(
  () => today.request,
  (request) => api.call('dispatch.forecast', request),
);
</script>

<template>
  <StepFrame>
    <PanelCard
      title="Change the forecast"
      help="A change holds for this morning, and goes into the log with its reason."
    >
      <template v-if="today.request.adjustments || today.request.bias !== 1" #tools>
        <button @click="today.change({ adjustments: undefined, bias: 1 })">Take the changes back</button>
      </template>
      <OutlookAdjustments
        :flows="dispatch.record?.flows ?? []"
        :adjustments="today.request.adjustments"
        @change="today.change({ adjustments: $event })"
      />
      <details :open="today.request.source !== 'joined' || undefined">
        <summary>More</summary>
        <div class="row wrap">
          <EnsembleFields :options="today.request" @change="today.change" />
          <BiasField :model-value="today.request.bias" @update:model-value="today.change({ bias: $event })" />
        </div>
      </details>
    </PanelCard>
    <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
    <div v-else-if="outlook" class="stack" :aria-busy="isBusy"><InflowOutlookView :outlook="outlook" /></div>
    <p v-else class="muted" role="status">Forecasting the inflows…</p>
  </StepFrame>
</template>
