<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { describeTime } from '../../../core/base/time.ts';
import { api } from '../../ui/api/client.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { ask } from '../../ui/dialogs/projects.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import DifferenceTable from './DifferenceTable.vue';

const [project, messages] = [useProject(), useMessages()];
const isReadOnly = computed(() => project.summary?.readOnly !== undefined);
/** Saving or deleting a version is no edit, so nothing else would ask for the list again. */
const changes = ref(0);
const { result: versions } = useLive(
  () => changes.value,
  async () => (await api.call('versions.list')).reverse(),
);

/** No name stands for the project as it is now. */
const [from, to] = [ref<string>(), ref<string>()];
watch(versions, (list = [], earlier) => {
  const exists = (name?: string): boolean => list.some((version) => version.name === name);
  if (!exists(from.value) || list.length !== earlier?.length) from.value = list[0]?.name;
  if (!exists(to.value)) to.value = undefined;
});
const {
  result: differences,
  error,
  isBusy,
} = useLive(
  () => (from.value === undefined ? undefined : { from: from.value, to: to.value }),
  (sides) => api.call('versions.compare', sides),
);

const name = ref('');
async function save(): Promise<void> {
  await project.saved();
  await api.call('versions.save', { name: name.value });
  name.value = '';
  changes.value++;
}

async function restore(version: string): Promise<void> {
  await project.saved();
  await api.call('versions.restore', { name: version });
  messages.tell(`Restored “${version}”. Undo brings back what you had.`);
}

async function remove(version: string): Promise<void> {
  if (!(await ask({ title: `Delete “${version}”?`, text: 'This cannot be undone.', confirm: 'Delete the version' })))
    return;
  await api.call('versions.remove', { name: version });
  changes.value++;
}
</script>

<template>
  <PanelCard title="Versions" help="A version keeps the model and its series under a name, inside the project file.">
    <template #tools>
      <form class="row" @submit.prevent="save">
        <input
          v-model="name"
          aria-label="Name of the version"
          placeholder="Approved for 2027"
          size="26"
          :disabled="isReadOnly"
        />
        <button class="primary" :disabled="isReadOnly || !name.trim()">Save a version</button>
      </form>
    </template>
    <p v-if="versions?.length === 0" class="muted">
      None yet. Save one before you try something, to compare with it or return to it.
    </p>
    <template v-else-if="versions">
      <table aria-label="Saved versions">
        <tbody>
          <tr v-for="version in versions" :key="version.name">
            <th scope="row" class="name">
              {{ version.name }} <span v-if="version.current" class="badge good">as now</span>
            </th>
            <td class="number muted">{{ describeTime(version.saved) }}</td>
            <td class="number">
              <button :disabled="isReadOnly || version.current" @click="restore(version.name)">Restore</button>
              <button class="quiet" :disabled="isReadOnly" @click="remove(version.name)">Delete</button>
            </td>
          </tr>
        </tbody>
      </table>
      <div class="row">
        <h3>What changed</h3>
        <label class="inline">
          from
          <select v-model="from">
            <option v-for="version in versions" :key="version.name" :value="version.name">{{ version.name }}</option>
          </select>
        </label>
        <label class="inline">
          to
          <select v-model="to">
            <option :value="undefined">Now</option>
            <option v-for="version in versions" :key="version.name" :value="version.name">{{ version.name }}</option>
          </select>
        </label>
      </div>
      <p v-if="error" class="notice bad">{{ error }}</p>
      <DifferenceTable
        v-else-if="differences"
        :differences="differences"
        :before="from ?? ''"
        :after="to ?? 'Now'"
        :aria-busy="isBusy"
      />
    </template>
  </PanelCard>
</template>

<style scoped>
.name {
  width: 100%;
  overflow-wrap: anywhere;
}
select {
  max-width: 240px;
}
</style>
