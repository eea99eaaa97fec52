<script setup lang="ts">
import { MONTH_NAMES } from '../../../core/base/time.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useFrequency } from './frequency-store.ts';
import RecordFields from './RecordFields.vue';

const [project, store] = [useProject(), useFrequency()];
const DURATIONS = [1, 3, 5, 7, 15, 30, 60].map((id) => ({ id, name: `${id}-day` }));
</script>

<template>
  <div class="stack">
    <RecordFields />
    <SelectField v-model="store.settings.waterYearStart" label="The water year begins in">
      <option :value="undefined">{{ MONTH_NAMES[project.model.waterYearStart - 1] }}, as in the project</option>
      <option v-for="(name, index) in MONTH_NAMES" :key="name" :value="index + 1">{{ name }}</option>
    </SelectField>
    <details>
      <summary>More</summary>
      <div class="stack">
        <TickList v-model="store.settings.days" label="Volumes" :items="DURATIONS" />
        <NumberField v-model="store.settings.regionalSkew" label="Regional skew" absent="none" :min="-3" :max="3" />
        <NumberField v-model="store.settings.regionalMse" label="Its mean square error" absent="none" :min="0.001" />
        <NumberField
          v-model="store.settings.lowThreshold"
          label="Censor peaks under"
          quantity="flow"
          absent="none"
          :min="0"
        />
        <label class="inline">
          <input
            v-model="store.settings.grubbsBeck"
            type="checkbox"
            :disabled="store.settings.lowThreshold !== undefined"
          />
          Censor what the Grubbs–Beck test finds
        </label>
      </div>
    </details>
    <div>
      <button class="primary" :disabled="!store.request || store.job.isRunning" @click="store.fit()">
        Fit the floods
      </button>
    </div>
    <JobProgress :job="store.job" label="Fitting" />
  </div>
</template>
