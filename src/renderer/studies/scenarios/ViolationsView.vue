<script setup lang="ts">
import { computed } from 'vue';
import { isUnderADay } from '../../../core/base/time.ts';
import { keepEveryRule, ruleTables } from '../../../core/studies/scenarios/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { labelledReports, type Reported } from './compared.ts';

const props = defineProps<{ scenarios: readonly Reported[]; asDifferences: boolean }>();
const reports = computed(() => labelledReports(props.scenarios));
const unit = computed(() => (reports.value.some(({ step }) => step && isUnderADay(step)) ? 'step' : 'day'));
</script>

<template>
  <p v-if="keepEveryRule(reports)" class="notice good">Every rule was kept, in every scenario compared.</p>
  <p v-else class="help">
    A rule is not kept where a higher rule, a physical limit or spill stands in its way. Water that it asks for again
    the next {{ unit }} counts again in the volume. The plot says why for any {{ unit }}.
  </p>
  <PanelCard v-for="table in ruleTables(reports, asDifferences)" :key="table.name"
    ><DataTable v-bind="table" :max-height="460"
  /></PanelCard>
</template>
