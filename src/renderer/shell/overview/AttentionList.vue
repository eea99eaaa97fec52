<script setup lang="ts">
/** The limits that a run misses, each a way to the first time it does, and then its warnings. */
import { computed } from 'vue';
import { describeDuration } from '../../../core/base/time.ts';
import type { Playback } from '../../../core/engine/runs.ts';
import ProblemList from '../../ui/controls/ProblemList.vue';

const props = defineProps<{ playback: Playback; frame: number }>();
const emit = defineEmits<{ show: [frame: number, element: string] }>();

const missed = computed(() =>
  props.playback.limits
    .map((limit, index) => ({ ...limit, days: props.playback.daysMissed[index] }))
    .filter(({ days }) => days > 0)
    .sort((a, b) => b.days - a.days),
);
const duration = (days: number): string =>
  describeDuration(days < 2 ? Math.ceil(24 * days - 1e-6) / 24 : Math.round(days));

const failure = ({ kind, name }: Playback['limits'][number]): string =>
  ({ crest: 'The dam is overtopped', demand: 'The demand is not met in full', obligation: `“${name}” is missed` })[
    kind
  ];

/** The start of the next spell, or else of the first. */
function showNext({ values, element }: Playback['limits'][number]): void {
  const next = values.findIndex((share, at) => at > props.frame && share > 0 && values[at - 1] === 0);
  emit(
    'show',
    next >= 0
      ? next
      : Math.max(
          0,
          values.findIndex((share) => share > 0),
        ),
    element,
  );
}
</script>

<template>
  <ul v-if="missed.length > 0" class="stack tight bare" aria-label="Missed limits">
    <li v-for="(limit, index) in missed" :key="index" class="notice bad">
      <strong>{{ limit.element }}</strong>: {{ failure(limit) }} for {{ duration(limit.days) }} in all.
      <button class="link" data-repeats @click="showNext(limit)">Show the next time</button>
    </li>
  </ul>
  <p v-else class="muted">
    {{ playback.member ? `Member ${playback.member}` : 'This run' }} misses no obligation and no demand, and overtops no
    dam.
  </p>
  <p v-if="playback.member" class="help">The other members may miss other limits.</p>
  <ProblemList :problems="playback.warnings" />
</template>

<style scoped>
button.link {
  color: inherit;
}
</style>
