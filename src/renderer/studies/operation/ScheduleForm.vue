<script setup lang="ts">
import { computed } from 'vue';
import {
  MOST_HOURS,
  operatedStores,
  ORIGINS,
  SCHEDULE_STEPS,
  type Start,
} from '../../../core/studies/operation/index.ts';
import { api } from '../../ui/api/client.ts';
import DateTimeInput from '../../ui/controls/DateTimeInput.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import SeriesSelect from '../../ui/controls/SeriesSelect.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import EndValueField from './EndValueField.vue';
import { useSchedule } from './schedule-store.ts';

const project = useProject();
const store = useSchedule();
const { result: known, error } = useLive(
  () => store.request.from.slice(0, 10),
  (date) => api.call('dispatch.starts', { date }),
);

const lakes = computed(() => {
  const isSound = !project.problems.some(({ warning, path }) => !warning && path?.[0] === 'elements');
  return (isSound ? operatedStores(project.model) : []).map(({ name, geometry }) => {
    const [start, end] = [store.request.starts, store.request.ends].map((states) => {
      const state = states.find(({ reservoir }) => reservoir === name);
      return state && ('level' in state ? state.level : geometry.levelAt(state.storage));
    });
    const usual = known.value?.find(({ reservoir }) => reservoir === name);
    const lastRelease = store.request.lastReleases.find((each) => each.name === name)?.flow;
    return { name, start, end, usual, lastRelease };
  });
});

function enterLevel(key: 'starts' | 'ends', reservoir: string, level: number | undefined): void {
  const others: Start[] = store.request[key].filter((each) => each.reservoir !== reservoir);
  store.change({ [key]: level === undefined ? others : [...others, { reservoir, level }] });
}

function enterRelease(name: string, flow: number | undefined): void {
  const others = store.request.lastReleases.filter((each) => each.name !== name);
  store.change({ lastReleases: flow === undefined ? others : [...others, { name, flow }] });
}
</script>

<template>
  <PanelCard title="The hours">
    <label class="field">
      <span>From</span>
      <DateTimeInput
        label="From"
        :model-value="store.request.from"
        @update:model-value="(from) => from && store.change({ from })"
      />
    </label>
    <NumberField
      label="Hours"
      whole
      :min="1"
      :max="MOST_HOURS"
      :model-value="store.request.hours"
      @update:model-value="store.change({ hours: $event })"
    />
    <label class="field">
      <span>Price</span>
      <SeriesSelect
        label="Price"
        quantity="price"
        derived
        absent="The project’s market"
        :model-value="store.request.price"
        @update:model-value="store.change({ price: $event })"
      />
    </label>
  </PanelCard>
  <PanelCard title="Levels">
    <template v-for="{ name, start, end, usual } in lakes" :key="name">
      <NumberField
        :label="`${name} starts at`"
        quantity="level"
        :absent="usual ? project.formatBare(usual.level, 'level') : 'not known'"
        :model-value="start"
        @update:model-value="enterLevel('starts', name, $event)"
      />
      <span v-if="usual && start === undefined" class="help">{{ ORIGINS[usual.origin] }}</span>
      <NumberField
        :label="`${name} ends at`"
        quantity="level"
        absent="what pays"
        :model-value="end"
        @update:model-value="enterLevel('ends', name, $event)"
      />
    </template>
    <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
    <details>
      <summary>More settings</summary>
      <div class="stack">
        <label class="field">
          <span>Load to serve</span>
          <SeriesSelect
            label="Load to serve"
            quantity="power"
            derived
            absent="None of its own"
            :model-value="store.request.load"
            @update:model-value="store.change({ load: $event })"
          />
        </label>
        <SelectField
          label="Step"
          :model-value="store.request.step ?? ''"
          :choices="{ '': 'As the price has it', ...SCHEDULE_STEPS }"
          @update:model-value="store.change({ step: $event === '1h' || $event === '15min' ? $event : undefined })"
        />
        <EndValueField :model-value="store.request.endValue" @update:model-value="store.change({ endValue: $event })" />
        <NumberField
          v-for="{ name, lastRelease } in lakes"
          :key="name"
          :label="`Last release of ${name}, for ramps`"
          quantity="flow"
          absent="as on record"
          :min="0"
          :model-value="lastRelease"
          @update:model-value="enterRelease(name, $event)"
        />
        <NumberField
          label="Time limit, in seconds"
          :min="1"
          :max="3600"
          :model-value="store.request.timeLimit"
          @update:model-value="store.change({ timeLimit: $event })"
        />
        <NumberField
          label="Stop at a gap of"
          quantity="fraction"
          :min="0"
          :max="1"
          :model-value="store.request.gap"
          @update:model-value="store.change({ gap: $event })"
        />
      </div>
    </details>
  </PanelCard>
  <button class="primary" :disabled="store.job.isRunning" @click="store.plan()">Plan the hours</button>
</template>
