<script setup lang="ts">
import { computed, watch } from 'vue';
import { extent } from '../../../core/base/arrays.ts';
import { isoPosition, positionsAt, type Position } from '../../../core/base/time.ts';
import { capitalised } from '../../../core/base/units.ts';
import type { RunView } from '../../../core/engine/runs.ts';
import {
  describeLine,
  downstreamTable,
  groupLines,
  limitsTable,
  peaksTable,
  stepsTable,
  type FloodLine,
} from '../../../core/studies/floods/index.ts';
import { api } from '../../ui/api/client.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import ExportTable from '../../ui/controls/ExportTable.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import DocumentButton from '../../ui/runs/DocumentButton.vue';
import { governingStrip, standardPanels } from '../../ui/runs/panels.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSelection } from '../../ui/stores/selection.ts';
import AddFlood from './AddFlood.vue';
import { useRouting } from './routing-store.ts';

const [project, navigation, routing] = [useProject(), useNavigation(), useRouting()];
const HEIGHT = 150;
const zone = computed(() => project.model.timeZone);
/** Milliseconds of rest before the step is checked again. Until then, a drag is followed at the last one. */
const REST = 250;
/** A step holds for one flood, and not for the next that is chosen. */
const subject = computed(() => routing.request && { request: routing.request, ownStep: routing.flood?.step });
const step = useLive(
  () => subject.value,
  async (asked) => ({ key: JSON.stringify(asked), settled: await api.call('floods.step', asked.request) }),
  { pause: REST },
);
const drawing = useLive(
  () => {
    const { key, settled } = step.result.value ?? {};
    const holds = key === JSON.stringify(subject.value);
    return routing.request && settled && holds
      ? { ...routing.request, reservoir: routing.reservoir, settled }
      : undefined;
  },
  (input) => api.call('floods.view', input),
);
const routed = drawing.result;
const error = computed(() => step.error.value ?? drawing.error.value);
const isBusy = computed(() => step.isBusy.value || drawing.isBusy.value);
watch(routed, (now) => (routing.shown = now), { immediate: true });

/** Those of an element's lines that pass a test. */
function linePanels(element: string | undefined, isDrawn: (line: FloodLine) => boolean): TimePanel[] {
  if (!routed.value || element === undefined) return [];
  const edges = positionsAt(routed.value.instants, zone.value);
  return groupLines(routed.value.lines.filter(isDrawn), element).map(({ title, quantity, lines }) => ({
    name: title,
    quantity,
    height: 0.8 * HEIGHT,
    lines: lines.map((line) => ({
      name: capitalised(describeLine(line)),
      edges,
      values: line.values,
      ...(line.isWithoutDams && { hue: HUES.vermilion, style: 'dashed' as const }),
    })),
  }));
}

/** Levels far under the lake, such as the dead level, would flatten its rise. */
function withoutDepths(view: RunView): RunView {
  const [lowest, highest] = extent(view.traces.get('level')?.values ?? []);
  const floor = lowest - (Math.max(highest, ...view.marks.map(({ level }) => level)) - lowest) / 2;
  return {
    ...view,
    zones: view.zones.filter(({ top }) => extent(top)[1] >= floor),
    marks: view.marks.filter(({ level }) => level >= floor),
  };
}

const lakePanels = computed(() => {
  const view = routed.value?.view;
  const standard = view
    ? standardPanels(withoutDepths(view), HEIGHT).filter(({ quantity }) => quantity !== 'power')
    : [];
  return [...standard, ...linePanels(view?.element, ({ label }) => label === 'opening')];
});
const thinnings = computed(() => {
  const { edges, merged } = routed.value?.view ?? {};
  return edges && merged && [{ edges, merged }];
});

const points = computed(() => routed.value?.result.points.map(({ element }) => element) ?? []);
const chosenPoint = useSelection('element');
const point = computed(() => points.value.find((name) => name === chosenPoint.value) ?? points.value.at(-1));
const pointPanels = computed(() => linePanels(point.value, () => true));

function ask(start: Position): void {
  const [request, reservoir] = [routing.request, routed.value?.view.element];
  if (!request) return;
  navigation.question = {
    date: isoPosition(start, zone.value),
    title: `Flood “${request.flood}”`,
    ask: (date) => api.call('floods.explain', { ...request, date, reservoir, step: routed.value?.result.step }),
  };
}
watch([() => routing.flood?.name, () => routing.scenario], () => (navigation.question = undefined));

async function writeReport(): Promise<{ name: string; html: string }> {
  const { flood = '', scenario } = routing.request ?? {};
  const { html = '' } = await api.call('floods.route', { flood, scenario, limits: true, report: true });
  return { name: `${project.model.name} ${flood}`, html };
}

describeExports(() => ({
  of: { Flood: routing.flood?.name, Scenario: routing.scenario },
  facts: { 'What was routed': routed.value?.result.notes.join(' ') },
}));
</script>

<template>
  <AddFlood v-if="!routing.flood || routing.isAdding" />
  <p v-else-if="error" class="notice bad" role="alert">{{ error }}</p>
  <p v-else-if="!routed" class="muted" role="status">Routing…</p>
  <div v-else class="stack" :aria-busy="isBusy">
    <PanelCard>
      <DataTable v-bind="peaksTable(routed.result, zone)">
        <template #tools><DocumentButton label="Report" :write="writeReport" /></template>
      </DataTable>
      <TimeChart
        :panels="lakePanels"
        :strip="governingStrip(routed.view)"
        :thinnings="thinnings"
        :marked="navigation.askedDay"
        pickable
        @pick="ask"
      >
        <template #tools><ExportTable label="Export steps" :table="() => stepsTable(routed!, zone)" /></template>
      </TimeChart>
    </PanelCard>
    <WarningList :warnings="routed.result.warnings" />
    <PanelCard
      title="How much can it take?"
      help="The largest multiple of this flood that each dam passes, and the highest level from which it passes the flood as it is."
    >
      <template #tools>
        <button class="primary" :disabled="routing.limitsJob.isRunning" @click="routing.findLimits">
          Find the limits
        </button>
      </template>
      <JobProgress :job="routing.limitsJob" label="Finding the limits" />
      <template v-if="routing.saved">
        <DataTable v-bind="limitsTable(routing.saved.result)" hide-name />
        <MadeFrom :provenance="routing.saved.provenance">Find the limits again.</MadeFrom>
      </template>
    </PanelCard>
    <PanelCard v-if="points.length > 0">
      <DataTable v-bind="downstreamTable(routed.result, zone)" :max-height="320" />
      <TimeChart :panels="pointPanels">
        <template #tools>
          <NameSelect
            v-if="points.length > 1"
            :model-value="point"
            label="Point in view"
            :names="points"
            @update:model-value="chosenPoint = $event"
          />
        </template>
      </TimeChart>
    </PanelCard>
    <PanelCard title="What was routed">
      <p v-for="note in routed.result.notes" :key="note" class="help" translate="no">{{ note }}</p>
    </PanelCard>
  </div>
</template>
