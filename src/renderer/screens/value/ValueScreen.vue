<script setup lang="ts">
import ScreenFrame from '../../controls/ScreenFrame.vue';
</script>

<template>
  <ScreenFrame title="Forecast value" />
</template>
