<script setup lang="ts">
import { onMounted, ref, shallowRef } from 'vue';
import icon from '../../../resources/icon.svg';
import { useRecord } from '../studies/fitting/record-store.ts';
import { api, type Output } from '../ui/api/client.ts';
import { fileContent, pickFile } from '../ui/api/files.ts';
import { newProject, openProject } from '../ui/dialogs/projects.ts';

const examples = shallowRef<Output<'project.examples'>>([]);
const recent = shallowRef<Output<'project.recent'>>([]);
onMounted(async () => {
  [examples.value, recent.value] = await Promise.all([api.call('project.examples'), api.call('project.recent')]);
});

const isOpening = ref(false);
async function openExample(example: string): Promise<void> {
  isOpening.value = true;
  await api.call('project.create', { example }).finally(() => (isOpening.value = false));
}

const [record, isOver] = [useRecord(), ref(false)];
async function pickRecord(): Promise<void> {
  record.open(await pickFile());
}

async function onDrop({ dataTransfer }: DragEvent): Promise<void> {
  isOver.value = false;
  const file = dataTransfer?.files[0];
  if (file) record.open(await fileContent(file));
}
</script>

<template>
  <main
    class="start"
    @dragover="isOver = $event.dataTransfer?.types.includes('Files') ?? false"
    @dragleave="isOver = false"
    @drop="onDrop"
  >
    <header class="row">
      <img :src="icon" alt="" width="52" height="52" />
      <div>
        <h1>Headrace</h1>
        <p class="muted">Write operating rules as sentences, see what they do and why, and tune them.</p>
      </div>
      <span class="row push"><slot /></span>
      <button class="primary" @click="newProject()">New project</button>
      <button @click="openProject()">Open a project</button>
    </header>

    <button class="card record" :class="{ over: isOver }" @click="pickRecord">
      <strong>Start from a record</strong>
      <span class="muted"
        >Drop a file of a reservoir’s storage and release here, or click to choose one. Headrace finds the rules by
        which it was run, and makes a project of them.</span
      >
    </button>

    <section class="stack" aria-labelledby="examples">
      <div>
        <h2 id="examples">Examples</h2>
        <p class="help">Each opens as a project of your own, with synthetic series that a real record can replace.</p>
      </div>
      <div class="examples">
        <button
          v-for="example in examples"
          :key="example.id"
          class="card"
          :disabled="isOpening"
          @click="openExample(example.id)"
        >
          <strong>{{ example.title }}</strong>
          <span class="muted">{{ example.summary }}</span>
        </button>
      </div>
    </section>

    <section class="stack tight" aria-labelledby="recent">
      <h2 id="recent">Recent projects</h2>
      <p v-if="recent.length === 0" class="muted">None yet. Open an example, or begin a new project.</p>
      <button
        v-for="each in recent"
        :key="each.path"
        class="quiet recent"
        :disabled="each.missing"
        @click="openProject(each.path)"
      >
        <strong>{{ each.name }}</strong>
        <span translate="no">{{ each.missing ? `Not found at ${each.path}` : each.path }}</span>
      </button>
    </section>
  </main>
</template>

<style scoped>
.start {
  display: grid;
  gap: 36px;
  max-width: 960px;
  margin: auto;
  padding: 9vh 24px 40px;
}
header {
  gap: 14px;
}
h1 {
  font-size: 26px;
  line-height: 1.2;
}
.examples {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(270px, 1fr));
  gap: var(--gap);
}
.card {
  display: grid;
  gap: 4px;
  align-content: start;
  padding: 14px;
  border-color: var(--line);
  border-radius: 8px;
  font-weight: 400;
  text-align: left;
  white-space: normal;
}
.record {
  border-style: dashed;
  border-color: var(--edge);
}
.over,
.card:hover:enabled {
  border-color: var(--accent);
  background: var(--surface);
}
.card strong {
  color: var(--accent);
  font-size: 15px;
}
.recent {
  display: flex;
  gap: 12px;
  align-items: baseline;
  margin-inline: -8px;
  font-weight: 400;
}
.recent strong {
  color: var(--text);
}
.recent span {
  overflow: hidden;
  text-overflow: ellipsis;
}
</style>
