<script setup lang="ts">
/** The curves of each of a rule's amounts that is a two-way table. `path` leads to the rule. */
import { computed } from 'vue';
import {
  applies,
  ruleDefinition,
  tableFamily,
  twoWayAxes,
  type Amount,
  type Owner,
  type Path,
  type Rule,
} from '../../../core/engine/model.ts';
import FamilyChart from '../../ui/charts/FamilyChart.vue';
import { editedQuantity, startsWith } from '../../ui/fields/editing.ts';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ rule: Rule; path: Path }>();
const project = useProject();
const families = computed(() =>
  Object.entries(ruleDefinition(props.rule).fields).flatMap(([key, field]) => {
    const owner: Owner = props.rule;
    const amount = field.type === 'amount' && applies(field, owner) ? (owner[key] as Amount | undefined) : undefined;
    if (typeof amount !== 'object' || amount.kind !== 'twoWay') return [];
    if (project.problems.some(({ path }) => startsWith(path, [...props.path, key]))) return [];
    const cells = { label: field.label, quantity: editedQuantity({ field, owner }) };
    return tableFamily(amount.table, twoWayAxes(amount, cells, project.wording.seriesQuantity), project.model);
  }),
);
</script>

<template>
  <FamilyChart v-for="family in families" :key="family.title" :family="family" :height="220" />
</template>
