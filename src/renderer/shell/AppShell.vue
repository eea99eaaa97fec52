<script setup lang="ts">
import { computed, defineAsyncComponent, onMounted, ref, watchEffect } from 'vue';
import { listenForCommands } from './commands.ts';
import StartScreen from './StartScreen.vue';
import { useRecord } from '../studies/fitting/record-store.ts';
import { useMessages } from '../ui/stores/messages.ts';
import { useNavigation } from '../ui/stores/navigation.ts';
import { useProject } from '../ui/stores/project.ts';
import { useTheme } from '../ui/stores/theme.ts';
import ReadOnlyNotice from './ReadOnlyNotice.vue';
import RunningWork from './RunningWork.vue';
import { SCREENS } from './screens.ts';
import SideBar from './SideBar.vue';
import StatusBar from './StatusBar.vue';

const WhyPanel = defineAsyncComponent(() => import('../ui/runs/WhyPanel.vue'));
const RecordStart = defineAsyncComponent(() => import('./RecordStart.vue'));
const CommandPalette = defineAsyncComponent(() => import('./CommandPalette.vue'));
const ManualDialog = defineAsyncComponent(() => import('./manual/ManualDialog.vue'));
const isFinding = ref(false);
const record = useRecord();
const [project, navigation, messages, theme] = [useProject(), useNavigation(), useMessages(), useTheme()];
listenForCommands({
  undo: project.undo,
  redo: project.redo,
  find: () => (isFinding.value = project.summary !== undefined),
  manual: () => (navigation.isHelpOpen = true),
  state: () => [project.model, project.revision],
  isSaving: project.isSaving,
  saved: project.saved,
  showError: messages.showError,
});
const connected = project.connect();
onMounted(() => Promise.all([connected, theme.restore()]));

const screen = computed(() => SCREENS.find(({ id }) => id === navigation.screen));
// The first screen's code loads while the project is still being opened.
void screen.value?.load();
watchEffect(() => (document.title = project.summary ? `${project.model.name} – Headrace` : 'Headrace'));
const helpPage = computed(() => {
  if (project.summary) return navigation.helpPage ?? screen.value?.page ?? 'README.md';
  return record.file ? 'from-a-record.md' : 'README.md';
});

/** A box or a list goes on showing a choice that was refused, until it is drawn afresh from the model. */
const refusalsUndone = ref(0);
</script>

<template>
  <div
    v-if="project.summary"
    :key="`${project.summary.path} ${refusalsUndone}`"
    class="shell"
    @change="refusalsUndone = project.refusals"
  >
    <SideBar @find="isFinding = true" />
    <main>
      <ReadOnlyNotice v-if="project.summary.readOnly" :path="project.summary.path" :reason="project.summary.readOnly" />
      <div class="screen"><component :is="screen?.component" /></div>
    </main>
    <WhyPanel v-if="navigation.question" :question="navigation.question" />
    <StatusBar class="status" />
    <CommandPalette v-if="isFinding" @close="isFinding = false" />
  </div>
  <RecordStart v-else-if="record.file" />
  <StartScreen v-else-if="project.isReady"
    ><RunningWork /><button @click="navigation.isHelpOpen = true">Manual</button></StartScreen
  >
  <ManualDialog v-if="navigation.isHelpOpen" :place="helpPage" @close="navigation.isHelpOpen = false" />
  <div class="stack messages">
    <div
      v-for="{ id, text, isError } in messages.messages"
      :key="id"
      class="notice"
      :class="{ bad: isError }"
      :role="isError ? 'alert' : 'status'"
    >
      <span>{{ text }}</span>
      <button class="quiet" aria-label="Dismiss" @click="messages.dismiss(id)">✕</button>
    </div>
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: minmax(0, 1fr) auto / auto minmax(0, 1fr) auto;
  height: 100%;
}
main {
  display: flex;
  flex-direction: column;
}
.screen {
  flex: 1;
  min-height: 0;
}
.status {
  grid-area: 2 / 1 / 3 / 4;
}
.messages {
  position: fixed;
  bottom: 40px;
  left: 50%;
  z-index: 20;
  max-width: 560px;
  translate: -50%;
}
.messages .notice {
  display: flex;
  gap: 12px;
  align-items: center;
  justify-content: space-between;
  border: 1px solid var(--edge);
  box-shadow: var(--shadow);
}
</style>
