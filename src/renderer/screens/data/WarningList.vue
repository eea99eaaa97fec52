<script setup lang="ts">
import { computed, ref } from 'vue';
import { withoutFlags } from '../../../core/formats/hints.ts';

const props = defineProps<{ warnings: readonly string[]; label: string }>();
const FIRST_SHOWN = 4;
const showsAll = ref(false);
const shown = computed(() => (showsAll.value ? props.warnings : props.warnings.slice(0, FIRST_SHOWN)));
</script>

<template>
  <div v-if="warnings.length > 0" class="notice warning">
    <ul :aria-label="label">
      <li v-for="warning in shown" :key="warning" translate="no">{{ withoutFlags(warning) }}</li>
      <li v-if="warnings.length > shown.length">
        <button class="link" @click="showsAll = true">Show {{ warnings.length - shown.length }} more</button>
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
