<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { saveFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { useTheme } from '../stores/theme.ts';

const props = defineProps<{ name: string; option: () => EChartsOption; size?: () => [number, number] }>();
const theme = useTheme();

async function save(format: 'png' | 'svg'): Promise<void> {
  const { chartToPng, chartToSvg } = await import('./chart-image.ts');
  const [width, height] = props.size?.() ?? [800, 400];
  const picture = { title: props.name, option: props.option(), width, height, palette: theme.palette };
  await saveFile({
    name: `${props.name}.${format}`,
    bytes: format === 'png' ? await chartToPng(picture) : chartToSvg(picture),
  });
}
const items = [
  { label: 'PNG image', run: () => save('png') },
  { label: 'SVG drawing', run: () => save('svg') },
];
</script>

<template>
  <MenuButton label="Export chart" aria-label="Export chart" class="quiet" :items="items">Export</MenuButton>
</template>
