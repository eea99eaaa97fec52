<script setup lang="ts">
/** A whole morning as it was seen. It reads nothing but its props. */
import { computed, ref, watch } from 'vue';
import { startsTable, readingsTable, type MorningSheet } from '../../../../core/studies/operation/index.ts';
import DataTable from '../../../ui/controls/DataTable.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import InflowOutlookView from '../../../workbench/inflows/InflowOutlookView.vue';
import OrderView from './OrderView.vue';
import PlanAnswers from './PlanAnswers.vue';
import { ownPlanTable } from '../../../../core/studies/operation/index.ts';

const props = defineProps<{ morning: MorningSheet }>();
const shown = ref(props.morning.order.plan);
watch(
  () => props.morning,
  ({ order }) => (shown.value = order.plan),
);
const entries = computed(() => ownPlanTable(props.morning));
</script>

<template>
  <OrderView :sheet="morning" is-issued />
  <PlanAnswers v-model="shown" :morning="morning" :ordered="morning.order.plan">
    <template #grid>
      <PanelCard v-if="entries"><DataTable v-bind="entries" /></PanelCard>
    </template>
  </PlanAnswers>
  <PanelCard title="Readings">
    <DataTable v-bind="startsTable(morning)" />
    <DataTable v-if="morning.readings.readings.length > 0" v-bind="readingsTable(morning)" />
    <WarningList :warnings="morning.readings.warnings" label="Warnings of the readings" />
  </PanelCard>
  <InflowOutlookView :outlook="morning.outlook" />
</template>
