<script setup lang="ts">
/** Saves or prints a self-contained page. */
import { printToPdf, saveFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { useProject } from '../stores/project.ts';

interface Page {
  readonly name: string;
  readonly html: string;
}

const props = defineProps<{ label: string; write: () => Promise<Page> }>();

async function written(): Promise<Page> {
  await useProject().saved();
  return props.write();
}
const items = [
  {
    label: 'Save as a web page',
    run: () =>
      written().then(({ name, html }) => saveFile({ name: `${name}.html`, bytes: new TextEncoder().encode(html) })),
  },
  { label: 'Print, or save as PDF', run: () => written().then(({ name, html }) => printToPdf(name, html)) },
];
</script>

<template>
  <MenuButton :label="label" :items="items" />
</template>
