<script setup lang="ts">
import { computed } from 'vue';
import DataTable, { type TableCell, type TableColumn } from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import type { Reported } from './compared.ts';

const props = defineProps<{ scenarios: readonly Reported[]; asDifferences: boolean }>();
type Cause = Reported['report']['rules'][number];
const keyOf = ({ reservoir, name, ruleId }: Cause): string => JSON.stringify([reservoir, name, ruleId]);

const TABLES = [
  { name: 'Days on which a rule was not kept', key: 'daysMissed', quantity: 'days' },
  { name: 'Of those, days lost to a higher rule', key: 'daysOverruled', quantity: 'days' },
  { name: 'The volume by which it was missed', key: 'volumeMissed', quantity: 'volume' },
  { name: 'Share of the time that each rule or limit governs', key: 'share', quantity: 'fraction' },
] as const;

const tables = computed(() => {
  const causes = props.scenarios.map(({ report }) => new Map(report.rules.map((cause) => [keyOf(cause), cause])));
  const all = [...new Map(causes.flatMap((own) => [...own]))];
  return TABLES.map(({ name, key, quantity }) => {
    const rows = all.flatMap(([id, cause]): TableCell[][] => {
      const values = causes.map((own) => own.get(id)?.[key]).map((value) => (Number.isNaN(value) ? undefined : value));
      if (!values.some(Boolean) && !(key === 'share' && cause.ruleId !== undefined)) return [];
      const cells = values.map((value, at): TableCell => {
        if (value === undefined || !props.asDifferences || at === 0) return value;
        return { value: value - (values[0] ?? 0), signed: true };
      });
      return [[cause.reservoir, cause.name, ...cells]];
    });
    const own = props.scenarios.map(({ name: label, isStale }): TableColumn => ({
      label: isStale ? `${label}, out of date` : label,
      quantity,
      digits: 3,
    }));
    return { name, rows, columns: [{ label: 'Reservoir' }, { label: 'Rule' }, ...own] };
  });
});
</script>

<template>
  <p v-if="tables[0].rows.length === 0" class="notice good">Every rule was kept, in every scenario compared.</p>
  <p v-else class="help">
    A rule is not kept where a higher rule, a physical limit or spill stands in its way. Water that it asks for again
    the next day counts again in the volume. The plot says why for any day.
  </p>
  <template v-for="table in tables" :key="table.name">
    <PanelCard v-if="table.rows.length > 0"><DataTable v-bind="table" :max-height="460" /></PanelCard>
  </template>
</template>
