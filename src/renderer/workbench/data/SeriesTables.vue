<script setup lang="ts">
import { computed, ref } from 'vue';
import { describeStretch, type Mark } from '../../../core/base/series.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import {
  correctionsTable,
  fillsTable,
  gapsTable,
  statisticsTables,
  type SeriesDetails,
} from '../../../core/numerics/statistics.ts';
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
const ensemble = computed(() => {
  const { membersUsed, membersLeftOut } = props.details.statistics;
  const names = listInWords(membersLeftOut.slice(0, 10)) + (membersLeftOut.length > 10 ? ' and others' : '');
  return `Over ${membersUsed} of ${props.members} members.${membersLeftOut.length > 0 ? ` Left out for their gaps: ${names}.` : ''}`;
});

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
    `Turned the filled values ${mark ? describeStretch(props.details, mark, props.details.timeZone) : `of ${name}`} into gaps. Undo brings them back.`,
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
      <DataTable v-bind="gapsTable(details)" :max-height="200" pickable @pick="emit('visit', details.gaps[$event])" />
    </PanelCard>
    <PanelCard v-if="details.fillCount > 0">
      <DataTable
        v-bind="fillsTable(details)"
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
      <p v-if="details.fillCount > 1" class="help">Choose the row to turn into gaps.</p>
    </PanelCard>
    <PanelCard v-if="details.correctionCount > 0">
      <DataTable
        v-bind="correctionsTable(details)"
        :max-height="200"
        pickable
        @pick="emit('visit', details.corrected[$event])"
      />
    </PanelCard>
  </div>
  <PanelCard>
    <DataTable
      v-for="table in statisticsTables(details)"
      :key="table.name"
      v-bind="table"
      :name="project.withUnit(table.name, details.quantity)"
    />
    <p v-if="members > 1" class="help">{{ ensemble }}</p>
  </PanelCard>
</template>
