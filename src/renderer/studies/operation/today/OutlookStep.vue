<script setup lang="ts">
import PanelCard from '../../../ui/controls/PanelCard.vue';
import BiasField from '../BiasField.vue';
import EnsembleFields from '../EnsembleFields.vue';
import { useToday } from '../store.ts';
import StepFrame from './StepFrame.vue';

const today = useToday();
</script>

<template>
  <StepFrame>
    <PanelCard title="Outlook">
      <EnsembleFields :options="today.request" @change="today.change" />
      <BiasField :model-value="today.request.bias" @update:model-value="today.change({ bias: $event })" />
    </PanelCard>
  </StepFrame>
</template>
