<script setup lang="ts">
import { fitStudy } from '../../../core/studies/fitting/index.ts';
import { pickFile } from '../../ui/api/files.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { closeProject } from '../../ui/dialogs/projects.ts';
import MadeFrom from '../../ui/results/MadeFrom.vue';
import { useSavedResult } from '../../ui/results/saved.ts';
import FitResult from './FitResult.vue';
import { useRecord } from './record-store.ts';

const { result: saved, isBusy } = useSavedResult(fitStudy);
const record = useRecord();

async function startFromRecord(): Promise<void> {
  const file = await pickFile();
  if (!file) return;
  await closeProject();
  record.open(file);
}
</script>

<template>
  <template v-if="saved">
    <MadeFrom :provenance="saved.provenance" />
    <p class="help">
      These are the rules as they were fitted. Later edits on the Rules screen do not change this page.
    </p>
    <WarningList :warnings="saved.result.warnings" />
    <FitResult :fit="saved.result" />
  </template>
  <EmptyState
    v-else-if="!isBusy"
    title="No rules have been fitted to a record"
    text="From a file of storage and release, Headrace finds the rules by which a reservoir was run, and makes a new project of them. This one is closed first."
  >
    <button class="primary" @click="startFromRecord">Start from a record…</button>
  </EmptyState>
</template>
