<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { ArrivalChoices } from '../../../../core/studies/operation/index.ts';
import type { Output } from '../../../../main/api/api.ts';
import { api } from '../../../ui/api/client.ts';
import JobProgress from '../../../ui/controls/JobProgress.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { chooseFolder } from '../../../ui/dialogs/projects.ts';
import { useJob } from '../../../ui/stores/calls.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useReadings } from './readings-store.ts';

const OUTCOMES = { read: 'New', repeated: 'Repeated', waiting: 'Waiting', left: 'Not read' };

const [project, readings, job] = [useProject(), useReadings(), useJob()];
const folder = computed(() => project.model.readingsFolder?.path);
const summary = shallowRef<Output<'readings.folder'>>();
const revises = ref(false);
watch(folder, () => (summary.value = undefined));

function name(path: string | undefined): void {
  if (path === undefined || path === folder.value) return;
  project.edit('Name the folder of readings', (model) => {
    if (path === '') delete model.readingsFolder;
    else model.readingsFolder = { path, read: [] };
  });
}

async function look(): Promise<void> {
  summary.value = await job.run((options) => api.call('readings.folder', { revises: revises.value }, options));
}

async function accept(questioned?: ArrivalChoices['questioned']): Promise<void> {
  const input = { accept: true, only: summary.value?.signatures, revises: revises.value, questioned };
  summary.value = await job.run((options) => api.call('readings.folder', input, options));
  if (summary.value?.isStored && summary.value.time) readings.goTo(summary.value.time);
}
</script>

<template>
  <PanelCard
    title="Files from gauges and forecasters"
    help="Name the folder into which they arrive. Each new file is read as the last of its kind was on the Data screen."
  >
    <div class="row">
      <input
        class="path"
        aria-label="Folder of readings"
        placeholder="No folder"
        :value="folder"
        @change="name(($event.target as HTMLInputElement).value.trim())"
      />
      <button @click="chooseFolder('The folder of readings').then(name)">Choose…</button>
      <button v-if="folder" :disabled="job.isRunning" @click="look">Read new files</button>
    </div>
    <JobProgress :job="job" label="Reading the folder" />
    <template v-if="summary">
      <p v-if="summary.files.length === 0" class="muted" role="status">No new file has arrived.</p>
      <ul v-else aria-label="Files that have arrived">
        <li v-for="{ file, outcome, message } in summary.files" :key="file">
          <strong translate="no">{{ file }}</strong>
          <span :class="outcome === 'left' ? 'warning' : 'muted'"> · {{ OUTCOMES[outcome] }}. </span>{{ message }}
        </li>
      </ul>
      <WarningList :warnings="summary.warnings" />
      <WarningList label="Questions" :warnings="summary.questions.map(({ text }) => text)" />
      <p v-if="summary.isStored" role="status">Accepted. Undo takes it back.</p>
      <div v-else-if="summary.signatures.length > 0" class="row">
        <template v-if="summary.questions.length > 0">
          <button @click="accept('omit')">Accept without the questioned values</button>
          <button v-if="summary.questions.some(({ isImpossible }) => !isImpossible)" @click="accept('confirm')">
            They are right
          </button>
        </template>
        <button v-else @click="accept()">Accept</button>
        <label v-if="summary.hasRevisions" class="inline">
          <input v-model="revises" type="checkbox" @change="look" />
          Take the files’ revised values
        </label>
      </div>
    </template>
  </PanelCard>
</template>

<style scoped>
.path {
  flex: 1;
  max-width: 520px;
}
ul {
  max-height: 240px;
  margin: 0;
  padding-left: 18px;
  overflow: auto;
}
</style>
