<script setup lang="ts">
/** Saves every variable of a run at every step. The backend writes the file as it goes, so it may be of any size. */
import { computed } from 'vue';
import type { RunRequest } from '../../../core/engine/runs.ts';
import type { TableFormat } from '../../../core/exchange/formats.ts';
import { api } from '../api/client.ts';
import { saveLargeFile } from '../api/files.ts';
import MenuButton from '../controls/MenuButton.vue';
import { tableItems } from '../controls/table-items.ts';
import { fileNameFor, useExportSubject } from '../export/subject.ts';
import { useProject } from '../stores/project.ts';

interface NamedRun {
  /** Of the scenario, or of the policy whose rules the request brings. */
  readonly name: string;
  readonly request: RunRequest;
}

const props = defineProps<{ runs: readonly NamedRun[] }>();
const [project, subject] = [useProject(), useExportSubject()];

async function save({ name, request }: NamedRun, format: TableFormat): Promise<void> {
  await project.saved();
  const search = subject().of?.Search;
  const title = ['Steps', project.model.name, search, name, request.period].filter(Boolean).join(', ');
  const out = { format, units: project.units, policy: request.operation && name, search };
  await saveLargeFile(`${fileNameFor(title)}.${format}`, (path) =>
    api.call('runs.simulate', { ...request, out: { ...out, path } }),
  );
}
const items = computed(() => props.runs.flatMap((run) => tableItems((format) => save(run, format), run.name)));
</script>

<template>
  <MenuButton
    label="Export steps"
    title="Every variable of every element, at every step"
    class="quiet"
    :items="items"
  />
</template>
