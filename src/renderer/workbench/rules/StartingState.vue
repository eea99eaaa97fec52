<script setup lang="ts">
/** Lets the run on the screen carry on from the state that another saved. The project is not changed. */
import { InputError } from '../../../core/base/errors.ts';
import { describeInstant } from '../../../core/base/time.ts';
import { holdsState, readSavedState } from '../../../core/engine/runs.ts';
import { parseJson } from '../../../core/exchange/project.ts';
import { pickFile } from '../../ui/api/files.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';

const [project, navigation] = [useProject(), useNavigation()];

async function choose(): Promise<void> {
  const file = await pickFile('.json');
  if (!file) return;
  const { periods, timeZone } = project.model;
  const state = readSavedState(parseJson(file.bytes, file.name), file.name, timeZone);
  const holding = periods.filter((period) => holdsState(period, state, timeZone));
  if (holding.length === 0) {
    const when = describeInstant(state.time, timeZone);
    throw new InputError(`${file.name} is of ${when}, and no period goes on from then. Add one on the Network screen.`);
  }
  navigation.period = (holding.find(({ name }) => name === navigation.period) ?? holding[0]).name;
  [navigation.start, navigation.question] = [{ file: file.name, state }, undefined];
}
const stop = (): void => (navigation.start = navigation.question = undefined);
</script>

<template>
  <p v-if="navigation.start" class="notice">
    This run carries on from the state of {{ describeInstant(navigation.start.state.time, project.model.timeZone) }}, in
    <span translate="no">{{ navigation.start.file }}</span>. Other screens do not.
    <button class="link" @click="stop">Run the whole period</button>
  </p>
  <p v-else><button class="link" @click="choose">Start from a saved state…</button></p>
</template>
