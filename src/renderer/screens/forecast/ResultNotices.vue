<script setup lang="ts">
defineProps<{ synthetic: boolean; outOfDate: boolean; warnings: readonly string[] }>();
</script>

<template>
  <p v-if="outOfDate" class="notice warning">
    The series have changed since this comparison. Compare the models again.
  </p>
  <p v-if="synthetic" class="notice warning">
    These results come from synthetic series. They show the method, and say nothing of the real river.
  </p>
  <p v-if="warnings.length > 0" class="notice warning">{{ warnings.join('\n') }}</p>
</template>
