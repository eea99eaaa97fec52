<script setup lang="ts">
/** The series to model, its drivers, and the one button. Its slot holds the settings of the kind. */
import { computed } from 'vue';
import { INFLOW_MODEL_IDS, INFLOW_MODELS } from '../../../core/inflows/learned.ts';
import { GENERATION_LABELS, GENERATION_MODEL_IDS } from '../../../core/studies/forecasts/index.ts';
import { api } from '../../ui/api/client.ts';
import NameSelect from '../../ui/controls/NameSelect.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { ask } from '../../ui/dialogs/projects.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { MODEL_HELP } from './model-help.ts';
import { useForecasts, type Choices, type Kind } from './store.ts';

const props = defineProps<{ kind: Kind; choices: Choices; targets: readonly string[]; target: string }>();
const [forecasts, project] = [useForecasts(), useProject()];
const choice = computed(() => forecasts[props.kind]);
const job = props.kind === 'inflow' ? forecasts.inflowJob : forecasts.generationJob;
const compare = props.kind === 'inflow' ? forecasts.compareInflow : forecasts.compareGeneration;
const models =
  props.kind === 'inflow'
    ? INFLOW_MODEL_IDS.map((id) => [id, INFLOW_MODELS[id].label] as const)
    : GENERATION_MODEL_IDS.map((id) => [id, GENERATION_LABELS[id]] as const);

const candidates = computed(() =>
  props.choices.series.filter(({ name, isRecord }) => isRecord && name !== props.target),
);
const suggested = useLive(
  () => ({ kind: props.kind, target: props.target }),
  (input) => api.call('forecast.suggestDrivers', input),
);
const drivers = computed({
  get: () =>
    candidates.value
      .map(({ name }) => name)
      .filter((name) => (choice.value.drivers ?? suggested.result.value)?.includes(name)),
  set: (names) => (choice.value.drivers = names),
});

const hasResults = computed(() => props.choices[props.kind].includes(props.target) && !project.summary?.readOnly);

async function startComparing(): Promise<void> {
  const question = {
    title: `Replace the results for “${props.target}”?`,
    text: 'A series keeps one comparison and one trained model. Undo does not bring back the earlier ones.',
    confirm: 'Compare and replace',
  };
  if (!hasResults.value || (await ask(question))) await compare(props.target, drivers.value);
}

async function remove(): Promise<void> {
  const { kind, target } = props;
  const text = 'Its comparison and its trained model are deleted. This cannot be undone.';
  if (await ask({ title: `Delete the results for “${target}”?`, text, confirm: 'Delete the results' }))
    await api.call('forecast.remove', { kind, target });
}

function chooseTarget(target: string | undefined): void {
  Object.assign(choice.value, { target, drivers: undefined });
  job.error = undefined;
}
</script>

<template>
  <PanelCard>
    <fieldset class="stack bare" :disabled="job.isRunning" aria-label="What to compare">
      <label class="field">
        <span>Series to model</span>
        <NameSelect label="Series to model" :names="targets" :model-value="target" @update:model-value="chooseTarget" />
      </label>
      <div class="field" role="group" aria-label="Drivers">
        <span>Drivers</span>
        <label v-for="{ name, role } in candidates" :key="name" class="inline">
          <input v-model="drivers" type="checkbox" :value="name" />
          <span class="name" translate="no">{{ name }}</span>
          <span v-if="role !== 'other' && !name.toLowerCase().includes(role)" class="badge push">{{ role }}</span>
        </label>
        <p v-if="candidates.length === 0" class="help">The project has no other daily series. Weather would help.</p>
      </div>
      <button class="primary" :disabled="suggested.isBusy.value" @click="startComparing">Compare models</button>
      <slot />
      <details>
        <summary>Models ({{ choice.models.length }} of {{ models.length }})</summary>
        <div class="stack tight">
          <div class="row">
            <button class="link" @click="choice.models = models.map(([id]) => id)">All</button>
            <button class="link" @click="choice.models = []">None</button>
          </div>
          <label v-for="[id, label] in models" :key="id" class="inline" :title="MODEL_HELP[id]">
            <input v-model="choice.models" type="checkbox" :value="id" />{{ label }}
          </label>
          <NumberField v-model="choice.seed" label="Seed" :min="0" :max="2 ** 31 - 1" whole />
        </div>
      </details>
      <div v-if="hasResults">
        <button class="link" @click="remove">Delete this series’ results</button>
      </div>
    </fieldset>
  </PanelCard>
</template>

<style scoped>
fieldset {
  border: 0;
}
.name {
  overflow-wrap: anywhere;
}
</style>
