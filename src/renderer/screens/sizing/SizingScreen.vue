<script setup lang="ts">
import EmptyState from '../../controls/EmptyState.vue';
import ScreenFrame from '../../controls/ScreenFrame.vue';
import TabBar from '../../controls/TabBar.vue';
import { useProject } from '../../stores/project.ts';
import CompareAlternatives from './CompareAlternatives.vue';
import FlowFileButton from './FlowFileButton.vue';
import SizingForm from './SizingForm.vue';
import SizingSteps from './SizingSteps.vue';
import { useSizing } from './store.ts';

const project = useProject();
const sizing = useSizing();
const TABS = [
  { id: 'size', label: 'Size a dam' },
  { id: 'compare', label: 'Compare alternatives' },
] as const;
</script>

<template>
  <ScreenFrame title="Sizing" side-width="250px">
    <template #tools>
      <FlowFileButton v-show="sizing.tab === 'size'" :class="{ primary: !sizing.request }" />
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
        text="Open a flow file, with the button above: daily or monthly flows with their unit, the longer the better. From them and a power target come the storage, the head and the number of outlets."
      />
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
