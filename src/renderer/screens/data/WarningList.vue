<script setup lang="ts">
import { withoutFlags } from '../../../core/formats/hints.ts';

defineProps<{ warnings: readonly string[]; label: string }>();
</script>

<template>
  <div v-if="warnings.length > 0" class="notice warning">
    <ul tabindex="0" :aria-label="label">
      <li v-for="warning in warnings" :key="warning">{{ withoutFlags(warning) }}</li>
    </ul>
    <slot />
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  align-items: start;
}
ul {
  flex: 1;
  max-height: 230px;
  margin: 0;
  padding-left: 18px;
  overflow: auto;
}
</style>
