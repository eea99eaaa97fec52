<script setup lang="ts">
import { computed, ref } from 'vue';
import { isoDate, startOfMonth, toDay } from '../../../../core/base/time.ts';
import { describeMonth } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import DataTable from '../../../ui/controls/DataTable.vue';
import DateField from '../../../ui/controls/DateField.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import DocumentButton from '../../../ui/runs/DocumentButton.vue';
import { useLive } from '../../../ui/stores/calls.ts';

const props = defineProps<{ lastDate?: string; latest: number }>();

const date = ref(props.lastDate);
const month = computed(() => date.value?.slice(0, 7));
const {
  result: report,
  error,
  isBusy,
} = useLive(
  () => (month.value === undefined ? undefined : { month: month.value, latest: props.latest }),
  (input) => api.call('log.month', { month: input.month }),
);
const title = computed(() => report.value && describeMonth(report.value.account.month));

function move(months: number): void {
  date.value &&= isoDate(startOfMonth(toDay(date.value), months));
}
</script>

<template>
  <PanelCard
    :title="title ?? 'Monthly report'"
    help="Water, energy and each limit kept or missed, from the log and the record."
    :subject="{ of: { Month: title }, series: [] }"
  >
    <template #tools>
      <DocumentButton
        v-if="report && month"
        label="Report"
        :write="() => api.call('log.month', { month: month ?? '' })"
      />
    </template>
    <div class="row fields">
      <DateField v-model="date" label="Any day of the month" />
      <button :disabled="!date" data-repeats @click="move(-1)">Previous month</button>
      <button :disabled="!date" data-repeats @click="move(1)">Next month</button>
    </div>
    <p v-if="error" class="notice bad">{{ error }}</p>
    <div v-else-if="report" class="stack" :aria-busy="isBusy">
      <template v-for="{ title: part, notices = [], paragraphs = [], tables = [] } in report.sections" :key="part">
        <WarningList :warnings="notices" />
        <p v-for="paragraph in paragraphs" :key="paragraph">{{ paragraph }}</p>
        <DataTable v-for="table in tables" :key="table.name" v-bind="table" />
      </template>
    </div>
  </PanelCard>
</template>

<style scoped>
.fields {
  align-items: end;
}
</style>
