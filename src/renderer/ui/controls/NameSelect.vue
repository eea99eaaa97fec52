<script setup lang="ts">
/** A choice among names. One that is no longer among them stays visible, so that nothing changes unseen. */
import { computed } from 'vue';

const props = defineProps<{ label: string; names: readonly string[]; absent?: string }>();
const name = defineModel<string | undefined>();
const isMissing = computed(() => name.value !== undefined && !props.names.includes(name.value));
</script>

<template>
  <select v-model="name" :aria-label="label">
    <option v-if="absent !== undefined" :value="undefined">{{ absent }}</option>
    <option v-else-if="name === undefined" :value="undefined" disabled>Choose…</option>
    <option v-if="isMissing" :value="name" disabled>{{ name || 'Choose…' }}</option>
    <option v-for="each in names" :key="each" :value="each">{{ each }}</option>
  </select>
</template>
