<script setup lang="ts">
import LogView from '../log/LogView.vue';
import StepFrame from './StepFrame.vue';
</script>

<template>
  <StepFrame><LogView /></StepFrame>
</template>
