<script setup lang="ts">
import { api } from '../ui/api/client.ts';
import { openProject, saveCopy } from '../ui/dialogs/projects.ts';
import { useMessages } from '../ui/stores/messages.ts';

const { path } = defineProps<{ path: string; reason: string }>();

async function tryAgain(): Promise<void> {
  await openProject(path);
  if ((await api.call('project.current'))?.readOnly) useMessages().tell('It can still only be read.');
}
</script>

<template>
  <div class="notice warning" role="group" aria-label="Open for reading">
    <p>
      <strong>Open for reading: edits are refused, and results are not kept.</strong>
      <span translate="no">{{ reason }}</span>
    </p>
    <button @click="saveCopy()">Work in a copy</button>
    <button @click="tryAgain">Try again</button>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  gap: 8px;
  align-items: center;
  border-radius: 0;
}
p {
  display: grid;
  flex: 1;
  overflow-wrap: anywhere;
}
</style>
