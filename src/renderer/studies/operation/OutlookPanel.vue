<script setup lang="ts">
import { computed, ref } from 'vue';
import { isoDate } from '../../../core/base/time.ts';
import { plural } from '../../../core/base/units.ts';
import { describeOrigins, memberAtShare } from '../../../core/inflows/ensembles.ts';
import { risksTable } from '../../../core/studies/operation/index.ts';
import { api } from '../../ui/api/client.ts';
import type { TimePanel } from '../../ui/charts/time-lines.ts';
import TimeChart from '../../ui/charts/TimeChart.vue';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { HUES } from '../../ui/stores/palette.ts';
import { fanLines } from '../../ui/charts/fan-lines.ts';
import { outlookPanels, type Course } from './fan-panels.ts';
import { useToday, type Today } from './store.ts';

const props = defineProps<{ today: Today }>();
const [navigation, store] = [useNavigation(), useToday()];
const INFLOWS = 'Inflows';
const UNREVISED = 'Unrevised';
const courses = computed((): Course[] => [
  { name: 'Optimised', hue: HUES.blue, prospect: props.today.outlook },
  { name: UNREVISED, hue: HUES.sky, prospect: props.today.outlook.unrevised },
  ...(props.today.rules ? [{ name: 'Rules', hue: HUES.orange, prospect: props.today.rules }] : []),
]);
const chosen = ref('Optimised');
const tabs = computed(() =>
  [...courses.value.map(({ name }) => name), ...(props.today.inflows.length > 0 ? [INFLOWS] : [])].map((id) => ({
    id,
    label: id,
  })),
);
const shown = computed(() => courses.value.find(({ name }) => name === chosen.value) ?? courses.value[0]);

const panels = computed((): TimePanel[] => {
  const { edges, inflows } = props.today;
  if (chosen.value !== INFLOWS)
    return outlookPanels(
      edges,
      shown.value,
      courses.value.filter((course) => course !== shown.value && course.name !== UNREVISED),
    );
  return inflows.map(({ series, quantity, fan }) => ({
    name: series,
    quantity,
    height: 130,
    lines: fanLines(edges, fan, 'Forecast'),
  }));
});
const help = computed(() => {
  const members = plural(props.today.members.length, 'member');
  if (chosen.value === INFLOWS) return `${members}, from ${describeOrigins(props.today.inflows)}.`;
  if (chosen.value === UNREVISED) return `${members} under today’s mean plan, if it were never revised.`;
  if (chosen.value === 'Rules') return `${members} under the operating rules throughout.`;
  return props.today.outlook.isSteered
    ? `After the first step, each of the ${members} is operated by the water values, knowing only its inflow so far.`
    : `After the first step, each of the ${members} is operated as if its inflow were known.`;
});

function askWhy(day: number): void {
  const [{ members }, { request }] = [props.today, store];
  const [volumes, weights] = [members.map(({ volume }) => volume), members.map(({ weight }) => weight)];
  const median = memberAtShare(volumes, weights, 0.5) + 1;
  navigation.question = {
    date: isoDate(day),
    title: `The operating rules on a member of the forecast. Member ${median} is that of median volume.`,
    ask: (on, member = median) => api.call('dispatch.explain', { ...request, on, member }),
  };
}

describeExports(() => ({ of: { Fan: chosen.value } }));
</script>

<template>
  <PanelCard title="Outlook" :help="help">
    <template #tools><TabBar v-model="chosen" label="Fan shown" :tabs="tabs" /></template>
    <DataTable v-bind="risksTable(courses, shown)" />
    <TimeChart
      :panels="panels"
      :pickable="chosen === 'Rules' && !store.isOutOfDate"
      :marked="navigation.askedDay"
      @pick="askWhy"
    />
  </PanelCard>
</template>
