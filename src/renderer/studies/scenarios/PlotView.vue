<script setup lang="ts">
/** The standard plot of each scenario, or all of them over one another, or their differences from the first. */
import { computed, ref } from 'vue';
import { isoPosition, isUnderADay } from '../../../core/base/time.ts';
import { capitalised } from '../../../core/base/units.ts';
import { VARIABLES, type Variable } from '../../../core/engine/model.ts';
import type { TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import ExportSteps from '../../ui/runs/ExportSteps.vue';
import { describeBands, levelBackdrop } from '../../ui/runs/panels.ts';
import { usePlotHeight } from '../../ui/runs/plot-height.ts';
import RunPlot from '../../ui/runs/RunPlot.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import type { Detailed } from './compared.ts';
import { differenceLine } from './differences.ts';

const props = defineProps<{ scenarios: readonly Detailed[]; asDifferences: boolean }>();
const [project, navigation] = [useProject(), useNavigation()];
const height = usePlotHeight(360);
const LAYOUTS = [
  { id: 'together', label: 'Over one another' },
  { id: 'apart', label: 'Side by side' },
];
const layout = ref('together');
const explained = ref<string>();

function lineOf({ name, hue, view }: Detailed, variable: Variable): TimeLine[] {
  const trace = view.traces.get(variable);
  const base = props.scenarios[0].view;
  if (!trace || !props.asDifferences) return trace ? [{ name, hue, edges: view.edges, ...trace }] : [];
  if (view === base) return [];
  const difference = differenceLine(view, base, variable, project.model.timeZone);
  return difference.values.some(Number.isFinite) ? [{ name, hue, ...difference }] : [];
}

const panels = computed(() => {
  // The first scenario may lack the reservoir.
  const { view: first } = props.scenarios.find(({ view }) => view.traces.has('level')) ?? props.scenarios[0];
  // Dams of several heights have no one full level.
  const marks = first.marks.filter(({ name, level }) =>
    props.scenarios.every(({ view }) => view.marks.every((mark) => mark.name !== name || mark.level === level)),
  );
  const wanted: Variable[] = [first.traces.has('level') ? 'level' : 'storage', 'outflow', 'delivered', 'power'];
  return wanted.flatMap((variable): TimePanel[] => {
    const { label, quantity } = VARIABLES[variable];
    const lines = props.scenarios.flatMap((scenario) => lineOf(scenario, variable));
    if (!lines.some(({ values }) => props.asDifferences || Array.from(values).some(Boolean))) return [];
    const values = first.observed.get(variable);
    const recorded: TimeLine[] = values
      ? [{ name: 'Recorded', edges: first.edges, values, hue: 'text', style: 'dotted' }]
      : [];
    const behind = props.asDifferences
      ? []
      : [...recorded, ...(variable === 'level' ? levelBackdrop({ ...first, marks }) : [])];
    const name = props.asDifferences ? `Difference in ${label}` : capitalised(label);
    return [{ name, quantity, lines: [...lines, ...behind], height: height.value }];
  });
});

function ask(day: number): void {
  const holding = props.scenarios.filter(({ view: { edges } }) => edges[0] <= day && day < edges[edges.length - 1]);
  const { name, view } = holding.find((each) => each.name === explained.value) ?? holding.at(0) ?? props.scenarios[0];
  explained.value = name;
  const date = isoPosition(isUnderADay(view.step) ? day : Math.floor(day), project.model.timeZone);
  navigation.question = { date, reservoir: view.governing && view.element, run: { scenario: name } };
}
function explain(name?: string): void {
  explained.value = name;
  if (navigation.askedDay !== undefined) ask(navigation.askedDay);
}

describeExports(() => ({
  facts: { Members: describeBands(Math.max(...props.scenarios.map(({ view }) => view.memberCount))) },
}));
</script>

<template>
  <TabBar v-if="scenarios.length > 1 && !asDifferences" v-model="layout" label="Layout" :tabs="LAYOUTS" />
  <div v-if="scenarios.length === 1 || (layout === 'apart' && !asDifferences)" class="columns">
    <PanelCard
      v-for="{ name, view } in scenarios"
      :key="name"
      :title="name"
      :subject="{ of: { Scenarios: undefined } }"
    >
      <RunPlot :view="view" :run="{ scenario: name }" :height="height" />
    </PanelCard>
  </div>
  <PanelCard v-else>
    <TimeChart v-if="panels.length > 0" :panels="panels" :marked="navigation.askedDay" pickable @pick="ask">
      <template #tools>
        <label class="inline help">
          Explain
          <NameSelect
            :model-value="explained ?? scenarios[0].name"
            label="Scenario to explain"
            :names="scenarios.map(({ name }) => name)"
            @update:model-value="explain"
          />
        </label>
        <ExportSteps :runs="scenarios.map(({ name }) => ({ name, request: { scenario: name } }))" />
      </template>
    </TimeChart>
    <p v-else class="muted">
      These scenarios have no step in common with {{ scenarios[0].name }}, so there are no differences to draw.
    </p>
  </PanelCard>
</template>
