<script setup lang="ts">
/** The operating manual of a saved policy, or else of the current rules. */
import { api } from '../api/client.ts';
import DocumentButton from './DocumentButton.vue';

defineProps<{ policy?: string }>();
</script>

<template>
  <DocumentButton label="Operating manual" :write="() => api.call('data.manual', { policy })" />
</template>
