<script setup lang="ts">
/** A rule's diagram, with a path across it. It draws nothing for a kind that has none. */
import { computed } from 'vue';
import { ruleDiagram, type LakePath, type Model, type Rule } from '../../../core/engine/model.ts';
import FamilyChart from '../charts/FamilyChart.vue';

/** The rule must have passed its checks. */
const props = defineProps<{ model: Model; rule: Rule; path?: LakePath; height?: number }>();
const family = computed(() => ruleDiagram(props.model, props.rule, props.path));
</script>

<template>
  <FamilyChart v-if="family" :family="family" :height="height" />
</template>
