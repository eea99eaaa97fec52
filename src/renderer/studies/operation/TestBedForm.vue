<script setup lang="ts">
import { computed } from 'vue';
import { plural } from '../../../core/base/units.ts';
import { listTestCases, METHOD_NAMES, METHODS } from '../../../core/studies/operation/index.ts';
import DateField from '../../ui/controls/DateField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TickList from '../../ui/controls/TickList.vue';
import { useProject } from '../../ui/stores/project.ts';
import EndValueField from './EndValueField.vue';
import EnsembleFields from './EnsembleFields.vue';
import { useTestBed } from './test-store.ts';

const project = useProject();
const bed = useTestBed();
const hasMinimum = computed(() => project.model.dispatch?.minimumGeneration !== undefined);
const count = computed(
  () => listTestCases({ ...bed.plan, ...(!hasMinimum.value && { minimumGeneration: [true] }) }).length,
);

/** Those of a test that was started from the command line are offered too. */
const offered = (usual: number[], chosen: readonly number[]): number[] =>
  [...new Set([...usual, ...chosen])].sort((a, b) => a - b);
const percentiles = computed(() => offered([10, 20, 30, 40, 50, 60, 70, 80, 90], bed.plan.percentiles));
const biases = computed(() => offered([0.93, 0.95, 0.98, 1, 1.02, 1.05, 1.07], bed.plan.biases));
const describeBias = (factor: number): string =>
  `${factor > 1 ? '+' : factor < 1 ? '−' : ''}${Number((100 * Math.abs(factor - 1)).toFixed(2))}`;
</script>

<template>
  <PanelCard title="What to test">
    <button class="primary" :disabled="bed.job.isRunning" @click="bed.run(bed.plan)">
      Run {{ plural(count, 'case') }}
    </button>
    <div class="row">
      <DateField
        label="From"
        :model-value="bed.plan.from"
        @update:model-value="(from) => from && bed.change({ from })"
      />
      <DateField label="To" :model-value="bed.plan.to" @update:model-value="(to) => to && bed.change({ to })" />
    </div>
    <TickList
      required
      label="Methods"
      :items="METHOD_NAMES.map((id) => ({ id, name: METHODS[id] }))"
      :model-value="bed.plan.methods"
      @update:model-value="bed.change({ methods: $event })"
    />
    <TickList
      required
      label="Percentiles of the two median methods"
      :items="percentiles.map((id) => ({ id, name: String(id) }))"
      :model-value="bed.plan.percentiles"
      @update:model-value="bed.change({ percentiles: $event })"
    />
    <TickList
      required
      label="Biases of the forecast (%)"
      :items="biases.map((id) => ({ id, name: describeBias(id) }))"
      :model-value="bed.plan.biases"
      @update:model-value="bed.change({ biases: $event })"
    />
    <TickList
      v-if="hasMinimum"
      required
      label="Minimum generation"
      :items="[true, false].map((id) => ({ id, name: id ? 'On' : 'Off' }))"
      :model-value="bed.plan.minimumGeneration"
      @update:model-value="bed.change({ minimumGeneration: $event })"
    />
    <details>
      <summary>More settings</summary>
      <div class="stack">
        <EnsembleFields :options="bed.plan" @change="bed.change" />
        <EndValueField :model-value="bed.plan.endValue" @update:model-value="bed.change({ endValue: $event })" />
      </div>
    </details>
  </PanelCard>
</template>
