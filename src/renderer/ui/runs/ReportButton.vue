<script setup lang="ts">
/** The report that compares these scenarios, or else all of them. */
import { api } from '../api/client.ts';
import DocumentButton from './DocumentButton.vue';

defineProps<{ scenarios?: string[] }>();
</script>

<template>
  <DocumentButton label="Report" :write="() => api.call('data.report', { scenarios })" />
</template>
