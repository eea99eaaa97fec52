<script setup lang="ts">
/** The standard plot of a run. A click on a step asks why. Of a thinned run, it fetches the steps that a zoom shows. */
import { computed, shallowRef } from 'vue';
import { describeInstant, isoPosition, type Position } from '../../../core/base/time.ts';
import { partsTables, type RunRequest, type RunView } from '../../../core/engine/runs.ts';
import type { DayRange } from '../charts/time-lines.ts';
import TimeChart from '../charts/TimeChart.vue';
import DataTable from '../controls/DataTable.vue';
import { describeExports } from '../export/subject.ts';
import { useNavigation } from '../stores/navigation.ts';
import { useProject } from '../stores/project.ts';
import ExportSteps from './ExportSteps.vue';
import { useLiveRun } from './live-run.ts';
import { describeBands, governingStrip, partPanels, standardPanels } from './panels.ts';

const props = defineProps<{
  view: RunView;
  /** The request that gave the view. */
  run: RunRequest;
  height?: number;
  /** What to call the rules, where the request brings its own. */
  policy?: string;
}>();
const [project, navigation] = [useProject(), useNavigation()];
const zoom = shallowRef<DayRange>();
const closeUp = useLiveRun(() => {
  const { merged, element, period } = props.view;
  return merged && zoom.value && { ...props.run, period, element, zoom: zoom.value };
});
const drawn = computed(() => {
  const { value: near } = closeUp.view;
  return zoom.value && near && near.element === props.view.element && near.period === props.view.period
    ? near
    : props.view;
});
const showsParts = shallowRef(false);
const panels = computed(() => [
  ...standardPanels(drawn.value, props.height),
  ...(showsParts.value ? partPanels(drawn.value, props.height) : []),
]);
const strip = computed(() => governingStrip(drawn.value));
const thinnings = computed(() => drawn.value.merged && [{ edges: drawn.value.edges, merged: drawn.value.merged }]);

const scenario = computed(() => (typeof props.run.scenario === 'string' ? props.run.scenario : undefined));
const name = computed(() => props.policy ?? scenario.value ?? 'Current rules');
const startTime = computed(() => props.run.from && describeInstant(props.run.from.time, project.model.timeZone));
describeExports(() => ({
  of: {
    Element: props.view.element ?? 'Whole system',
    Scenario: scenario.value,
    Policy: scenario.value === name.value ? undefined : name.value,
  },
  period: props.view.period,
  facts: {
    Members: describeBands(props.view.memberCount),
    'Carries on from': startTime.value && `The state of ${startTime.value}`,
  },
  warnings: props.view.warnings,
}));

function ask(start: Position): void {
  const reservoir = props.view.governing && props.view.element;
  navigation.question = {
    date: isoPosition(start, project.model.timeZone),
    reservoir,
    run: { ...props.run, period: props.view.period },
  };
}
</script>

<template>
  <div class="stack tight">
    <TimeChart
      :panels="panels"
      :strip="strip"
      :thinnings="thinnings"
      :aria-busy="closeUp.isBusy.value"
      :marked="navigation.askedDay"
      pickable
      @pick="ask"
      @zoom="zoom = $event"
    >
      <template #tools>
        <slot name="tools" />
        <label v-if="view.parts" class="inline"><input v-model="showsParts" type="checkbox" />Units and gates</label>
        <ExportSteps :runs="[{ name, request: { ...run, period: view.period } }]" :is-ensemble="view.memberCount > 1" />
      </template>
    </TimeChart>
    <template v-if="showsParts && view.parts">
      <DataTable v-for="table in partsTables(view.parts)" :key="table.name" v-bind="table" :max-height="320" />
    </template>
    <p v-if="view.memberCount > 1" class="help">{{ describeBands(view.memberCount) }}</p>
  </div>
</template>
