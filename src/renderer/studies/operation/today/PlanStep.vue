<script setup lang="ts">
import ReleasesView from '../ReleasesView.vue';
import StepFrame from './StepFrame.vue';
</script>

<template>
  <StepFrame><ReleasesView /></StepFrame>
</template>
