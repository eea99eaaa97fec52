<script setup lang="ts">
/** Saves or prints a self-contained page. */
import { describeProblem, type Problem } from '../../../core/base/errors.ts';
import { printToPdf, saveFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';

interface Page {
  readonly name: string;
  readonly html: string;
  readonly warnings?: readonly Problem[];
}

const props = defineProps<{ label: string; write: () => Promise<Page> }>();

async function written(): Promise<Page> {
  await useProject().saved();
  const page = await props.write();
  if (page.warnings?.length) useMessages().warn(page.warnings.map(describeProblem).join(' '));
  return page;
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
