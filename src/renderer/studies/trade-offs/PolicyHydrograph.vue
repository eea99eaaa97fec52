<script setup lang="ts">
/** One or two policies day by day, for the system or for one reservoir. */
import { computed, ref } from 'vue';
import { isoPosition } from '../../../core/base/time.ts';
import { capitalised, listInWords } from '../../../core/base/units.ts';
import { namesOf, ofKind, variableOf, VARIABLES, type Variable } from '../../../core/engine/model.ts';
import type { Settings } from '../../../core/engine/search.ts';
import { api } from '../../ui/api/client.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import NameSelect from '../../ui/controls/NameSelect.vue';
import ProblemList from '../../ui/controls/ProblemList.vue';
import { describeExports } from '../../ui/export/subject.ts';
import ExportSteps from '../../ui/runs/ExportSteps.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import type { Scored } from './axes.ts';
import { SETTLING_MILLISECONDS } from './settled.ts';

const props = defineProps<{ settings: Settings; policies: readonly Scored[]; height: number }>();
const [project, navigation] = [useProject(), useNavigation()];
const reservoirs = computed(() => ofKind(project.model.elements, 'reservoir').map(({ name }) => name));
const element = ref(reservoirs.value.length === 1 ? reservoirs.value[0] : undefined);
const period = ref(props.settings.period);

const { result, error, isBusy } = useLive(
  () => ({ ...props, element: element.value, period: period.value }),
  async ({ settings, policies, element, period }) => {
    const variables: Variable[] = [element === undefined ? 'storage' : 'level', 'outflow', 'power'];
    const signals = variables.map((variable) => variableOf(element, variable));
    const runs = policies.flatMap(({ name, operation, scenario }) => {
      const run =
        operation && api.call('search.trace', { settings: { ...settings, scenario }, operation, period, signals });
      return run ? [run.then((found) => ({ ...found, name }))] : [];
    });
    return { variables, runs: await Promise.all(runs) };
  },
  { pause: SETTLING_MILLISECONDS },
);
const panels = computed((): TimePanel[] => {
  const { variables = [], runs = [] } = result.value ?? {};
  return variables
    .map((variable, index) => ({
      name: capitalised(VARIABLES[variable].label),
      quantity: VARIABLES[variable].quantity,
      height: props.height,
      lines: runs.map(({ name, edges, traces }, side) => ({
        name,
        edges,
        values: traces[index],
        hue: side ? HUES.vermilion : HUES.blue,
      })),
    }))
    .filter(
      ({ quantity, lines }) => quantity !== 'power' || lines.some(({ values }) => values.some((value) => value !== 0)),
    );
});

/** A search sees only the objectives, so this is where an overtopped dam or an empty lake comes to light. */
const warnings = computed(() =>
  (result.value?.runs ?? []).flatMap(({ name, warnings }, _, { length }) =>
    warnings.map(({ where, message }) => ({ where: length > 1 ? `${name}, ${where}` : where, message, warning: true })),
  ),
);

const runs = computed(() =>
  props.policies.flatMap(({ name, operation, scenario }) =>
    operation ? { name, request: { scenario, operation, period: period.value, noise: props.settings.noise } } : [],
  ),
);

function ask(day: number): void {
  const [{ name, request: run }] = runs.value;
  navigation.question = { date: isoPosition(day, project.model.timeZone), reservoir: element.value, run, title: name };
}

describeExports(() => {
  const members = result.value?.runs[0]?.members ?? 1;
  return {
    of: { Element: element.value ?? 'Whole system', Policy: listInWords(namesOf(runs.value)) },
    period: period.value,
    facts: { Members: members > 1 ? `The first of ${members}` : undefined },
  };
});
</script>

<template>
  <div class="stack tight" role="group" aria-label="Hydrograph">
    <div class="row">
      <NameSelect v-model="element" label="Hydrograph of" :names="reservoirs" absent="Whole system" />
      <NameSelect
        v-model="period"
        label="Period of the hydrograph"
        :names="project.model.periods.map(({ name }) => name)"
      />
      <ExportSteps v-if="runs.length > 0" :runs="runs" />
    </div>
    <div class="stack tight" :aria-busy="isBusy">
      <ProblemList :problems="warnings" />
      <p v-if="error" class="notice bad">{{ error }}</p>
      <TimeChart v-else-if="panels.length > 0" :panels="panels" :marked="navigation.askedDay" pickable @pick="ask" />
    </div>
    <p v-if="(result?.runs[0]?.members ?? 1) > 1" class="help">The first of {{ result?.runs[0].members }} members.</p>
  </div>
</template>
