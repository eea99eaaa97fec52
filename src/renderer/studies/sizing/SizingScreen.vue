<script setup lang="ts">
import { pickFiles } from '../../ui/api/files.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useData } from '../../workbench/data/data-store.ts';
import ImportView from '../../workbench/data/ImportView.vue';
import CompareAlternatives from './CompareAlternatives.vue';
import SizingForm from './SizingForm.vue';
import SizingSteps from './SizingSteps.vue';
import { useSizing } from './store.ts';

const project = useProject();
const [sizing, data] = [useSizing(), useData()];
const TABS = [
  { id: 'size', label: 'Size a dam' },
  { id: 'compare', label: 'Compare alternatives' },
] as const;

async function openFile(): Promise<void> {
  data.open(await pickFiles());
}
const sizeOn = (names: string[]): void => void sizing.turnTo(names).catch(useMessages().showError);
</script>

<template>
  <ImportView v-if="data.file" :key="data.opened" :when-done="sizeOn" />
  <ScreenFrame v-else title="Sizing" help="Work out a dam for a river, and compare it with others." side-width="280px">
    <template #tools>
      <button v-if="sizing.tab === 'size' && sizing.request" @click="openFile">Import a file…</button>
      <TabBar v-model="sizing.tab" label="Part of the study" :tabs="TABS" />
    </template>
    <template v-if="sizing.tab === 'size' && sizing.request" #side>
      <SizingForm :request="sizing.request" />
    </template>

    <template v-if="sizing.tab === 'size'">
      <SizingSteps v-if="sizing.request" :request="sizing.request" />
      <EmptyState
        v-else-if="sizing.isLoaded"
        title="Start with the river’s flows"
        text="It takes daily or monthly flows, the longer the better. From them and a power target come the storage, the head and the number of outlets."
      >
        <button class="primary" @click="openFile">Import a file…</button></EmptyState
      >
    </template>
    <CompareAlternatives v-else-if="project.model.scenarios.length > 0" />
    <EmptyState
      v-else
      title="No alternatives yet"
      text="Size a dam and add it as an alternative. Every scenario of the project is one too."
    >
      <button class="primary" @click="sizing.tab = 'size'">Begin with the sizing</button>
    </EmptyState>
  </ScreenFrame>
</template>
