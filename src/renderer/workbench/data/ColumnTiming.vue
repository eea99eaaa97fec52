<script setup lang="ts">
/** What the values of a column under a day were taken for, and which end of the step their times mark. */
import { computed } from 'vue';
import { SAMPLINGS, type Sampling } from '../../../core/base/series.ts';
import type { Preview } from '../../../core/exchange/formats.ts';
import { useData } from './data-store.ts';
import { SAMPLING_LABELS } from './sampling-labels.ts';

const props = defineProps<{ column: string; summary: Preview['columns'][number]['summary'] }>();
const data = useData();
const isOwn = ({ column }: { column?: string }): boolean => column === props.column;
const others = <Choice extends { column?: string }>(all: readonly Choice[] = []): Choice[] =>
  all.filter((each) => !isOwn(each));

const sampling = computed({
  get: () => data.hints.samplings?.find(isOwn)?.sampling ?? props.summary.sampling ?? 'mean',
  set: (chosen: Sampling) =>
    data.hint({ samplings: [...others(data.hints.samplings), { column: props.column, sampling: chosen }] }),
});
const stamps = computed({
  get: () => data.hints.columnStamps?.find(isOwn)?.stamps ?? props.summary.stamps ?? 'start',
  set: (chosen: 'start' | 'end') =>
    data.hint({ columnStamps: [...others(data.hints.columnStamps), { column: props.column, stamps: chosen }] }),
});
</script>

<template>
  <div class="row tight">
    <select v-model="sampling" :aria-label="`The values of ${column} are`">
      <option v-for="each in SAMPLINGS" :key="each" :value="each">{{ SAMPLING_LABELS[each] }}</option>
    </select>
    <select v-if="sampling !== 'reading'" v-model="stamps" :aria-label="`A time of ${column} marks`">
      <option value="start">A time starts its step</option>
      <option value="end">A time ends its step</option>
    </select>
  </div>
</template>
