<script setup lang="ts">
import { computed, ref } from 'vue';
import { messageOf } from '../../../core/base/errors.ts';
import type { Folder } from '../../../main/api/host.ts';
import { callHost } from '../api/client.ts';
import DialogFrame from './DialogFrame.vue';

/** With `newName` it asks where a new file goes, and without for one that exists, or for a folder. */
const props = defineProps<{ title: string; start: Folder; newName?: string; isForFolder?: boolean }>();
const emit = defineEmits<{ done: [path?: string] }>();

const folder = ref(props.start);
const typedFolder = ref(props.start.path);
const name = ref(props.newName ?? '');
const problem = ref('');
const isComplete = computed(() => props.isForFolder || name.value.trim() !== '');
const projects = computed(() => (props.isForFolder ? [] : folder.value.projects));

function inside({ path, separator }: Folder, entry: string): string {
  return path.endsWith(separator) ? path + entry : path + separator + entry;
}

async function enter(path: string): Promise<boolean> {
  try {
    folder.value = await callHost('browser.listFolder', { path });
    typedFolder.value = folder.value.path;
    problem.value = '';
  } catch (error) {
    problem.value = messageOf(error);
  }
  return !problem.value;
}

async function choose(): Promise<void> {
  if (!isComplete.value || !(await enter(typedFolder.value))) return;
  if (props.isForFolder) return emit('done', folder.value.path);
  const file = /\.headrace$/i.test(name.value) ? name.value : `${name.value.trim()}.headrace`;
  const exists = folder.value.projects.includes(file);
  if (/[\\/]/.test(file)) problem.value = 'Put the folder in the box above, and only the name here.';
  else if (props.newName === undefined && !exists) problem.value = `There is no ${file} in this folder.`;
  else if (props.newName !== undefined && exists) problem.value = `${file} already exists. Choose another name.`;
  else emit('done', inside(folder.value, file));
}
</script>

<template>
  <DialogFrame
    :title="title"
    :confirm="isForFolder ? 'Choose this folder' : newName === undefined ? 'Open' : 'Save'"
    :width="560"
    :disabled="!isComplete"
    @confirm="choose"
    @cancel="emit('done')"
  >
    <div class="row folder">
      <label class="field">
        <span>Folder</span>
        <input v-model="typedFolder" @keydown.enter.prevent="enter(typedFolder)" />
      </label>
      <button type="button" :disabled="!folder.parent" @click="enter(folder.parent ?? folder.path)">Up</button>
    </div>
    <div class="entries">
      <button
        v-for="entry in projects"
        :key="entry"
        type="button"
        :aria-pressed="entry === name"
        @click="name = entry"
        @dblclick="choose"
      >
        {{ entry }}
      </button>
      <button
        v-for="entry in folder.folders"
        :key="entry"
        type="button"
        class="muted"
        @click="enter(inside(folder, entry))"
      >
        {{ entry }}{{ folder.separator }}
      </button>
      <p v-if="projects.length + folder.folders.length === 0" class="help">
        No {{ isForFolder ? '' : 'projects or ' }}folders here.
      </p>
    </div>
    <label v-if="!isForFolder" class="field"><span>File name</span><input v-model="name" autofocus /></label>
    <p v-if="problem" class="notice bad" role="alert">{{ problem }}</p>
  </DialogFrame>
</template>

<style scoped>
.folder {
  align-items: end;
}
.folder .field {
  flex: 1;
}
.entries {
  height: 280px;
  padding: 4px;
  overflow: hidden auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.entries button {
  display: block;
  width: 100%;
  overflow: hidden;
  border: 0;
  text-align: left;
  text-overflow: ellipsis;
}
</style>
