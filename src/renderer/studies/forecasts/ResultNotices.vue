<script setup lang="ts">
import { warnOfSyntheticOrigin } from '../../../core/inflows/learned.ts';
import WarningList from '../../ui/controls/WarningList.vue';

defineProps<{ synthetic: boolean; outOfDate: boolean; warnings: readonly string[] }>();
</script>

<template>
  <p v-if="outOfDate" class="notice warning">
    The series have changed since this comparison. Compare the models again.
  </p>
  <WarningList :warnings="[...warnOfSyntheticOrigin({ synthetic }), ...warnings]" />
</template>
