<script setup lang="ts">
/** With no fraction, it shows only that work is going on. */
defineProps<{ label: string; fraction?: number }>();
</script>

<template>
  <progress v-if="fraction" :value="fraction" :aria-label="label" />
  <progress v-else :aria-label="label" />
</template>

<style scoped>
progress {
  height: 6px;
  overflow: hidden;
  border-radius: 3px;
  appearance: none;
}
progress::-webkit-progress-bar {
  background: var(--line);
}
progress::-webkit-progress-value {
  background: var(--accent);
}
progress:indeterminate {
  background: linear-gradient(90deg, var(--line) 35%, var(--accent), var(--line) 65%) 0 0 / 200%;
  animation: sweep 1.6s steps(16) infinite;
}
progress:indeterminate::-webkit-progress-bar {
  background: none;
}
@keyframes sweep {
  to {
    background-position: -200% 0;
  }
}
</style>
