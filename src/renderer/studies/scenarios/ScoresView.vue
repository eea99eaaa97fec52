<script setup lang="ts">
import { computed } from 'vue';
import { objectivesTable, recipesTable, sourcesTable } from '../../../core/studies/scenarios/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { labelledReports, type Reported } from './compared.ts';

const props = defineProps<{ scenarios: readonly Reported[]; asDifferences: boolean }>();
const navigation = useNavigation();
const reports = computed(() => labelledReports(props.scenarios));
const objectives = computed(() => objectivesTable(reports.value, props.asDifferences));
const sources = computed(() => sourcesTable(reports.value));
</script>

<template>
  <PanelCard>
    <DataTable v-if="objectives.rows.length > 0" v-bind="objectives" />
    <p v-else class="muted">
      <button class="link" @click="navigation.go('objectives')">Add objectives</button> to score these scenarios.
    </p>
  </PanelCard>
  <PanelCard>
    <DataTable v-bind="recipesTable(reports)" />
    <DataTable v-if="sources.rows.length > 0" v-bind="sources" :max-height="300" />
  </PanelCard>
</template>
