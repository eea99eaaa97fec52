<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef } from 'vue';
import { describeResolution, showTick, withShares, type Mark, type Sampling } from '../../../core/base/series.ts';
import { describeDuration, MILLISECONDS_PER_DAY } from '../../../core/base/time.ts';
import { formatNumber, QUANTITIES, quotedNames } from '../../../core/base/units.ts';
import { findUses } from '../../../core/engine/model.ts';
import { possibleSamplings } from '../../../core/exchange/formats.ts';
import type { SeriesDetails, SeriesSummary } from '../../../core/numerics/statistics.ts';
import { api } from '../../ui/api/client.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { describeExports } from '../../ui/export/subject.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { periodsBeyond } from './coverage.ts';
import { useData } from './data-store.ts';
import ExportSeries from './ExportSeries.vue';
import FillPanel from './FillPanel.vue';
import { SAMPLING_LABELS } from './sampling-labels.ts';
import SeriesPlot from './SeriesPlot.vue';
import SeriesTables from './SeriesTables.vue';
import SuspectList from './SuspectList.vue';
import TextPrompt from './TextPrompt.vue';
import UnitList from './UnitList.vue';
import { showBound } from './value-rows.ts';
import ValueTable from './ValueTable.vue';

const props = defineProps<{ summary: SeriesSummary }>();
const [project, navigation, data] = [useProject(), useNavigation(), useData()];
const { name } = props.summary;
const { result: details, isBusy } = useLive(
  () => ({ name }),
  (input) => api.call('data.details', input),
);
const uses = computed(() => findUses(project.model, 'series', name));
const uncovered = computed(() => periodsBeyond(project.model, props.summary));
const isFilling = ref(false);
/** The series as it would be after filling. */
const trial = shallowRef<SeriesDetails>();
const plotted = computed(() => (isFilling.value && trial.value) || details.value);
const table = useTemplateRef<InstanceType<typeof ValueTable>>('table');
/** The tick that the table's cursor was moved to. */
const marked = ref<number>();
const visit = ({ first, member }: Mark): void => table.value?.goTo(first, member);

const facts = computed((): [string, string][] => {
  const { quantity, step, start, end, count, missing, filled, source, shares, provenance, forecasts } = props.summary;
  const issues = details.value?.issues;
  const { sampling } = props.summary;
  const show = (tick: number): string => showTick({ step }, tick, project.model.timeZone);
  const lead = issues && (sampling ? (issues.longestLead + 1) / MILLISECONDS_PER_DAY : issues.longestLead);
  const archive =
    issues &&
    `${formatNumber(forecasts)}, issued from ${show(issues.first)} to ${show(issues.last)}, up to ${describeDuration(lead ?? 0)} ahead`;
  const zone = project.model.timeZone ? `, on the clocks of ${project.model.timeZone}` : '';
  return [
    [
      'Measures',
      quantity === 'number' ? 'A number with no unit' : project.withUnit(QUANTITIES[quantity].label, quantity),
    ],
    [
      'Span',
      `${showBound(start)} to ${showBound(end)}, ${sampling ? describeResolution({ step }) + zone : `by ${step}`}`,
    ],
    [
      'Values',
      `${formatNumber(count)} present, ${formatNumber(missing)} missing, ${formatNumber(filled)} filled${provenance.corrected > 0 ? `, ${formatNumber(provenance.corrected)} corrected` : ''}`,
    ],
    ...(archive ? [['Forecasts', archive] as [string, string]] : []),
    ['Source', withShares(source, shares)],
  ];
});

async function rename(to: string): Promise<void> {
  await project.saved();
  await api.call('data.rename', { name, to });
  data.selected = to.trim();
}

async function giveUnit(unit: string): Promise<void> {
  const { warnings } = await api.call('data.giveUnit', { name, unit });
  if (warnings.length > 0) useMessages().tell(warnings.join(' '));
}

async function setSampling(event: Event): Promise<void> {
  const sampling = (event.target as HTMLSelectElement).value as Sampling;
  data.warnings = (await api.call('data.setSampling', { name, sampling })).warnings;
}

async function remove(): Promise<void> {
  await project.saved();
  await api.call('data.remove', { name });
  useMessages().tell(`Deleted ${name}. Undo brings it back.`);
}

describeExports(() => ({ of: { Series: name }, facts: Object.fromEntries(facts.value), series: [props.summary] }));
</script>

<template>
  <PanelCard :title="name">
    <template #tools>
      <TextPrompt
        v-if="summary.quantity === 'number'"
        label="Give it a unit"
        field="Its values are in"
        list="units"
        :run="giveUnit"
      />
      <button v-if="summary.forecasts === 0" :aria-expanded="isFilling" @click="isFilling = !isFilling">
        Fill, extend or splice
      </button>
      <ExportSeries label="Export series" :names="[name]" />
      <TextPrompt label="Rename" field="New name" :initial="name" :run="rename" />
      <button @click="remove">Delete</button>
    </template>
    <UnitList />
    <p v-if="summary.synthetic && summary.provenance.real > 0" class="notice warning">
      This series is partly synthetic. The plot shows on which days.
    </p>
    <p v-else-if="summary.synthetic" class="notice warning">
      This series is synthetic: it has the statistics of the real record, but none of its floods or droughts. Import a
      record under the same name to replace it.
    </p>
    <p v-if="uncovered.length > 0 && !isFilling" class="notice bad">
      It does not cover {{ quotedNames(uncovered) }}, which cannot be run until you
      <button class="link" @click="isFilling = true">extend this series</button> or
      <button class="link" @click="navigation.goTo(['periods'])">shorten the period</button>.
    </p>
    <FillPanel v-if="isFilling" :summary="summary" @trial="trial = $event" @close="isFilling = false" />
    <div v-if="plotted" class="stack" :aria-busy="isBusy">
      <SeriesPlot :details="plotted" :marked="marked" @pick="table?.goTo($event)" /><SuspectList
        v-if="details && !isFilling"
        :details="details"
        @visit="visit"
      />
    </div>
    <dl>
      <template v-for="[label, text] in facts" :key="label">
        <dt>{{ label }}</dt>
        <dd>{{ text }}</dd>
      </template>
      <template v-if="summary.sampling">
        <dt>They are</dt>
        <dd>
          <select aria-label="The values are" :value="summary.sampling" @change="setSampling">
            <option v-for="each in possibleSamplings(summary.quantity)" :key="each" :value="each">
              {{ SAMPLING_LABELS[each] }}
            </option>
          </select>
        </dd>
      </template>
      <dt>Used by</dt>
      <dd>
        <ul v-if="uses.length > 0" class="bare">
          <li v-for="{ where, path } in uses" :key="where">
            <button class="link" @click="navigation.goTo(path)">{{ where }}</button>
          </li>
        </ul>
        <template v-else>Nothing yet</template>
      </dd>
    </dl>
  </PanelCard>
  <div v-if="details" class="stack" :aria-busy="isBusy">
    <ValueTable ref="table" :key="`${details.step} ${summary.members}`" :details="details" @move="marked = $event" />
    <SeriesTables :details="details" :members="summary.members" @visit="visit" />
  </div>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: baseline;
  gap: 2px 16px;
  margin: 0;
}
dt {
  color: var(--muted);
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
}
</style>
