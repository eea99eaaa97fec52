<script setup lang="ts">
/** Asks what a new time zone does to each series with times of day. The zone and the series change as one edit. */
import { reactive } from 'vue';
import type { SeriesOutline } from '../../../core/base/series.ts';
import type { TimeZone } from '../../../core/base/time.ts';
import { api } from '../../ui/api/client.ts';
import SelectField from '../../ui/controls/SelectField.vue';
import { useJob } from '../../ui/stores/calls.ts';

const props = defineProps<{ timeZone: TimeZone; series: readonly SeriesOutline[] }>();
const emit = defineEmits<{ done: [warnings: string[]] }>();
const KEEPS = { clock: 'Its clock times', winter: 'Its times, as winter time', instants: 'Its instants' };
const chosen = reactive(new Map<string, keyof typeof KEEPS>());
const kept = ({ name, localTimes }: SeriesOutline): keyof typeof KEEPS => chosen.get(name) ?? localTimes ?? 'instants';
const job = useJob();

async function change(): Promise<void> {
  const moved = props.series.flatMap((each) => {
    const localTimes = kept(each);
    return localTimes === 'instants' ? [] : { name: each.name, localTimes };
  });
  const result = await job.run(() => api.call('data.setTimeZone', { timeZone: props.timeZone, moved }));
  if (result) emit('done', result.warnings);
}
</script>

<template>
  <div class="stack tight question" role="group" aria-label="Series in the new time zone">
    <strong>What should each series keep?</strong>
    <p class="help">
      With its clock times, 07:00 stays 07:00. That suits a file of local times. Winter time suits a logger that is
      never put forward. Instants suit a file that gave its zone or its offsets. Each is set as its file suggests.
    </p>
    <SelectField
      v-for="each in series"
      :key="each.name"
      :model-value="kept(each)"
      :label="each.name"
      :choices="KEEPS"
      @update:model-value="chosen.set(each.name, $event)"
    />
    <p v-if="job.error" class="notice bad" role="alert">{{ job.error }}</p>
    <div class="row">
      <button class="primary" :disabled="job.isRunning" @click="change">Change the time zone</button>
      <button :disabled="job.isRunning" @click="emit('done', [])">Cancel</button>
    </div>
  </div>
</template>

<style scoped>
.question {
  flex-basis: 100%;
  padding-left: 10px;
  border-left: 3px solid var(--accent);
}
</style>
