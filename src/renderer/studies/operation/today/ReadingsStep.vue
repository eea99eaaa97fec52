<script setup lang="ts">
import { computed, ref } from 'vue';
import { createNetwork, ruleConstraints } from '../../../../core/engine/model.ts';
import { operatedStores, ORIGINS } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import { pickFile } from '../../../ui/api/files.ts';
import DateField from '../../../ui/controls/DateField.vue';
import NumberField from '../../../ui/controls/NumberField.vue';
import NumberInput from '../../../ui/controls/NumberInput.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import { ask } from '../../../ui/dialogs/projects.ts';
import { useLive } from '../../../ui/stores/calls.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useToday } from '../store.ts';
import StepFrame from './StepFrame.vue';

const project = useProject();
const today = useToday();
const {
  result: given,
  error,
  isBusy,
} = useLive(
  () => today.request.date,
  (date) => api.call('dispatch.starts', { date }),
);

const { error: refusal } = useLive(
  () => (today.request.starts.length > 0 ? { date: today.request.date, starts: today.request.starts } : undefined),
  (input) => api.call('dispatch.starts', input),
);

const rows = computed(() => {
  // A fault elsewhere, such as in an objective, must not hide the levels. One in a reservoir's table has no levels to show.
  const isSound =
    given.value !== undefined && !project.problems.some(({ warning, path }) => !warning && path?.[0] === 'elements');
  const stores = isSound ? operatedStores(project.model) : [];
  return stores.map(({ name, geometry, floor, full }) => {
    const entered = today.request.starts.find(({ reservoir }) => reservoir === name);
    const known = given.value?.find(({ reservoir }) => reservoir === name);
    const level = entered ? ('level' in entered ? entered.level : geometry.levelAt(entered.storage)) : known?.level;
    const filling =
      level === undefined
        ? ''
        : `${project.format((geometry.storageAt(level) - floor) / (full - floor), 'fraction', 2)} of the useful storage, `;
    return { name, level, note: `${filling}${ORIGINS[entered ? 'entered' : (known?.origin ?? 'starting')]}` };
  });
});

const rampedReleases = computed(() => {
  const network = createNetwork(project.model.elements);
  return project.model.rules
    .flatMap((rule) => (rule.enabled ? ruleConstraints(rule, network) : []))
    .flatMap(({ elements, variable, change }) => (change && variable === 'release' ? elements : []));
});
const ramped = computed(() =>
  (given.value ?? [])
    .filter(({ reservoir }) => rampedReleases.value.includes(reservoir))
    .map(({ reservoir, lastRelease }) => ({ name: reservoir, recorded: lastRelease })),
);
function enterRelease(name: string, flow: number | undefined): void {
  const others = today.request.lastReleases.filter((each) => each.name !== name);
  today.change({ lastReleases: flow === undefined ? others : [...others, { name, flow }] });
}

const importNotes = ref<string[]>([]);
async function importLevels(): Promise<void> {
  const file = await pickFile();
  if (!file) return;
  const { starts, warnings } = await api.call('dispatch.readLevels', { file, date: today.request.date });
  today.enter(starts);
  importNotes.value = warnings;
}

async function forgetLevels(): Promise<void> {
  const text = 'Undo does not bring them back.';
  if (!(await ask({ title: 'Forget the levels entered?', text, confirm: 'Forget them' }))) return;
  today.change({ starts: [] });
  importNotes.value = [];
}
</script>

<template>
  <StepFrame
    ><PanelCard title="This morning">
      <template #tools><button @click="importLevels">Import levels…</button></template>
      <DateField
        label="Date"
        :model-value="today.request.date"
        @update:model-value="(date) => date && today.change({ date })"
      />
      <label v-for="{ name, level, note } in rows" :key="name" class="field" :aria-busy="isBusy">
        <span>{{ name }}</span>
        <NumberInput
          :label="`Level of ${name}`"
          quantity="level"
          :model-value="level"
          @update:model-value="today.enter([{ reservoir: name, level: $event }])"
        />
        <span class="help">{{ note }}</span>
      </label>
      <NumberField
        v-for="{ name, recorded } in ramped"
        :key="name"
        :label="`Last release of ${name}`"
        quantity="flow"
        :min="0"
        :absent="recorded === undefined ? 'not known' : project.formatBare(recorded, 'flow')"
        :model-value="today.request.lastReleases.find((each) => each.name === name)?.flow"
        @update:model-value="enterRelease(name, $event)"
      />
      <button v-if="today.request.starts.length > 0" class="link" @click="forgetLevels">
        Forget the levels entered
      </button>
      <p v-for="note in importNotes" :key="note" class="notice warning">{{ note }}</p>
      <p v-if="error ?? refusal" class="notice bad" role="alert">{{ error ?? refusal }}</p>
    </PanelCard></StepFrame
  >
</template>
