<script setup lang="ts">
/** Suggestions for any input with `list="units"`. */
import { COMMON_UNITS } from '../../../core/exchange/formats.ts';
</script>

<template>
  <datalist id="units"><option v-for="unit in COMMON_UNITS" :key="unit" :value="unit" /></datalist>
</template>
