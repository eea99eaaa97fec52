<script setup lang="ts">
import { dispatchSettings, LONGEST_HORIZON } from '../../../core/engine/model.ts';
import { decidesForAll, METHODS, type Method } from '../../../core/studies/operation/index.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useProject } from '../../ui/stores/project.ts';
import EndValueField from './EndValueField.vue';
import { useToday } from './store.ts';

const METHOD_HELP: Record<Method, string> = {
  'water-values':
    'The release that does best over the forecast’s next weeks, with the water left counted at what it is worth to an operator who does not know the future.',
  'unique-decision':
    'The forecast has many possible inflows, its members. This is the one release that does best over them all.',
  'median-scenario': 'The best release for the member of median volume.',
  'median-decision': 'The median of each member’s best release.',
};

const [project, today] = [useProject(), useToday()];
</script>

<template>
  <PanelCard title="How to decide">
    <SelectField
      label="Method"
      :model-value="today.request.method"
      :choices="METHODS"
      @update:model-value="today.change({ method: $event })"
    />
    <p class="help">{{ METHOD_HELP[today.request.method] }}</p>
    <NumberField
      v-if="!decidesForAll(today.request.method)"
      label="Percentile"
      :model-value="today.request.percentile"
      :min="0"
      :max="100"
      @update:model-value="today.change({ percentile: $event })"
    />
    <details>
      <summary>More settings</summary>
      <div class="stack">
        <NumberField
          label="Steps to look ahead"
          whole
          :min="1"
          :max="LONGEST_HORIZON"
          :absent="String(dispatchSettings(project.model).horizon)"
          :model-value="today.request.horizon"
          @update:model-value="today.change({ horizon: $event })"
        />
        <EndValueField :model-value="today.request.endValue" @update:model-value="today.change({ endValue: $event })" />
        <label v-if="project.model.dispatch?.minimumGeneration !== undefined" class="inline">
          <input
            type="checkbox"
            :checked="today.request.minimumGeneration"
            @change="today.change({ minimumGeneration: !today.request.minimumGeneration })"
          />
          Keep the minimum generation
        </label>
      </div>
    </details>
  </PanelCard>
</template>
