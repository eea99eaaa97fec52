<script setup lang="ts">
import type { EChartsOption } from 'echarts';

defineProps<{ name: string; option: () => EChartsOption; size?: () => [number, number] }>();
</script>

<template><span /></template>
