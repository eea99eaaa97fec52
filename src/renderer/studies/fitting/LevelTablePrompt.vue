<script setup lang="ts">
import { pickFile } from '../../ui/api/files.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useRecord } from './record-store.ts';

const record = useRecord();

async function pick(): Promise<void> {
  const table = await pickFile();
  if (table) record.choose({ table });
}

function take(event: Event): void {
  const text = (event.target as HTMLTextAreaElement).value;
  record.choose({ table: text.trim() ? { name: 'Pasted cells', bytes: new TextEncoder().encode(text) } : undefined });
}
</script>

<template>
  <PanelCard title="Table of level and storage" help="It turns the recorded levels into volumes.">
    <template #tools><button @click="pick">Choose a file…</button></template>
    <textarea
      rows="3"
      aria-label="Cells of the table"
      placeholder="Or paste its cells here, with headings such as Level (m) and Storage (hm³)."
      @input="take"
    />
  </PanelCard>
</template>
