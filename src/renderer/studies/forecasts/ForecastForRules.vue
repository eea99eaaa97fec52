<script setup lang="ts">
/** Turns the forecast into a series, and the series into a rule. */
import { computed, ref } from 'vue';
import { plural } from '../../../core/base/units.ts';
import { addRule, freeName, namesOf, ofKind, reservoirsFedBy } from '../../../core/engine/model.ts';
import { forecastName, type LatestForecast } from '../../../core/inflows/learned.ts';
import { api } from '../../ui/api/client.ts';
import NameField from '../../ui/controls/NameField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import UseInNetwork from '../../workbench/network/UseInNetwork.vue';
import { maySaveSeries } from './save-series.ts';
import { stepLengths } from '../../../core/base/time.ts';

const props = defineProps<{ latest: LatestForecast }>();
const [project, messages, navigation] = [useProject(), useMessages(), useNavigation()];
const target = computed(() => props.latest.origin.channels[0]);

const lead = ref(1);
const describeLead = (days: number): string =>
  `Day ${days}: ${['the day itself', 'the day after'].at(days - 1) ?? `${days - 1} days later`}`;

const reservoirs = computed(() => ofKind(project.model.elements, 'reservoir'));
const fed = computed(() => reservoirsFedBy(project, target.value.name));
const chosen = ref<string>();
const reservoir = computed(
  () => reservoirs.value.find(({ name }) => name === chosen.value) ?? fed.value.at(0) ?? reservoirs.value.at(0),
);
const isFed = computed(() => fed.value.some(({ name }) => name === reservoir.value?.name));
const isDaily = computed(() => stepLengths(project.model.step)[1] <= 1);

/** The series of that day is the one that its rules read, so it is renewed rather than saved beside itself. */
async function save(): Promise<string | undefined> {
  const { series } = await api.call('forecast.savedInflow', { target: target.value.name });
  const earlier = series.find(({ name }) => name === forecastName(target.value.name, lead.value));
  if (earlier && earlier.state !== 'current' && !(await maySaveSeries(earlier.name))) return undefined;
  const { name, standIns } = await api.call('forecast.saveSeries', { target: target.value.name, lead: lead.value });
  const note = `On ${plural(standIns, 'day')} an input was missing, and a simpler forecast stands in.`;
  messages.tell(`Rules can now read the series “${name}”. ${standIns > 0 ? note : ''}`.trim());
  return name;
}

async function addAsRule(): Promise<void> {
  const [at, flow] = [reservoir.value, { kind: 'series', name: await save() }];
  if (!at || flow.name === undefined) return;
  let index = 0;
  project.edit('Add a rule', (model) => {
    const name = freeName('Follow the forecast', namesOf(model.rules));
    index = model.rules.indexOf(addRule(model, project.series, 'release', at, { name, flow }));
  });
  navigation.goTo(['rules', index]);
}
</script>

<template>
  <PanelCard
    title="Use it in the rules"
    help="The forecast becomes a series over the whole record. Each day holds what a model that had not seen that year would have said in the morning. The new rule releases at least that, and can then be changed like any other."
  >
    <div class="row fields">
      <SelectField v-model="lead" label="Forecast for" aria-label="Forecast for">
        <option v-for="day in latest.days" :key="day.lead" :value="day.lead">{{ describeLead(day.lead) }}</option>
      </SelectField>
      <template v-if="reservoir && target.quantity === 'flow'">
        <NameField
          v-if="reservoirs.length > 1"
          label="Reservoir"
          :names="namesOf(reservoirs)"
          :model-value="reservoir.name"
          @update:model-value="chosen = $event"
        />
        <button class="primary" :disabled="!isFed" @click="addAsRule">Add a rule that follows it</button>
      </template>
      <button @click="save">Save as a series</button>
    </div>
    <p v-if="target.quantity !== 'flow'" class="help">
      “{{ target.name }}” is not in a unit of flow, so a rule can compare its forecast or look it up in a table, but not
      release it.
    </p>
    <p v-else-if="!reservoir" class="help">
      A rule needs a reservoir. <button class="link" @click="navigation.go('sizing')">Size a dam</button> for this
      river, or <button class="link" @click="navigation.go('network')">describe one</button>.
    </p>
    <template v-else-if="!isFed">
      <p class="notice warning">
        “{{ target.name }}” does not flow into {{ reservoir.name }}, so a rule that released its forecast would follow
        other water than the lake gets.
      </p>
      <UseInNetwork :series="target.name" :reservoir="reservoir.name" />
    </template>
    <p v-if="!isDaily" class="notice warning">
      This project’s step is longer than a day. A rule gets the mean of the step’s daily forecasts, which is more than
      could be known when the step begins.
    </p>
  </PanelCard>
</template>

<style scoped>
.fields {
  align-items: end;
}
</style>
