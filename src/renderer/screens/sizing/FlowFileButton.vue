<script setup lang="ts">
import { api } from '../../api/client.ts';
import { pickFile } from '../../api/files.ts';

async function open(): Promise<void> {
  const file = await pickFile();
  if (file) await api.call('data.import', { file });
}
</script>

<template>
  <button @click="open">Open a flow file…</button>
</template>
