<script setup lang="ts">
/** Saves every variable of a run at every step. The backend writes the file as it goes, so it may be of any size. */
import { computed } from 'vue';
import type { RunRequest } from '../../../core/engine/runs.ts';
import type { RunFormat } from '../../../core/exchange/formats.ts';
import { api } from '../api/client.ts';
import { saveLargeFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { fileNameFor, useExportSubject } from '../export/subject.ts';
import { useFormats } from '../stores/formats.ts';
import { useProject } from '../stores/project.ts';

interface NamedRun {
  /** Of the scenario, or of the policy whose rules the request brings. */
  readonly name: string;
  readonly request: RunRequest;
}

const props = defineProps<{ runs: readonly NamedRun[]; isEnsemble?: boolean }>();
const [project, subject, formats] = [useProject(), useExportSubject(), useFormats()];

async function save({ name, request }: NamedRun, format: RunFormat): Promise<void> {
  await project.saved();
  const search = subject().of?.Search;
  const title = ['Steps', project.model.name, search, name, request.period].filter(Boolean).join(', ');
  const out = { format, units: project.units, policy: request.operation && name, search };
  await saveLargeFile(`${fileNameFor(title)}.${format}`, (path) =>
    api.call('runs.simulate', { ...request, out: { ...out, path } }),
  );
}
async function saveState({ name, request }: NamedRun): Promise<void> {
  await project.saved();
  const title = ['State', project.model.name, name, request.period].filter(Boolean).join(', ');
  await saveLargeFile(`${fileNameFor(title)}.json`, (path) =>
    api.call('runs.simulate', { ...request, saveState: path }),
  );
}

const items = computed(() =>
  props.runs.flatMap((run) => [
    ...formats.known.runs.map(({ id, name }) => ({ label: name, group: run.name, run: () => save(run, id) })),
    {
      label: 'The state at the end',
      group: run.name,
      help: props.isEnsemble ? 'Only a single run has one.' : 'Another run can start from it, on the Rules screen.',
      disabled: props.isEnsemble,
      run: () => saveState(run),
    },
  ]),
);
</script>

<template>
  <MenuButton
    label="Export steps"
    title="Every variable of every element, at every step"
    class="quiet"
    :items="items"
  />
</template>
