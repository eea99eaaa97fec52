<script setup lang="ts">
/** Searches radial-basis functions on the same problem, to show what readable rules cost. */
import { computed, ref } from 'vue';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { describeSignal, ofKind, variableOf, type Signal } from '../../../core/engine/model.ts';
import {
  blackBoxSchema,
  defaultInputs,
  SEARCH_LIMITS,
  countPolicies,
  type Front,
  type Standing,
} from '../../../core/engine/search.ts';
import { blackBoxTable } from '../../../core/studies/trade-offs/index.ts';
import { api } from '../../ui/api/client.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import NumberInput from '../../ui/controls/NumberInput.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import FrontView from './FrontView.vue';
import { useSearches } from './searches.ts';

const props = defineProps<{ front: Front }>();
const [project, searches] = [useProject(), useSearches()];
const keyOf = (signal: Signal): string => JSON.stringify(signal);
const usual = defaultInputs({ ...project.model, ...props.front.operation }, project.series);
const offered = computed(() => {
  const reservoirs = ofKind(project.model.elements, 'reservoir');
  const variables = (['filling', 'inflow'] as const).flatMap((variable) =>
    reservoirs.map(({ name }) => variableOf(name, variable)),
  );
  const series = [...project.model.derivedSeries, ...project.series].map(({ name }): Signal => ({
    kind: 'series',
    name,
  }));
  return new Map([...usual, ...variables, ...series].map((signal) => [keyOf(signal), signal]));
});
const inputs = ref(usual.map(keyOf));
const form = ref({ ...blackBoxSchema.parse({}), evaluations: props.front.settings.evaluations });

function start(): Promise<void> {
  const { evaluations, season, functions } = form.value;
  const chosen = [...offered.value].flatMap(([key, signal]) => (inputs.value.includes(key) ? signal : []));
  return searches.searchBlackBox(props.front, { inputs: chosen, season, functions }, evaluations);
}

const isRival = (search: Pick<Front, 'id' | 'settings' | 'basis'>): boolean =>
  search.settings.blackBox !== undefined && searches.differencesFrom(search).length === 0;
const box = computed(() =>
  searches.other && isRival(searches.other) && countPolicies(searches.other) > 0 ? searches.other : undefined,
);
const earlier = searches.comparable.findLast(isRival);
if (earlier && !box.value && !searches.isRunning) void searches.alsoDraw(earlier.id);
const differences = computed(() => (searches.other?.settings.blackBox ? searches.differencesFrom(searches.other) : []));

const {
  result: standings,
  error,
  isBusy,
} = useLive(
  () =>
    box.value && !searches.job.isRunning && !project.summary?.readOnly
      ? { ids: [props.front.id, box.value.id] as [string, string] }
      : undefined,
  (input) => api.call('search.compare', input),
);

function coverageOf([readable, black]: readonly Standing[]): string {
  const ratio = readable.hypervolume / black.hypervolume;
  return ratio >= 1 ? 'at least as much' : `${formatNumber(100 * (1 - ratio), 2)} % less`;
}
const verdict = computed(() => {
  if (!standings.value) return '';
  const [{ searched, test }, { period, testPeriod }] = [standings.value, props.front.settings];
  return [
    `Against the black box, readable rules cover ${coverageOf(searched)} of the space of good outcomes on “${period}”${test ? `, and ${coverageOf(test)} on “${testPeriod}”` : ''}.`,
    searched[0].hypervolume >= searched[1].hypervolume &&
      'A black box has more numbers to tune: give it more evaluations before you conclude.',
  ]
    .filter(Boolean)
    .join(' ');
});
</script>

<template>
  <PanelCard
    title="What do readable rules cost?"
    help="A radial-basis policy takes the place of the tunable rules, and is searched on the same problem. Rules with no tunable number stay in force."
  >
    <p v-if="front.settings.blackBox" class="notice">
      This search is itself a black box. Choose a search of the readable rules above.
    </p>
    <template v-else>
      <details>
        <summary>It sees {{ plural(inputs.length, 'input') }}{{ form.season ? ' and the time of year' : '' }}</summary>
        <div class="row inputs">
          <label class="inline"><input v-model="form.season" type="checkbox" /> the time of year</label>
          <label v-for="[key, signal] in offered" :key="key" class="inline"
            ><input v-model="inputs" type="checkbox" :value="key" /> {{ describeSignal(signal) }}</label
          >
        </div>
      </details>
      <div class="row">
        <label class="inline"
          >Functions
          <NumberInput v-model="form.functions" label="Functions" :min="1" :max="SEARCH_LIMITS.functions" whole
        /></label>
        <label class="inline"
          >Evaluations
          <NumberInput
            v-model="form.evaluations"
            label="Evaluations of the black box"
            :min="1"
            :max="SEARCH_LIMITS.evaluations"
            whole
        /></label>
        <button class="primary" :disabled="searches.isRunning || searches.isOutdated" @click="start">
          Search a black box
        </button>
      </div>
    </template>
    <p v-if="differences.length > 0" class="notice warning">
      The black box that was drawn is no rival to this search. {{ differences.join(' ') }}
    </p>
    <p v-if="error" class="notice warning">{{ error }}</p>
    <div v-if="standings" class="stack" :aria-busy="isBusy">
      <p class="notice">{{ verdict }}</p>
      <WarningList :warnings="standings.warnings" />
      <DataTable v-if="box" v-bind="blackBoxTable(front, box, standings)" />
    </div>
  </PanelCard>
  <FrontView v-if="box" :front="front" />
</template>

<style scoped>
.inputs {
  gap: 4px 14px;
  margin-top: 6px;
}
</style>
