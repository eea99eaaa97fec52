<script setup lang="ts">
import { warnOfSyntheticOrigin } from '../../../core/inflows/learned.ts';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import WarningList from '../../ui/controls/WarningList.vue';
import MadeFrom from '../../ui/results/MadeFrom.vue';

defineProps<{ synthetic: boolean; provenance?: ResultProvenance; warnings: readonly string[] }>();
</script>

<template>
  <MadeFrom :provenance="provenance">Compare the models again.</MadeFrom>
  <WarningList :warnings="[...warnOfSyntheticOrigin({ synthetic }), ...warnings]" />
</template>
