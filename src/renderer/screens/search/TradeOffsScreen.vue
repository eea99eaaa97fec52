<script setup lang="ts">
import ScreenFrame from '../../controls/ScreenFrame.vue';
</script>

<template>
  <ScreenFrame title="Trade-offs" />
</template>
