<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { describeStep, describeTime } from '../../../core/base/time.ts';
import { freeName, namesOf, stableId, type Scenario } from '../../../core/engine/model.ts';
import type { Output } from '../../ui/api/client.ts';
import MenuButton from '../../ui/controls/MenuButton.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ProblemList from '../../ui/controls/ProblemList.vue';
import StepSelect from '../../ui/controls/StepSelect.vue';
import TextInput from '../../ui/controls/TextInput.vue';
import { useFocusAt, write } from '../../ui/fields/editing.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import ReplayChoice from '../../ui/runs/ReplayChoice.vue';
import ShorterStep from '../../ui/runs/ShorterStep.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useScenarios } from './scenario-store.ts';
import ScenarioChanges from './ScenarioChanges.vue';

const props = defineProps<{
  scenario: Scenario;
  index: number;
  colour: string;
  result?: Output<'scenarios.results'>[number];
}>();
const [project, store] = [useProject(), useScenarios()];
useFocusAt(() => ['scenarios', props.index], useTemplateRef<HTMLElement>('root'));
const set = (key: keyof Scenario, value: unknown): void => write(['scenarios', props.index, key], 'Scenario', value);
const isOpen = ref(false);

const parts = computed(() => {
  const { policies, inflowSets, periods } = project.model;
  return [
    { key: 'policy', label: 'Policy', names: namesOf(policies), absent: 'The current rules' },
    { key: 'inflows', label: 'Inflows', names: namesOf(inflowSets), absent: 'As imported' },
    { key: 'period', label: 'Period', names: namesOf(periods), absent: 'The first period' },
  ] as const;
});
const recipe = computed(() => {
  const {
    policy = 'Current rules',
    inflows,
    period = project.model.periods[0]?.name,
    step,
    changes,
    without,
    replay = [],
  } = props.scenario;
  return [
    policy,
    inflows,
    period,
    step && `every ${describeStep(step)}`,
    changes.length + without.length > 0 && 'changed system',
    replay.length > 0 && `replaying ${replay.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
});

const status = computed(() => {
  const { provenance, computed: time } = props.result ?? {};
  if (!provenance || !time) return { text: 'Not run', tone: '' };
  if (provenance.outOfDate) return { text: 'Out of date', tone: 'warning' };
  return { text: 'Up to date', tone: 'good', title: `Run ${describeTime(time)}` };
});

const menu = computed(() => {
  const all = project.model.scenarios;
  const setAll = (scenarios: readonly Scenario[]): void => write(['scenarios'], 'Scenarios', scenarios);
  const copy = { ...props.scenario, name: freeName(props.scenario.name.slice(0, 110), namesOf(all)) };
  return [
    { label: 'Run it', disabled: store.job.isRunning, run: () => store.run([props.scenario.name]) },
    {
      label: 'Compare the others with it',
      disabled: props.index === 0,
      run: () => setAll([props.scenario, ...all.toSpliced(props.index, 1)]),
    },
    { label: 'Duplicate', run: () => setAll(all.toSpliced(props.index + 1, 0, copy)) },
    { label: 'Delete', run: () => setAll(all.toSpliced(props.index, 1)) },
  ];
});
const toggle = (id: string): unknown => store.leftOut.delete(id) || store.leftOut.add(id);
</script>

<template>
  <PanelCard role="article" :aria-label="scenario.name" class="card" :style="{ borderLeftColor: colour }">
    <div ref="root" class="card-heading">
      <input
        type="checkbox"
        aria-label="Compare it"
        :checked="!store.leftOut.has(stableId(scenario))"
        @change="toggle(stableId(scenario))"
      />
      <TextInput
        class="title"
        :value="scenario.name"
        label="Name of the scenario"
        :commit="(name) => set('name', name)"
      />
      <span class="badge" :class="status.tone" :title="status.title">{{ status.text }}</span>
      <MenuButton class="quiet" label="More" aria-label="More for this scenario" :items="menu">⋯</MenuButton>
    </div>
    <p v-if="result?.provenance?.outOfDate" class="warning detail">{{ result.provenance.outOfDate }}</p>
    <details :open="isOpen" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
      <summary>{{ recipe }}</summary>
      <div v-if="isOpen" class="stack parts">
        <label v-for="{ key, ...select } in parts" :key="key" class="part">
          {{ select.label }}
          <NameSelect :model-value="scenario[key]" v-bind="select" @update:model-value="set(key, $event)" />
        </label>
        <label class="part">
          Step
          <StepSelect
            :model-value="scenario.step"
            label="Step"
            absent="The period’s"
            @update:model-value="set('step', $event)"
          />
        </label>
        <ReplayChoice :model-value="scenario.replay" @update:model-value="set('replay', $event)" />
        <ScenarioChanges :scenario="scenario" :index="index" />
        <MadeFrom :provenance="result?.provenance && { ...result.provenance, outOfDate: undefined }" />
      </div>
    </details>
    <ShorterStep
      v-if="result?.report && !result.provenance?.outOfDate"
      :warnings="result.report.warnings"
      :name="scenario.name"
      :path="['scenarios', index]"
      @taken="store.run([scenario.name])"
    />
    <ProblemList :problems="store.failures.get(scenario.name) ?? []" />
  </PanelCard>
</template>

<style scoped>
.card.card {
  gap: 2px;
  padding: 5px 8px 8px;
  border-left-width: 4px;
}
summary,
.detail {
  font-size: 12px;
  font-weight: 400;
}
.parts {
  gap: 6px;
  margin-top: 8px;
}
.part {
  display: grid;
  grid-template-columns: 56px minmax(0, 1fr);
  align-items: center;
}
</style>
