<script setup lang="ts">
/** A morning as it was seen, in its own units and on its own clocks, under its amendments. */
import { computed, ref } from 'vue';
import { localDate } from '../../../../core/base/notation.ts';
import { detailedCell } from '../../../../core/base/tables.ts';
import {
  amendmentsTable,
  isWithdrawn,
  morningCell,
  savedCell,
  type LogEntry,
  type MorningSheet,
} from '../../../../core/studies/operation/index.ts';
import DataTable from '../../../ui/controls/DataTable.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import { describeExports } from '../../../ui/export/subject.ts';
import { displayAs } from '../../../ui/stores/display.ts';
import { useProject } from '../../../ui/stores/project.ts';
import MorningSheetView from '../sheet/MorningSheetView.vue';
import AmendmentForm from './AmendmentForm.vue';

const props = defineProps<{ entry: LogEntry; morning: MorningSheet }>();
const project = useProject();
const isAmending = ref(false);

const time = computed(() => String(detailedCell(morningCell(props.entry)).value));
const stamp = computed(() => {
  const { saved, by, timeZone = 'UTC', rulesFingerprint } = props.entry;
  const when = detailedCell(savedCell(saved, props.entry)).value;
  return `Saved on ${localDate(String(when))} (${timeZone}) by ${by}. Fingerprint of the rules: ${rulesFingerprint.slice(0, 12)}.`;
});

displayAs(() => ({ name: props.morning.project, timeZone: props.morning.timeZone, ...props.morning.units }));
describeExports(() => ({ of: { Morning: time.value }, facts: { Entry: String(props.entry.number) }, series: [] }));
</script>

<template>
  <PanelCard :title="`Entry ${entry.number}: ${localDate(time)}`" :help="stamp">
    <template #tools>
      <button v-if="!isAmending" :disabled="project.summary?.readOnly !== undefined" @click="isAmending = true">
        Amend
      </button>
    </template>
    <template v-if="entry.amendments.length > 0">
      <p class="notice warning">
        This entry has been {{ isWithdrawn(entry) ? 'withdrawn' : 'amended' }}. The morning below is as it was saved.
      </p>
      <DataTable v-bind="amendmentsTable([entry], morning.units)" />
    </template>
    <AmendmentForm v-if="isAmending" :entry="entry" @close="isAmending = false" />
  </PanelCard>
  <MorningSheetView :morning="morning" />
</template>
