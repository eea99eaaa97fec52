<script setup lang="ts">
/** The standard plot of each scenario, or all of them over one another, or their differences from the first. */
import { computed, ref, shallowRef, watch } from 'vue';
import { isoPosition, isUnderADay, stepLengths } from '../../../core/base/time.ts';
import { capitalised } from '../../../core/base/units.ts';
import { namesOf, VARIABLES, type Variable } from '../../../core/engine/model.ts';
import type { RunView } from '../../../core/engine/runs.ts';
import { overlaidViews } from '../../../core/studies/scenarios/index.ts';
import { api } from '../../ui/api/client.ts';
import type { DayRange, TimeLine, TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import ExportSteps from '../../ui/runs/ExportSteps.vue';
import { describeBands, levelBackdrop } from '../../ui/runs/panels.ts';
import { usePlotHeight } from '../../ui/runs/plot-height.ts';
import RunPlot from '../../ui/runs/RunPlot.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import type { Detailed } from './compared.ts';

const props = defineProps<{ scenarios: readonly Detailed[]; asDifferences: boolean }>();
const [project, navigation] = [useProject(), useNavigation()];
const height = usePlotHeight(360);
const LAYOUTS = [
  { id: 'together', label: 'Over one another' },
  { id: 'apart', label: 'Side by side' },
];
const layout = ref('together');
const explained = ref<string>();

const isApart = computed(() => props.scenarios.length === 1 || (layout.value === 'apart' && !props.asDifferences));
const isThinned = computed(() => props.scenarios.some(({ view }) => view.merged));
const zoom = shallowRef<DayRange>();
const compared = computed(() => ({
  scenarios: namesOf(props.scenarios),
  element: props.scenarios[0].view.element,
  asDifferences: props.asDifferences,
}));
const {
  result: thinned,
  error,
  isBusy,
} = useLive(
  () => (isThinned.value && !isApart.value ? { of: compared.value, zoom: zoom.value } : undefined),
  async ({ of, zoom }) => ({ of: JSON.stringify(of), views: await api.call('scenarios.overlay', { ...of, zoom }) }),
);
/** One for each scenario. Absent while those of long runs are on their way. */
const views = computed(() => {
  if (isThinned.value) return thinned.value?.of === JSON.stringify(compared.value) ? thinned.value.views : undefined;
  const whole = props.scenarios.map(({ view }) => view);
  return overlaidViews(whole, props.asDifferences, project.model.timeZone);
});
// The chart that is drawn next starts whole.
watch([isApart, () => views.value === undefined], () => (zoom.value = undefined));
const thinnings = computed(() =>
  views.value
    ?.toSorted((a, b) => stepLengths(a.step)[0] - stepLengths(b.step)[0])
    .flatMap(({ edges, merged, traces }) => (merged && traces.size > 0 ? { edges, merged } : [])),
);

function linesOf(drawn: readonly RunView[], variable: Variable): TimeLine[] {
  return drawn.flatMap(({ edges, traces }, index) => {
    const [{ name, hue }, trace] = [props.scenarios[index], traces.get(variable)];
    return trace?.values.some(Number.isFinite) ? { name, hue, edges, ...trace } : [];
  });
}

const panels = computed(() => {
  const drawn = views.value;
  if (!drawn) return [];
  // The first scenario may lack the reservoir.
  const first = drawn.find(({ traces }) => traces.has('level')) ?? drawn[0];
  // Dams of several heights have no one full level.
  const marks = first.marks.filter(({ name, level }) =>
    props.scenarios.every(({ view }) => view.marks.every((mark) => mark.name !== name || mark.level === level)),
  );
  const wanted: Variable[] = [first.traces.has('level') ? 'level' : 'storage', 'outflow', 'delivered', 'power'];
  return wanted.flatMap((variable): TimePanel[] => {
    const { label, quantity } = VARIABLES[variable];
    const lines = linesOf(drawn, variable);
    if (!lines.some(({ values }) => props.asDifferences || Array.from(values).some(Boolean))) return [];
    const values = first.observed.get(variable);
    const recorded: TimeLine[] = values
      ? [{ name: 'Recorded', edges: first.edges, values, hue: 'text', style: 'dotted' }]
      : [];
    const behind = props.asDifferences
      ? []
      : [...recorded, ...(variable === 'level' ? levelBackdrop({ ...first, marks }) : [])];
    const name = props.asDifferences ? `Difference in ${label}` : capitalised(label);
    return [
      {
        name,
        quantity,
        lines: [...lines, ...behind],
        height: height.value,
        isThinned: drawn.some(({ merged }) => merged),
      },
    ];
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
  <div v-if="isApart" class="columns">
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
    <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
    <p v-else-if="!views" class="muted" role="status">Drawing…</p>
    <TimeChart
      v-else-if="panels.length > 0"
      :panels="panels"
      :thinnings="thinnings"
      :aria-busy="isThinned && isBusy"
      :marked="navigation.askedDay"
      pickable
      @pick="ask"
      @zoom="zoom = $event"
    >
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
