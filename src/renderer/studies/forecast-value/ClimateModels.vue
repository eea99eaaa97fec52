<script setup lang="ts">
import { computed } from 'vue';
import { findByName } from '../../../core/base/series.ts';
import { SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { quoted } from '../../../core/base/units.ts';
import { rowsOfModels } from '../../../core/exchange/formats.ts';
import { api } from '../../ui/api/client.ts';
import { pickFile } from '../../ui/api/files.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { ask } from '../../ui/dialogs/projects.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import ClimateProjection from './ClimateProjection.vue';
import { useValueStudy } from './store.ts';

const [store, project, messages] = [useValueStudy(), useProject(), useMessages()];
const MONTHS = SHORT_MONTH_NAMES.map((name, index) => ({ id: index + 1, name }));
const place = computed(() => ({ reservoir: store.settings.reservoir, period: store.settings.period }));
const request = computed(
  () => store.climate.models && { ...place.value, models: store.climate.models, treatment: store.climate.treatment },
);
const {
  result: projection,
  error,
  isBusy,
} = useLive(
  () => request.value,
  (input) => api.call('value.projectClimate', input),
);
const screened = computed({
  get: () => store.climate.treatment.screenedMonths ?? projection.value?.screenedMonths ?? [],
  set: (months) => (store.climate.treatment.screenedMonths = months),
});

async function importTable(): Promise<void> {
  const file = await pickFile();
  if (file) store.climate.models = await api.call('value.readClimateModels', { file });
}

async function makeUp(): Promise<void> {
  store.climate.models = await api.call('value.madeUpClimateModels', place.value);
}

async function adopt(): Promise<void> {
  if (!request.value) return;
  await project.saved();
  const projected = await api.call('value.projectClimate', request.value);
  const changed = projected.futures.filter(({ name, factors }) => {
    const earlier = findByName(project.model.inflowSets, name);
    return earlier && String(earlier.factors) !== String(factors);
  });
  const text = `The project has other monthly factors under ${quoted(changed)}. To keep those, rename them first on the Scenarios screen.`;
  if (changed.length > 0 && !(await ask({ title: 'Replace sets of inflows?', text, confirm: 'Replace the sets' })))
    return;
  const { futures } = await api.call('value.adoptClimate', request.value);
  messages.tell(`Any scenario can now use the inflows ${quoted(futures)}.`);
}
</script>

<template>
  <PanelCard
    title="Future inflows from climate models"
    help="The table has the columns Model, Future and Jan to Dec. A row holds a model’s changes in flow, in %. A row whose future is “historical” holds its simulated mean flows, in m³/s."
  >
    <div class="row">
      <button @click="importTable">Import a table…</button>
      <button @click="makeUp">Try made-up models</button>
    </div>
    <template v-if="store.climate.models">
      <details>
        <summary>The table</summary>
        <DataTable
          name="Climate models"
          hide-name
          :columns="['Model', 'Future', ...SHORT_MONTH_NAMES].map((label) => ({ label }))"
          :rows="rowsOfModels(store.climate.models)"
          :max-height="260"
        />
      </details>
      <div class="row">
        <TickList v-model="screened" label="Months in which a model must match the record" :items="MONTHS" />
        <NumberField
          v-model="store.climate.treatment.misses"
          label="Misses that leave a model out"
          :max="12"
          :min="1"
          whole
        />
      </div>
      <div class="row">
        <TickList
          v-model="store.climate.treatment.correctedMonths"
          label="Months to correct for the models’ bias"
          :items="MONTHS"
        />
        <SelectField
          v-model="store.climate.treatment.correction"
          label="Scale by simulated / observed flow"
          aria-label="Correction"
          :disabled="store.climate.treatment.correctedMonths.length === 0"
        >
          <option value="change">the change</option>
          <option value="flow">the whole future flow</option>
        </SelectField>
      </div>
      <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
      <div v-else-if="projection" class="stack" :aria-busy="isBusy">
        <ClimateProjection :models="store.climate.models" :projection="projection" />
        <div class="row">
          <button class="primary" :disabled="projection.futures.length === 0" @click="adopt">
            Save as sets of inflows
          </button>
          <span class="help">A set of the same name takes the new factors.</span>
        </div>
      </div>
    </template>
  </PanelCard>
</template>
