<script setup lang="ts">
import { namesOf } from '../../../core/engine/model.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import ReplayChoice from '../../ui/runs/ReplayChoice.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useComparison } from './comparison-store.ts';

const [project, store] = [useProject(), useComparison()];
</script>

<template>
  <div class="stack">
    <NameField
      :model-value="store.request.period"
      label="Period"
      :names="namesOf(project.model.periods)"
      @update:model-value="store.settings.period = $event"
    />
    <NameField
      v-if="project.model.scenarios.length > 0"
      :model-value="store.request.scenario"
      label="Scenario"
      :names="namesOf(project.model.scenarios)"
      absent="The current rules"
      @update:model-value="store.settings.scenario = $event"
    />
    <details :open="store.request.replay.length > 0">
      <summary>More</summary>
      <div class="stack">
        <ReplayChoice :model-value="store.request.replay" @update:model-value="store.settings.replay = $event ?? []" />
        <NumberField
          :model-value="store.settings.tolerance"
          label="Tolerance, of the mean recorded flow"
          quantity="fraction"
          :min="0.001"
          :max="10"
          @update:model-value="store.settings.tolerance = $event ?? store.settings.tolerance"
        />
      </div>
    </details>
    <div>
      <button
        class="primary"
        :disabled="project.model.observations.length === 0 || store.job.isRunning"
        @click="store.compare()"
      >
        Compare with the record
      </button>
    </div>
    <JobProgress :job="store.job" label="Comparing" />
  </div>
</template>
