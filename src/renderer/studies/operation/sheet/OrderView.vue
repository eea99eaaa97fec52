<script setup lang="ts">
/** A release order as it is printed. It reads nothing but its props. */
import { computed } from 'vue';
import { orderPage, orderText, type MorningSheet } from '../../../../core/studies/operation/index.ts';
import { shownSentence } from '../../../ui/api/sentences.ts';
import DataTable from '../../../ui/controls/DataTable.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import DocumentButton from '../../../ui/runs/DocumentButton.vue';

/** Only an order that has been issued can be printed. */
const props = defineProps<{ sheet: MorningSheet; isIssued?: boolean }>();
const text = computed(() => orderText(props.sheet));
</script>

<template>
  <PanelCard :title="isIssued ? 'Release order' : 'Draft of the order'">
    <template v-if="isIssued" #tools>
      <DocumentButton label="Print the order" :write="async () => orderPage(sheet)" />
    </template>
    <dl>
      <template v-for="[label, fact] in text.facts.filter(([, told]) => told !== '')" :key="label">
        <dt class="muted">{{ label }}</dt>
        <dd>{{ fact }}</dd>
      </template>
    </dl>
    <p v-for="notice in text.notices" :key="notice" class="notice bad" role="note">{{ shownSentence(notice) }}</p>
    <DataTable v-for="{ table, start } in text.dams" :key="table.name" v-bind="table" :note="start" />
    <p class="help">{{ text.note }}</p>
    <slot :thresholds="text.thresholds" />
  </PanelCard>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: max-content 1fr;
  gap: 2px 12px;
  margin: 0;
}
:deep(td:first-child) {
  white-space: nowrap;
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
