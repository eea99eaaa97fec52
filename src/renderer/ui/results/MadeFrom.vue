<script setup lang="ts">
/** What made a result, and why it is out of date if it is. The slot says what can be done about that. */
import { computed } from 'vue';
import { describeMadeFrom, type ResultProvenance } from '../../../core/studies/provenance.ts';

const props = defineProps<{ provenance: ResultProvenance | undefined }>();
const line = computed(() => props.provenance && describeMadeFrom(props.provenance.madeFrom));
</script>

<template>
  <p v-if="provenance?.outOfDate" class="notice warning" role="status">{{ provenance.outOfDate }} <slot /></p>
  <p v-if="line" class="help">
    <strong>Made from</strong> · <span class="made-from" translate="no">{{ line }}</span>
  </p>
</template>
