<script setup lang="ts">
import { computed, ref } from 'vue';
import { isoDate } from '../../../core/base/time.ts';
import {
  meansByMonth,
  PLOTTED,
  policyRuns,
  timelineOfCeiling,
  type Assessment,
  type Ceiling,
} from '../../../core/studies/forecast-value/index.ts';
import { api } from '../../ui/api/client.ts';
import BaseChart from '../../ui/charts/BaseChart.vue';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { colourOfPolicy, monthsOption, POLICY_HUES } from './chart-options.ts';

const props = defineProps<{ cases: readonly { name: string; ceiling: Ceiling; assessment?: Assessment }[] }>();
const [project, theme, navigation] = [useProject(), useTheme(), useNavigation()];
const index = ref(0);
const shown = computed(() => props.cases[index.value] ?? props.cases[0]);
const timeline = computed(() => timelineOfCeiling(shown.value.ceiling));
const runs = computed(() => policyRuns(shown.value.ceiling, shown.value.assessment));

const byMonth = computed(() =>
  PLOTTED.map(({ variable, label, quantity }) => {
    const lines = runs.value.map(({ policy, name, run }) => ({
      name,
      colour: colourOfPolicy(policy, theme.palette),
      values: meansByMonth(timeline.value, run[variable]).map((value) => project.shown(value, quantity)),
    }));
    return {
      name: `Mean ${label.toLowerCase()} by month`,
      option: monthsOption(lines, project.withUnit(label, quantity)),
    };
  }),
);
const panels = computed((): TimePanel[] =>
  PLOTTED.map(({ variable, label, quantity }) => ({
    name: label,
    quantity,
    lines: runs.value.map(({ policy, name, run }) => ({
      name,
      edges: timeline.value.edges,
      values: run[variable],
      hue: POLICY_HUES[policy],
    })),
  })),
);

function askWhy(day: number): void {
  const { name, ceiling } = shown.value;
  const inflows = shown.value === props.cases[0] ? undefined : name;
  navigation.question = {
    date: isoDate(day),
    title: inflows === undefined ? 'The baseline' : `The baseline under ${inflows}`,
    ask: (date) => api.call('value.explain', { reservoir: ceiling.reservoir, date, inflows }),
  };
}

describeExports(() => ({ of: { Inflows: shown.value.name } }));
</script>

<template>
  <PanelCard
    title="How the policies operate"
    help="Of several seeds, the middle one is drawn. A click explains the baseline’s release."
  >
    <template v-if="cases.length > 1" #tools>
      <select v-model="index" aria-label="Inflows to draw">
        <option v-for="({ name }, place) in cases" :key="place" :value="place">{{ name }}</option>
      </select>
    </template>
    <div class="columns" style="--column: 240px">
      <BaseChart v-for="{ name, option } in byMonth" :key="name" :name="name" :option="option" :height="230" />
    </div>
    <TimeChart :panels="panels" pickable :marked="navigation.askedDay" @pick="askWhy" />
  </PanelCard>
</template>
