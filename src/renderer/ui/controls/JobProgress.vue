<script setup lang="ts">
import type { Job } from '../stores/calls.ts';
import ProgressBar from './ProgressBar.vue';

defineProps<{ job: Pick<Job, 'isRunning' | 'isCancelling' | 'progress' | 'error' | 'cancel'>; label: string }>();
</script>

<template>
  <div v-if="job.isRunning" class="row" role="status">
    <ProgressBar :fraction="job.progress?.fraction" :label="label" />
    <span class="muted">{{ job.isCancelling ? 'Stopping…' : (job.progress?.message ?? `${label}…`) }}</span>
    <button class="push" :disabled="job.isCancelling" @click="job.cancel()">Cancel</button>
  </div>
  <p v-else-if="job.error" class="notice bad" role="alert">{{ job.error }}</p>
</template>
