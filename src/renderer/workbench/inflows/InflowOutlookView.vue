<script setup lang="ts">
/** An inflow outlook, from its data alone, so that the log shows it again as it was. */
import { computed, ref } from 'vue';
import { localDate } from '../../../core/base/notation.ts';
import { isoDate } from '../../../core/base/time.ts';
import { plural } from '../../../core/base/units.ts';
import type { InflowOutlook } from '../../../core/inflows/ensembles.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { comingPanel, recentPanels } from './outlook-panels.ts';

const { outlook, title = 'Inflow outlook' } = defineProps<{ outlook: InflowOutlook; title?: string }>();
const chosen = ref<string>();
const flow = computed(() => outlook.flows.find(({ series }) => series === chosen.value) ?? outlook.flows.at(0));
const coming = computed(() => (flow.value ? [comingPanel(flow.value, outlook.edges)] : []));
const recent = computed(() => (flow.value ? recentPanels(flow.value, outlook.edges[0]) : []));
const help = computed(() => {
  const { members, edges } = outlook;
  const hasMeans = edges[edges.length - 1] - edges[0] >= edges.length;
  return `${plural(members, 'member')} from ${localDate(isoDate(edges[0]))}.${hasMeans ? ' After a fortnight, the plot shows means over a week or a month.' : ''}`;
});
</script>

<template>
  <PanelCard
    :title="title"
    :help="flow ? help : 'No inflow of this project reads a series, so there is nothing to forecast.'"
  >
    <template v-if="flow && outlook.flows.length > 1" #tools>
      <SelectField label="Inflow shown" :model-value="flow.series" @update:model-value="chosen = $event">
        <option v-for="{ series } in outlook.flows" :key="series" translate="no">{{ series }}</option>
      </SelectField>
    </template>
    <WarningList :warnings="outlook.warnings" label="Warnings of the outlook" />
    <template v-if="flow">
      <TimeChart :panels="coming" />
      <ul aria-label="Sources">
        <li v-for="{ from, to, origin } in flow.parts" :key="from">
          <strong>{{ localDate(isoDate(from)) }} to {{ localDate(isoDate(to)) }}</strong> {{ origin }}.
        </li>
      </ul>
    </template>
    <p v-for="(text, index) in outlook.adjustments" :key="index" class="notice">{{ text }}</p>
  </PanelCard>
  <PanelCard v-if="flow" title="How the recent forecasts did" :subject="{ of: { Series: flow.series } }">
    <p>{{ flow.verdict }}</p>
    <TimeChart v-if="recent.length > 0" :panels="recent" />
  </PanelCard>
</template>

<style scoped>
ul {
  margin: 0;
  padding: 0;
  list-style: none;
}
strong {
  margin-right: 6px;
}
</style>
