<script setup lang="ts">
import { computed } from 'vue';
import { suits, type Quantity } from '../../../core/base/units.ts';
import { useProject } from '../stores/project.ts';
import NameSelect from './NameSelect.vue';

const props = defineProps<{ label: string; quantity?: Quantity; absent?: string; derived?: boolean }>();
const name = defineModel<string | undefined>();
const project = useProject();
const names = computed(() =>
  [...project.series, ...(props.derived ? project.model.derivedSeries : [])]
    .map((series) => series.name)
    .filter((each) => !props.quantity || suits(project.wording.seriesQuantity(each) ?? 'number', props.quantity)),
);
</script>

<template>
  <NameSelect v-model="name" :label="label" :names="names" :absent="absent" />
</template>
