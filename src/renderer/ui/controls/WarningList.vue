<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeWarning, type Warning } from '../../../core/base/errors.ts';
import { shownSentence } from '../api/sentences.ts';

const { warnings, label = 'Warnings' } = defineProps<{ warnings: readonly Warning[]; label?: string }>();
const FIRST_SHOWN = 4;
const showsAll = ref(false);
const lines = computed(() => [...new Set(warnings.map(describeWarning))]);
const shownCount = computed(() => (showsAll.value ? lines.value.length : FIRST_SHOWN));
</script>

<template>
  <div v-if="lines.length > 0" class="notice warning">
    <ul :aria-label="label">
      <!-- Those that are folded away stay in the page, from which exports take their warnings. -->
      <li v-for="(line, at) in lines" :key="line" :hidden="at >= shownCount" translate="no">
        {{ shownSentence(line) }}
      </li>
      <li v-if="lines.length > shownCount">
        <button class="link" @click="showsAll = true">Show {{ lines.length - shownCount }} more</button>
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
