<script setup lang="ts">
import type { Problem } from '../../core/errors.ts';
import PanelCard from '../controls/PanelCard.vue';
import ProblemList from '../controls/ProblemList.vue';

defineProps<{ problems: readonly Problem[] }>();
</script>

<template>
  <PanelCard v-if="problems.length > 0" title="The model cannot run yet" help="Each link leads to the field to mend.">
    <ProblemList :problems="problems" />
  </PanelCard>
  <p v-else class="muted" role="status">Running…</p>
</template>
