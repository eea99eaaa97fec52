<script setup lang="ts">
/** Steps through a run's frames, or plays them. Marks above the track show when a limit was missed. */
import { computed, onScopeDispose, ref } from 'vue';
import { placeAmong } from '../../../core/base/series.ts';
import { describeStepStart, isoPosition, parseIsoTime, positionAt } from '../../../core/base/time.ts';
import type { Playback } from '../../../core/engine/runs.ts';
import DateTimeInput from '../../ui/controls/DateTimeInput.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ playback: Playback }>();
const frame = defineModel<number>({ required: true });
const project = useProject();
const [MARKS, FRAMES_A_SECOND] = [300, 12];

const last = computed(() => props.playback.starts.length - 1);
const time = computed({
  get: () => isoPosition(props.playback.starts[frame.value], project.model.timeZone),
  set(typed: string | undefined) {
    const { timeZone } = project.model;
    const position = positionAt(parseIsoTime(typed ?? '', timeZone) ?? NaN, timeZone);
    frame.value = Math.max(0, placeAmong(props.playback.starts, position));
  },
});
const timeText = computed(() =>
  describeStepStart([props.playback.starts[frame.value], props.playback.ends[frame.value]], project.model.timeZone),
);
const marks = computed(() => {
  const places = new Set<number>();
  for (const { values } of props.playback.limits)
    values.forEach((share, at) => share > 0 && places.add(Math.round((MARKS * at) / (last.value || 1))));
  return [...places].map((place) => `M${place},0v1`).join('');
});

const timer = ref<ReturnType<typeof setInterval>>();
function pause(): void {
  clearInterval(timer.value);
  timer.value = undefined;
}
function play(): void {
  if (frame.value >= last.value) frame.value = 0;
  timer.value = setInterval(() => (frame.value < last.value ? frame.value++ : pause()), 1000 / FRAMES_A_SECOND);
}
onScopeDispose(pause);
</script>

<template>
  <div class="row slider">
    <button class="play" data-repeats @click="timer === undefined ? play() : pause()">
      {{ timer === undefined ? 'Play' : 'Pause' }}
    </button>
    <div class="track">
      <svg :viewBox="`0 0 ${MARKS} 1`" preserveAspectRatio="none" aria-hidden="true"><path :d="marks" /></svg>
      <input v-model.number="frame" type="range" :max="last" aria-label="Time in the run" :aria-valuetext="timeText" />
    </div>
    <DateTimeInput v-model="time" label="Time shown" @focusin="pause" />
  </div>
</template>

<style scoped>
.play {
  width: 64px;
}
.track {
  display: grid;
  flex: 1;
  min-width: 120px;
}
svg {
  width: calc(100% - 16px);
  height: 6px;
  margin-inline: 8px;
  overflow: visible;
  stroke: var(--bad);
}
input {
  width: 100%;
  height: 18px;
  min-height: 0;
  margin: 0;
  padding: 0;
}
</style>
