<script setup lang="ts">
/** One step of the schedule, whose powers can be changed or held as they are. */
import { computed } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import { describeInstant, isoTime } from '../../../core/base/time.ts';
import { plural } from '../../../core/base/units.ts';
import type { Schedule } from '../../../core/studies/operation/index.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useSchedule } from './schedule-store.ts';

const props = defineProps<{ schedule: Schedule }>();
const step = defineModel<number | undefined>({ required: true });
const project = useProject();
const store = useSchedule();

/** A plant on the river takes what comes. */
const machines = computed(() =>
  props.schedule.plan.machines.filter(({ element }) =>
    project.model.elements.some(
      (each) => each.name === element && (each.kind !== 'plant' || each.reservoir !== undefined),
    ),
  ),
);
const timeOfStep = (at: number): string => isoTime(props.schedule.instants[at], props.schedule.timeZone);
const pinned = (element: string, at: number): number | undefined =>
  store.pinAt(element, props.schedule.instants[at])?.power;

function pinAsPlanned(steps: readonly number[]): void {
  store.pin(
    steps.flatMap((at) =>
      machines.value.map(({ element, power }) => ({
        element,
        time: timeOfStep(at),
        power: pinned(element, at) ?? power[at],
      })),
    ),
  );
}

const free = (at: number): void =>
  store.pin(machines.value.map(({ element }) => ({ element, time: timeOfStep(at), power: undefined })));
</script>

<template>
  <p v-if="step !== undefined && !store.isAskedFor(schedule.instants[step])" class="notice">
    This time is outside the hours that are now entered. Plan those first.
  </p>
  <div v-else-if="step !== undefined" class="notice stack tight" role="group" aria-label="The step that is picked">
    <div class="row">
      <button class="quiet" aria-label="Step before" :disabled="step === 0" @click="step--">‹</button>
      <strong>{{ describeInstant(schedule.instants[step], schedule.timeZone) }}</strong>
      <button class="quiet" aria-label="Step after" :disabled="step === schedule.price.length - 1" @click="step++">
        ›
      </button>
      <button @click="pinAsPlanned([step])">Pin as planned</button>
      <button @click="pinAsPlanned(range(step + 1))">Pin all up to here</button>
      <button :disabled="machines.every(({ element }) => pinned(element, step!) === undefined)" @click="free(step)">
        Free
      </button>
      <span class="help">Type a power to pin it. It is negative for pumping.</span>
    </div>
    <div class="row">
      <NumberField
        v-for="{ element, power } in machines"
        :key="element"
        :label="element"
        quantity="power"
        :absent="project.formatBare(power[step], 'power')"
        :model-value="pinned(element, step)"
        @update:model-value="store.pin([{ element, time: timeOfStep(step!), power: $event }])"
      />
    </div>
  </div>
  <div v-if="store.request.pins.length > 0" class="row">
    <span>{{ plural(store.request.pins.length, 'pin') }}</span>
    <button class="primary" :disabled="store.job.isRunning" @click="store.plan()">Plan the rest again</button>
    <button @click="store.change({ pins: [] })">Free all</button>
  </div>
</template>
