<script setup lang="ts">
import EmptyState from '../../../ui/controls/EmptyState.vue';
import StepFrame from './StepFrame.vue';
</script>

<template>
  <StepFrame
    ><EmptyState
      title="No morning yet"
      text="Each order that you issue is kept here, with its readings, its outlook and its plans."
  /></StepFrame>
</template>
