<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { Problem } from '../../core/base/errors.ts';
import { plural, type UnitSystem } from '../../core/base/units.ts';
import { stopsARun } from '../../core/engine/model.ts';
import { api } from '../ui/api/client.ts';
import PopOver from '../ui/controls/PopOver.vue';
import ProblemList from '../ui/controls/ProblemList.vue';
import { useNavigation } from '../ui/stores/navigation.ts';
import { useProject } from '../ui/stores/project.ts';
import { useTheme, type ThemeChoice } from '../ui/stores/theme.ts';
import RunningWork from './RunningWork.vue';

const [project, navigation, theme] = [useProject(), useNavigation(), useTheme()];

// The whole check reads every series in every period, so it waits for a pause in the editing.
const PAUSE = 400;
const [checked, checkedRevision] = [ref<readonly Problem[]>(), ref<number>()];
watch(
  () => project.revision,
  (revision, _, onCleanup) => {
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const found = await api.call('runs.check').catch(() => undefined);
      if (isCurrent) [checked.value, checkedRevision.value] = [found, revision];
    }, PAUSE);
    onCleanup(() => {
      isCurrent = false;
      clearTimeout(timer);
    });
  },
  { immediate: true },
);
const isChecked = computed(() => checkedRevision.value === project.revision && !project.isChanging);
const problems = computed(() => (project.problems.some(stopsARun) ? project.problems : (checked.value ?? [])));
const errorCount = computed(() => problems.value.filter(stopsARun).length);
const problemsLabel = computed(() =>
  errorCount.value > 0 ? plural(errorCount.value, 'problem') : plural(problems.value.length, 'warning'),
);
const syntheticCount = computed(() => project.series.filter(({ synthetic }) => synthetic).length);
/** A copy or a recovered backup has the name of its original, and only its file tells them apart. */
const fileName = computed(() => project.summary?.path.split(/[\\/]/).at(-1));

const units = computed({
  get: () => project.units,
  set: (value: UnitSystem) => project.edit('Change the units', (model) => (model.units = value)),
});
const look = computed({ get: () => theme.choice, set: (value: ThemeChoice) => void theme.choose(value) });
</script>

<template>
  <footer class="row">
    <button
      class="quiet"
      :disabled="!project.summary?.undo"
      :title="project.summary?.undo"
      data-repeats
      @click="project.undo"
    >
      Undo
    </button>
    <button
      class="quiet"
      :disabled="!project.summary?.redo"
      :title="project.summary?.redo"
      data-repeats
      @click="project.redo"
    >
      Redo
    </button>
    <PopOver
      v-if="problems.length > 0"
      :label="problemsLabel"
      class="badge"
      :class="errorCount > 0 ? 'bad' : 'warning'"
    >
      <template #default="{ close }"><ProblemList class="problems" :problems="problems" @went="close" /></template>
    </PopOver>
    <span v-else-if="checked" class="muted" :data-current="isChecked">No problems</span>
    <button
      v-if="syntheticCount > 0"
      class="badge warning"
      title="Made-up values. Import a real record."
      @click="navigation.go('data')"
    >
      {{ plural(syntheticCount, 'synthetic series', 'synthetic series') }}
    </button>
    <RunningWork />
    <span class="push file" translate="no" :title="project.summary?.path">{{ fileName }}</span>
    <select v-model="units" aria-label="Units">
      <option value="si">SI units</option>
      <option value="us">US customary units</option>
    </select>
    <select v-model="look" aria-label="Appearance">
      <option value="system">System appearance</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  </footer>
</template>

<style scoped>
footer {
  --control-height: 24px;
  padding: 2px 8px;
  border-top: 1px solid var(--line);
  background: var(--surface);
  font-size: 12px;
}
footer > :deep(.badge),
select {
  padding-block: 0;
  border-color: transparent;
}
select {
  color: var(--muted);
  field-sizing: content;
}
.file {
  flex: 0 100 auto;
  min-width: 0;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.problems {
  width: 560px;
  max-width: 100%;
}
</style>
