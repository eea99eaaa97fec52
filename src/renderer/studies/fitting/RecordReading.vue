<script setup lang="ts">
/** The import's controls for the sheet, the header row and the like. The file is looked at once they are opened. */
import { ref, shallowRef, watch } from 'vue';
import type { Preview } from '../../../core/exchange/formats.ts';
import { api } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import ReadingOptions from '../../workbench/data/ReadingOptions.vue';
import { useRecord } from './record-store.ts';

const record = useRecord();
const looking = useJob();
const isOpen = ref(false);
const preview = shallowRef<Preview>();

watch([isOpen, () => record.file, () => record.choices.hints], async ([isWanted, file, hints]) => {
  if (!isWanted || !file) return;
  const found = await looking.run((options) => api.call('fitting.previewFile', { file, hints }, options));
  if (hints === record.choices.hints) preview.value = found;
});
</script>

<template>
  <details @toggle.self="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary>Sheet, header row and dates</summary>
    <ReadingOptions v-if="isOpen" :hints="record.choices.hints ?? {}" :preview="preview" @hint="record.hint" />
  </details>
</template>
