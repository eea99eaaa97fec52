<script setup lang="ts">
import { api } from '../../api/client.ts';
import { saveFile } from '../../api/files.ts';
import { saveCopy } from '../../api/projects.ts';
import ScreenFrame from '../../controls/ScreenFrame.vue';
import AboutPanel from './AboutPanel.vue';
import BackupsPanel from './BackupsPanel.vue';
import TakePanel from './TakePanel.vue';
import VersionsPanel from './VersionsPanel.vue';

async function exportText(): Promise<void> {
  await saveFile(await api.call('project.export'));
}
</script>

<template>
  <ScreenFrame title="Project" help="Every edit is saved as you make it.">
    <template #tools>
      <button title="The model and its series as JSON, for diffs and scripts" @click="exportText">
        Export as text
      </button>
      <button @click="saveCopy()">Save a copy</button>
    </template>
    <template #side>
      <AboutPanel />
      <BackupsPanel />
    </template>
    <VersionsPanel />
    <TakePanel />
  </ScreenFrame>
</template>
