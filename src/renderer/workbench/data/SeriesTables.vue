<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeDays, type Mark } from '../../../core/base/series.ts';
import type { Cell, Column } from '../../../core/base/tables.ts';
import { isoDate, SHORT_MONTH_NAMES } from '../../../core/base/time.ts';
import { formatNumber, listInWords, plural, toShown, unitOf } from '../../../core/base/units.ts';
import type { SeriesDetails } from '../../../core/numerics/statistics.ts';
import { api } from '../../ui/api/client.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { showDialog } from '../../ui/dialogs/dialog.ts';
import QuestionDialog from '../../ui/dialogs/QuestionDialog.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ details: SeriesDetails; members: number }>();
const emit = defineEmits<{ visit: [mark: Mark] }>();
const project = useProject();
const measured = (value: number): Cell => ({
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

const correctionColumns = computed((): Column[] => [
  ...columnsOf(['Date', ...(props.members > 1 ? ['Member'] : [])]),
  ...['Was', 'Corrected to'].map((label) => ({ label, quantity: props.details.quantity, digits: 6 })),
  { label: 'Why' },
]);
function correctionRow({ first, memberName, replaced, value, reason }: SeriesDetails['corrected'][number]): Cell[] {
  return [isoDate(first), ...(props.members > 1 ? [memberName] : []), replaced ?? 'gap', value ?? 'gap', reason];
}

const keyFill = ({ first, member }: Mark): string => `${first} ${member}`;
const chosenKey = ref<string>();
const chosenFill = computed(() =>
  props.details.filled.find((mark, _, all) => all.length === 1 || keyFill(mark) === chosenKey.value),
);

async function unfill(mark?: Mark): Promise<void> {
  const { name } = props.details;
  await project.saved();
  useData().warnings = (await api.call('data.unfill', { name, marks: mark && [mark] })).warnings;
  useMessages().tell(
    `Turned the filled values ${mark ? describeDays(mark) : `of ${name}`} into gaps. Undo brings them back.`,
  );
}

async function unfillAll(): Promise<void> {
  const { name, statistics, fillCount } = props.details;
  const question = {
    title: 'Clear all fills?',
    text: `This turns ${plural(statistics.filled, 'filled value')} of “${name}”, in ${plural(fillCount, 'stretch', 'stretches')}, into gaps.`,
    confirm: 'Clear all fills',
  };
  if (await showDialog(QuestionDialog, { question })) await unfill();
}
</script>

<template>
  <div v-if="details.gapCount + details.fillCount + details.correctionCount > 0" class="columns">
    <PanelCard v-if="details.gapCount > 0">
      <DataTable
        name="Gaps"
        :columns="spanColumns"
        :rows="details.gaps.map(spanRow)"
        :max-height="200"
        pickable
        @pick="emit('visit', details.gaps[$event])"
      />
      <p v-if="details.gapCount > details.gaps.length" class="help">
        The first {{ details.gaps.length }} of {{ formatNumber(details.gapCount) }}.
      </p>
    </PanelCard>
    <PanelCard v-if="details.fillCount > 0">
      <DataTable
        name="Filled values"
        :columns="[...spanColumns, { label: 'How' }]"
        :rows="details.filled.map((mark) => [...spanRow(mark), mark.method])"
        :max-height="200"
        pickable
        :selected="chosenFill && details.filled.indexOf(chosenFill)"
        @pick="chosenKey = keyFill(details.filled[$event])"
      >
        <template #tools>
          <button class="quiet" :disabled="!chosenFill" @click="chosenFill && unfill(chosenFill)">
            Turn into gaps
          </button>
          <button v-if="details.fillCount > 1" class="quiet" @click="unfillAll">Clear all fills…</button>
        </template>
      </DataTable>
      <p v-if="details.fillCount > 1" class="help">
        Choose the row to turn into gaps.
        <template v-if="details.fillCount > details.filled.length"
          >These are the first {{ details.filled.length }} of {{ formatNumber(details.fillCount) }}.</template
        >
      </p>
    </PanelCard>
    <PanelCard v-if="details.correctionCount > 0">
      <DataTable
        name="Corrections"
        :columns="correctionColumns"
        :rows="details.corrected.map(correctionRow)"
        :max-height="200"
        pickable
        @pick="emit('visit', details.corrected[$event])"
      />
      <p v-if="details.correctionCount > details.corrected.length" class="help">
        The first {{ details.corrected.length }} of {{ formatNumber(details.correctionCount) }}.
      </p>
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
