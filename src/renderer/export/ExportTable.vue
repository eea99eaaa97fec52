<script setup lang="ts">
import type { OutputTable } from '../../core/formats/write/table.ts';

defineProps<{ table: () => OutputTable }>();
</script>

<template><span /></template>
