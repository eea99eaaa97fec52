<script setup lang="ts">
import { computed, ref, type Component } from 'vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TabBar from '../../ui/controls/TabBar.vue';
import FrequencyForm from './FrequencyForm.vue';
import FrequencyPanel from './FrequencyPanel.vue';
import LevelFrequencyForm from './LevelFrequencyForm.vue';
import LevelFrequencyPanel from './LevelFrequencyPanel.vue';
import RoutingForm from './RoutingForm.vue';
import RoutingPanel from './RoutingPanel.vue';

interface Tab {
  readonly id: string;
  readonly label: string;
  readonly main: Component;
  readonly side?: Component;
  readonly page?: string;
}

const TABS: readonly Tab[] = [
  { id: 'route', label: 'Route a flood', main: RoutingPanel, side: RoutingForm },
  { id: 'frequency', label: 'Frequency', page: 'flood-frequency.md', main: FrequencyPanel, side: FrequencyForm },
  {
    id: 'levels',
    label: 'How often how high',
    page: 'flood-frequency.md',
    main: LevelFrequencyPanel,
    side: LevelFrequencyForm,
  },
];
const chosen = ref(TABS.at(0)?.id);
const tab = computed(() => TABS.find(({ id }) => id === chosen.value));
</script>

<template>
  <ScreenFrame title="Floods" help="Will the dam hold, and what do the gates do?" side-width="clamp(340px, 30%, 460px)">
    <template #tools><TabBar v-model="chosen" label="Part of the study" :tabs="TABS" /></template>
    <template v-if="tab?.side" #side><component :is="tab.side" /></template>
    <component :is="tab.main" v-if="tab" />
  </ScreenFrame>
</template>
