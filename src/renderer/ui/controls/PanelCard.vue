<script setup lang="ts">
import { describeExports, type ExportSubject } from '../export/subject.ts';

const props = defineProps<{ title?: string; help?: string; subject?: ExportSubject }>();
describeExports(() => ({
  ...props.subject,
  facts: { Part: props.title, Explanation: props.help, ...props.subject?.facts },
}));
</script>

<template>
  <section class="stack boxed panel" :aria-label="title">
    <header v-if="title || $slots.tools" class="stack tight">
      <div class="row">
        <h2 v-if="title">{{ title }}</h2>
        <div class="row push"><slot name="tools" /></div>
      </div>
      <p v-if="help" class="help">{{ help }}</p>
    </header>
    <slot />
  </section>
</template>

<style scoped>
.panel {
  gap: 10px;
  padding: 12px;
}
</style>
