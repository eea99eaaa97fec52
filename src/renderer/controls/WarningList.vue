<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeWarning, type Warning } from '../../core/errors.ts';
import { withoutFlags } from '../../core/formats/hints.ts';

const { warnings, label = 'Warnings' } = defineProps<{ warnings: readonly Warning[]; label?: string }>();
const FIRST_SHOWN = 4;
const showsAll = ref(false);
const lines = computed(() => [...new Set(warnings.map(describeWarning))]);
const shown = computed(() => (showsAll.value ? lines.value : lines.value.slice(0, FIRST_SHOWN)));
</script>

<template>
  <div v-if="lines.length > 0" class="notice warning">
    <ul :aria-label="label">
      <li v-for="line in shown" :key="line" translate="no">{{ withoutFlags(line) }}</li>
      <li v-if="lines.length > shown.length">
        <button class="link" @click="showsAll = true">Show {{ lines.length - shown.length }} more</button>
      </li>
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
  margin: 0;
  padding-left: 18px;
}
button.link {
  color: inherit;
  font-weight: 600;
}
</style>
