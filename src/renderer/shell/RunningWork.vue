<script setup lang="ts">
/** Whatever the backend is busy with, wherever it was started, and a way to stop it. */
import { computed, onMounted, onUnmounted, shallowRef } from 'vue';
import { api, type RunningJob } from '../ui/api/client.ts';
import { slowCalls, type SlowCall } from '../ui/api/slow-calls.ts';
import ProgressBar from '../ui/controls/ProgressBar.vue';

interface Work extends Pick<RunningJob, 'title' | 'fraction' | 'message' | 'cancelling'> {
  readonly key: string | number;
  stop(): unknown;
}

const jobs = shallowRef<readonly RunningJob[]>([]);
onUnmounted(api.on('jobs.changed', (running) => (jobs.value = running)));
onMounted(async () => (jobs.value = await api.call('jobs.list')));

/** A change to the project is made whole or not at all, so there is nothing of it to stop. */
const isStoppable = ({ name, controller }: SlowCall): boolean =>
  !controller.signal.aborted && !/^(model|project)\./.test(name);
function describeCall({ name }: SlowCall): string {
  if (name === 'runs.check') return 'Checking the model';
  return /^(runs\.|search\.(trace|marks))/.test(name) ? 'Simulating' : 'Working';
}

const work = computed((): Work[] => {
  const unlisted = slowCalls.value.filter(({ name }) => !jobs.value.some((job) => job.name === name));
  return [
    ...jobs.value.map((job) => ({ ...job, key: job.id, stop: () => api.call('jobs.cancel', { id: job.id }) })),
    ...[...Map.groupBy(unlisted, describeCall)].map(([title, calls]) => ({
      key: title,
      title,
      fraction: calls.find(({ fraction }) => fraction !== undefined)?.fraction,
      cancelling: !calls.some(isStoppable),
      stop: () => calls.filter(isStoppable).forEach(({ controller }) => controller.abort()),
    })),
  ];
});
</script>

<template>
  <span
    v-for="{ key, title, message, fraction, cancelling, stop } in work"
    :key="key"
    class="inline work"
    :title="message"
  >
    <ProgressBar :fraction="fraction" :label="`${title}, in the background`" />
    <span class="muted">{{ title }}</span>
    <button class="quiet" :disabled="cancelling" :aria-label="`Stop: ${title}`" @click="stop">✕</button>
  </span>
</template>

<style scoped>
/* Work that ends at once would only flash by. */
.work {
  animation: appear 0s 0.3s backwards;
}
@keyframes appear {
  from {
    visibility: hidden;
  }
}
progress {
  width: 80px;
}
</style>
