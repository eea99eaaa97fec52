<script setup lang="ts">
import { api } from '../../ui/api/client.ts';
import { pickFile, saveFile } from '../../ui/api/files.ts';
import { saveCopy } from '../../ui/dialogs/projects.ts';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import AboutPanel from './AboutPanel.vue';
import BackupsPanel from './BackupsPanel.vue';
import TakePanel from './TakePanel.vue';
import VersionsPanel from './VersionsPanel.vue';

const project = useProject();

async function exportText(): Promise<void> {
  await saveFile(await api.call('project.export'));
}

async function openText(): Promise<void> {
  const from = await pickFile('.json');
  if (!from) return;
  const { path } = await api.call('project.create', { from, unfinished: true });
  useMessages().tell(`You are now working in ${path}`);
}
</script>

<template>
  <ScreenFrame
    title="Project"
    :help="project.summary?.readOnly ? undefined : 'Every edit is saved as you make it.'"
    side-width="clamp(320px, 40%, 620px)"
  >
    <template #tools>
      <button title="The model and its series as JSON, for diffs and scripts" @click="exportText">
        Export as text
      </button>
      <button title="Make a new project from exported text" @click="openText">Open exported text</button>
      <button @click="saveCopy()">Save a copy</button>
    </template>
    <template #side>
      <AboutPanel />
    </template>
    <VersionsPanel />
    <TakePanel />
    <BackupsPanel />
  </ScreenFrame>
</template>
