<script setup lang="ts">
/** The standard plot of a run. A click on a day asks why. */
import { computed } from 'vue';
import { isoDate } from '../../../core/base/time.ts';
import type { RunRequest, RunView } from '../../../core/engine/runs.ts';
import TimeChart from '../charts/TimeChart.vue';
import { describeExports } from '../export/subject.ts';
import { useNavigation } from '../stores/navigation.ts';
import ExportSteps from './ExportSteps.vue';
import { describeBands, governingStrip, standardPanels } from './panels.ts';

const props = defineProps<{
  view: RunView;
  /** The request that gave the view. */
  run: RunRequest;
  height?: number;
  /** What to call the rules, where the request brings its own. */
  policy?: string;
}>();
const navigation = useNavigation();
const panels = computed(() => standardPanels(props.view, props.height));
const strip = computed(() => governingStrip(props.view));

const scenario = computed(() => (typeof props.run.scenario === 'string' ? props.run.scenario : undefined));
const name = computed(() => props.policy ?? scenario.value ?? 'Current rules');
describeExports(() => ({
  of: {
    Element: props.view.element ?? 'Whole system',
    Scenario: scenario.value,
    Policy: scenario.value === name.value ? undefined : name.value,
  },
  period: props.view.period,
  facts: { Members: describeBands(props.view.memberCount) },
  warnings: props.view.warnings,
}));

function ask(day: number): void {
  const reservoir = props.view.governing && props.view.element;
  navigation.question = { date: isoDate(day), reservoir, run: { ...props.run, period: props.view.period } };
}
</script>

<template>
  <div class="stack tight">
    <TimeChart :panels="panels" :strip="strip" :marked="navigation.askedDay" pickable @pick="ask">
      <template #tools>
        <slot name="tools" />
        <ExportSteps :runs="[{ name, request: { ...run, period: view.period } }]" />
      </template>
    </TimeChart>
    <p v-if="view.memberCount > 1" class="help">{{ describeBands(view.memberCount) }}</p>
  </div>
</template>
