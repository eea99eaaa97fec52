<script setup lang="ts">
import { computed, onScopeDispose, ref } from 'vue';
import { listInWords } from '../../../core/base/units.ts';
import { api } from '../../ui/api/client.ts';
import { fileContents, pickFiles } from '../../ui/api/files.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useLive } from '../../ui/stores/calls.ts';
import { useFormats } from '../../ui/stores/formats.ts';
import { useProject } from '../../ui/stores/project.ts';
import { PASTED_CELLS, useData } from './data-store.ts';
import ExportSeries from './ExportSeries.vue';
import ImportView from './ImportView.vue';
import InflowPanel from './InflowPanel.vue';
import SeriesList from './SeriesList.vue';
import SeriesView from './SeriesView.vue';

const [project, data, formats] = [useProject(), useData(), useFormats()];
const { result: list, isBusy } = useLive(
  () => ({}),
  (input) => api.call('data.list', input),
);
const shown = computed(() => list.value?.find(({ name }) => name === data.selected) ?? list.value?.at(0));
const [isOver, isPasting, isComputing] = [ref(false), ref(false), ref(false)];

async function pick(): Promise<void> {
  data.open(await pickFiles());
}

async function onDrop({ dataTransfer }: DragEvent): Promise<void> {
  isOver.value = false;
  data.open(await fileContents(dataTransfer?.files));
}

function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain');
  if (!text || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  isPasting.value = false;
  data.open({ name: PASTED_CELLS, bytes: new TextEncoder().encode(text) });
}
addEventListener('paste', onPaste);
onScopeDispose(() => removeEventListener('paste', onPaste));
const focus = (element: unknown): void => (element instanceof HTMLElement ? element.focus() : undefined);
</script>

<template>
  <div
    class="target"
    :class="{ over: isOver }"
    @dragover="isOver = $event.dataTransfer?.types.includes('Files') ?? false"
    @dragleave="isOver = false"
    @drop="onDrop"
  >
    <ImportView v-if="data.file" :key="data.opened" />
    <ScreenFrame
      v-else
      title="Data"
      help="Drop one file or several here, or paste cells. You see how they are read before anything is stored."
      side-width="270px"
    >
      <template #tools>
        <ExportSeries v-if="project.series.length > 0" label="Export all" />
        <button v-if="project.series.length > 1" :aria-expanded="isComputing" @click="isComputing = !isComputing">
          Inflow from levels
        </button>
        <button :aria-expanded="isPasting" @click="isPasting = !isPasting">Paste cells</button>
        <button class="primary" @click="pick">Import a file…</button>
      </template>
      <template v-if="list?.length" #side>
        <div class="stack" :aria-busy="isBusy">
          <SeriesList :list="list" :selected="shown?.name" @pick="data.selected = $event" />
        </div>
      </template>
      <textarea
        v-if="isPasting"
        :ref="focus"
        rows="3"
        aria-label="Cells to paste"
        placeholder="Copy the cells in your spreadsheet, with their dates and headings, and paste them here."
        @keydown.esc="isPasting = false"
      />
      <InflowPanel v-if="isComputing" @close="isComputing = false" />
      <WarningList :warnings="data.warnings" label="Notes on the last change">
        <button class="quiet" aria-label="Dismiss the notes" @click="data.warnings = []">✕</button>
      </WarningList>
      <div v-if="shown" class="stack" :aria-busy="isBusy"><SeriesView :key="shown.name" :summary="shown" /></div>
      <EmptyState
        v-else-if="list"
        title="No series yet"
        :text="`Import inflows, levels, rain, prices and forecasts as agencies publish them: ${listInWords(formats.known.read)}.`"
      />
    </ScreenFrame>
  </div>
</template>

<style scoped>
.target {
  height: 100%;
}
.over {
  background: var(--accent-wash);
  outline: 2px dashed var(--accent);
  outline-offset: -6px;
}
</style>
