<script setup lang="ts">
import { namesOf } from '../../../core/engine/model.ts';
import { DISTRIBUTION_NAMES } from '../../../core/numerics/extremes.ts';
import { FLOOD_COUNTS } from '../../../core/studies/floods/index.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useFrequency, useLevelFrequency } from './frequency-store.ts';
import RecordFields from './RecordFields.vue';

const [project, frequency, store] = [useProject(), useFrequency(), useLevelFrequency()];
const ticks = (items: readonly { name: string }[]): { id: string; name: string }[] =>
  items.map(({ name }) => ({ id: name, name }));
</script>

<template>
  <div class="stack">
    <RecordFields />
    <NameField
      label="Reservoir"
      :names="store.reservoirs"
      :model-value="store.reservoir"
      @update:model-value="store.settings.reservoir = $event"
    />
    <NameField
      v-if="project.model.scenarios.length > 0"
      label="Scenario"
      :names="namesOf(project.model.scenarios)"
      absent="The project as it is"
      :model-value="store.scenario"
      @update:model-value="store.settings.scenario = $event"
    />
    <TickList
      v-if="project.model.policies.length > 0"
      v-model="store.settings.policies"
      label="Beside the current rules"
      :items="ticks(project.model.policies)"
    />
    <NumberField v-model="store.settings.days" label="Days of volume" :min="1" :max="120" whole />
    <p class="help">
      About as long as the lake goes on rising in a great flood. Try several, and take the highest curve.
    </p>
    <details>
      <summary>More</summary>
      <div class="stack">
        <SelectField v-model="store.settings.distribution" label="Distribution" :choices="DISTRIBUTION_NAMES" />
        <NumberField
          v-model="store.settings.floods"
          label="Floods"
          :min="FLOOD_COUNTS.least"
          :max="FLOOD_COUNTS.most"
          whole
        />
        <TickList
          v-if="project.model.floods?.length"
          v-model="store.settings.shapes"
          label="Shapes, in place of the record’s"
          :items="ticks(project.model.floods)"
        />
        <p class="help">The water year and the censoring of low years are those of the Frequency tab.</p>
      </div>
    </details>
    <div>
      <button
        class="primary"
        :disabled="!frequency.request || !store.reservoir || store.job.isRunning"
        @click="store.route()"
      >
        Route the floods
      </button>
    </div>
    <JobProgress :job="store.job" label="Routing floods" />
  </div>
</template>
