<script setup lang="ts">
import EmptyState from '../../../ui/controls/EmptyState.vue';
import StepFrame from './StepFrame.vue';
</script>

<template>
  <StepFrame
    ><EmptyState title="No order yet" text="The plan that you choose becomes a release order on one printed page."
  /></StepFrame>
</template>
