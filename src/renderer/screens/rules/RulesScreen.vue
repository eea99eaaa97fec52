<script setup lang="ts">
import PanelCard from '../../controls/PanelCard.vue';
import ScreenFrame from '../../controls/ScreenFrame.vue';
import { useLiveRun } from '../../runs/live-run.ts';
import RunPlot from '../../runs/RunPlot.vue';

const { view } = useLiveRun(() => ({ element: 'Porce II' }));
</script>

<template>
  <ScreenFrame title="Rules"
    ><PanelCard v-if="view"><RunPlot :view="view" :run="{}" /></PanelCard
  ></ScreenFrame>
</template>
