<script setup lang="ts">
/** Saves a chart as a picture, or all of its numbers as a table. */
import type { EChartsOption } from 'echarts';
import { computed, useTemplateRef } from 'vue';
import type { TableFormat } from '../../../core/exchange/formats.ts';
import { saveFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { saveTable, tableItems } from '../controls/table-items.ts';
import { useExportDescription, type ExportSubject } from '../export/subject.ts';
import { useTheme } from '../stores/theme.ts';
import type { PictureKey } from './caption.ts';
import type { ChartNumbers } from './chart-numbers.ts';

const props = defineProps<{
  name: string;
  option: () => EChartsOption;
  numbers: () => ChartNumbers;
  size: () => [number, number];
  /** For colours and shapes that the option's own legend does not explain. */
  pictureKey?: () => PictureKey;
  subject?: ExportSubject;
}>();
const [theme, root, describe] = [useTheme(), useTemplateRef<HTMLElement>('root'), useExportDescription()];

async function savePicture(format: 'png' | 'svg'): Promise<void> {
  const { chartToPng, chartToSvg } = await import('./chart-image.ts');
  const [width, height] = props.size();
  const { title, fileName, notes } = describe(props.name, root.value, props.subject);
  const key = props.pictureKey?.() ?? [];
  const picture = { title, notes, key, option: props.option(), width, height, palette: theme.palette };
  await saveFile({
    name: `${fileName}.${format}`,
    bytes: format === 'png' ? await chartToPng(picture) : chartToSvg(picture),
  });
}

function saveNumbers(format: TableFormat): Promise<void> {
  return saveTable({ name: props.name, ...props.numbers() }, describe(props.name, root.value, props.subject), format);
}

const items = computed(() => [
  { group: 'Picture', label: 'PNG image', run: () => savePicture('png') },
  { group: 'Picture', label: 'SVG drawing', run: () => savePicture('svg') },
  ...tableItems(saveNumbers, 'Numbers'),
]);
</script>

<template>
  <span ref="root">
    <MenuButton label="Export chart" aria-label="Export chart" class="quiet" :items="items">Export</MenuButton>
  </span>
</template>
