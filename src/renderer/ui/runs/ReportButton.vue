<script setup lang="ts">
/** The report that compares these scenarios, or else all of them. With `study`, it holds no other study's results. */
import { api } from '../api/client.ts';
import DocumentButton from './DocumentButton.vue';

defineProps<{ scenarios?: string[]; study?: string }>();
</script>

<template>
  <DocumentButton label="Report" :write="() => api.call('data.report', { scenarios, study })" />
</template>
