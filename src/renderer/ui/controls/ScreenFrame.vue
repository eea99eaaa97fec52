<script setup lang="ts">
/** A screen: its title and tools, then a main area beside an optional side column. Each scrolls on its own. */
import { describeExports } from '../export/subject.ts';
import { useNavigation } from '../stores/navigation.ts';

const { title, sideWidth = '320px' } = defineProps<{
  title: string;
  help?: string;
  sideWidth?: string;
  sideLast?: boolean;
}>();
describeExports(() => ({ facts: { Screen: title } }));
const navigation = useNavigation();
</script>

<template>
  <div class="screen">
    <header class="row">
      <h1>{{ title }}</h1>
      <button
        class="manual"
        aria-label="Help"
        title="The manual’s page for this screen (F1)"
        @click="navigation.isHelpOpen = true"
      >
        ?
      </button>
      <p v-if="help" class="help">{{ help }}</p>
      <div class="row tools"><slot name="tools" /></div>
    </header>
    <div class="body" :class="{ 'side-last': sideLast }">
      <div v-if="$slots.side" class="stack pane side" :style="{ width: sideWidth }"><slot name="side" /></div>
      <div class="stack pane main"><slot /></div>
    </div>
  </div>
</template>

<style scoped>
.screen {
  display: flex;
  flex-direction: column;
  height: 100%;
}
header {
  gap: 4px 14px;
  min-height: 50px;
  padding: 8px 16px;
}
.manual {
  width: 22px;
  min-height: 22px;
  margin-left: -6px;
  padding: 0;
  border-radius: 50%;
  color: var(--muted);
}
.help {
  flex: 1 1 200px;
}
.tools {
  margin-left: auto;
}
.body {
  display: flex;
  flex: 1;
  gap: var(--gap);
  min-height: 0;
  padding-inline: 16px;
}
.side-last {
  flex-direction: row-reverse;
}
.pane {
  position: relative;
  padding-bottom: 16px;
  overflow: hidden auto;
}
.pane > :deep(*) {
  flex-shrink: 0;
}
.side {
  flex: none;
}
.main {
  flex: 1;
}
</style>
