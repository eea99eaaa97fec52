<script setup lang="ts">
import { computed } from 'vue';
import { isoDate, SHORT_MONTH_NAMES } from '../../../core/calendar/dates.ts';
import type { SeriesDetails } from '../../../core/series/details.ts';
import { formatNumber, listInWords } from '../../../core/units/format.ts';
import { toShown, unitOf } from '../../../core/units/quantities.ts';
import { api } from '../../api/client.ts';
import DataTable, { type StyledCell } from '../../controls/DataTable.vue';
import PanelCard from '../../controls/PanelCard.vue';
import { useProject } from '../../stores/project.ts';

const props = defineProps<{ details: SeriesDetails; members: number }>();
const project = useProject();
const measured = (value: number): StyledCell => ({
  value: Number.isNaN(value) ? undefined : value,
  quantity: props.details.quantity,
});

const figures = computed(() => {
  const { statistics, quantity } = props.details;
  // A spread is a difference, which the zero of a temperature scale does not shift.
  const spread = toShown(statistics.standardDeviation, { ...unitOf(quantity, project.units), offset: 0 });
  const { mean, lowest, fifthPercentile, median, ninetyFifthPercentile, highest } = statistics;
  return [measured(mean), spread, ...[lowest, fifthPercentile, median, ninetyFifthPercentile, highest].map(measured)];
});
const columnsOf = (labels: readonly string[]): { label: string }[] => labels.map((label) => ({ label }));

const ensemble = computed(() => {
  const { membersUsed, membersLeftOut } = props.details.statistics;
  const names = listInWords(membersLeftOut.slice(0, 10)) + (membersLeftOut.length > 10 ? ' and others' : '');
  return `Over ${membersUsed} of ${props.members} members.${membersLeftOut.length > 0 ? ` Left out for their gaps: ${names}.` : ''}`;
});

const spanColumns = computed(() => columnsOf([...(props.members > 1 ? ['Member'] : []), 'From', 'To', 'Days']));
function spanRow({
  first,
  last,
  memberName,
}: {
  first: number;
  last: number;
  memberName?: string;
}): (string | number)[] {
  return [...(props.members > 1 ? [memberName ?? 'all'] : []), isoDate(first), isoDate(last), last - first + 1];
}
</script>

<template>
  <div v-if="details.gapCount > 0 || details.filled.length > 0" class="columns">
    <PanelCard v-if="details.gapCount > 0">
      <DataTable name="Gaps" :columns="spanColumns" :rows="details.gaps.map(spanRow)" :max-height="200" />
      <p v-if="details.gapCount > details.gaps.length" class="help">
        The first {{ details.gaps.length }} of {{ formatNumber(details.gapCount) }}.
      </p>
    </PanelCard>
    <PanelCard v-if="details.filled.length > 0">
      <DataTable
        name="Filled values"
        :columns="[...spanColumns, { label: 'How' }]"
        :rows="details.filled.map((mark) => [...spanRow(mark), mark.method])"
        :max-height="200"
      >
        <template #tools
          ><button class="quiet" @click="api.call('data.unfill', { name: details.name })">
            Turn into gaps
          </button></template
        >
      </DataTable>
    </PanelCard>
  </div>
  <PanelCard>
    <DataTable
      :name="project.withUnit('Statistics', details.quantity)"
      :columns="
        columnsOf(['Mean', 'Standard deviation', 'Lowest', '5th percentile', 'Median', '95th percentile', 'Highest'])
      "
      :rows="[figures]"
    />
    <DataTable
      :name="project.withUnit('Mean by month', details.quantity)"
      :columns="columnsOf(SHORT_MONTH_NAMES)"
      :rows="[details.statistics.monthlyMeans.map(measured)]"
    />
    <p v-if="members > 1" class="help">{{ ensemble }}</p>
  </PanelCard>
</template>
