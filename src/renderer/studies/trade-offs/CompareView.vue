<script setup lang="ts">
/** Two policies: their scores, the sentences in which they differ, and their hydrographs. */
import { computed, ref } from 'vue';
import type { Front } from '../../../core/engine/search.ts';
import { differingSentences } from '../../../core/studies/trade-offs/index.ts';
import DataTable from '../../ui/controls/DataTable.vue';
import EmptyState from '../../ui/controls/EmptyState.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useExploring } from './exploring.ts';
import PolicyHydrograph from './PolicyHydrograph.vue';
import ScoreTable from './ScoreTable.vue';

defineProps<{ front: Front }>();
const [project, exploring] = [useProject(), useExploring()];
const choices = computed(() =>
  [exploring.selected ?? [], exploring.marks.filter(({ name }) => name !== exploring.selected?.name)]
    .flat()
    .flatMap(({ operation, ...rest }) => (operation ? { ...rest, operation } : [])),
);
const chosen = ref([0, 1]);
const pair = computed(() => chosen.value.flatMap((index) => choices.value[index] ?? choices.value.slice(0, 1)));
const sentences = computed(() => differingSentences(pair.value[0].operation, pair.value[1].operation, project.wording));
const numbers = computed(() =>
  pair.value[0].operation.parameters.flatMap(({ name, label, quantity, value }) => {
    const other = pair.value[1].operation.parameters.find((each) => each.name === name)?.value;
    const cells = [label || name, value, other].map((each) => ({ value: each, quantity }));
    return other === undefined || other === value ? [] : [cells];
  }),
);
</script>

<template>
  <EmptyState
    v-if="choices.length < 2"
    title="Nothing to compare with yet"
    text="Select a policy on the front, and compare it with the current rules or with one on the shortlist."
  />
  <template v-else>
    <div class="row">
      <template v-for="(label, side) in ['Compare', 'with']" :key="side">
        <label class="inline">
          {{ label }}
          <select v-model="chosen[side]">
            <option v-for="({ name }, index) in choices" :key="index" :value="index">{{ name }}</option>
          </select>
        </label>
      </template>
      <span class="help">Shortlist a policy to have it here.</span>
    </div>
    <div class="columns">
      <div class="stack">
        <PanelCard :title="`Scores of ${pair[0].name}`"
          ><ScoreTable :front="front" :policy="pair[0]" :against="pair[1]"
        /></PanelCard>
        <PanelCard title="Hydrographs"
          ><PolicyHydrograph :settings="front.settings" :policies="pair" :height="130"
        /></PanelCard>
      </div>
      <PanelCard title="Where the rules differ">
        <p v-if="sentences.length + numbers.length === 0" class="muted">They read the same.</p>
        <table v-if="sentences.length > 0" aria-label="Sentences that differ">
          <thead>
            <tr>
              <th v-for="({ name }, side) in pair" :key="side" scope="col">{{ name }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ title, sides }, row) in sentences" :key="row">
              <td v-for="(words, side) in sides" :key="side">
                <span class="help">{{ title }}</span><br />
                <span v-if="words.length === 0" class="muted">No such rule.</span>
                <template v-for="({ text, differs }, index) in words" :key="index">
                  <mark v-if="differs">{{ text }}</mark>{{ differs ? ' ' : `${text} ` }}
                </template>
              </td>
            </tr>
          </tbody>
        </table>
        <DataTable
          v-if="numbers.length > 0"
          name="Tunable numbers that differ"
          :columns="[{ label: 'Tunable number' }, ...pair.map(({ name }) => ({ label: name }))]"
          :rows="numbers"
          :max-height="420"
        />
      </PanelCard>
    </div>
  </template>
</template>

<style scoped>
td {
  width: 50%;
  vertical-align: top;
}
mark {
  border-radius: 3px;
  background: var(--warning-wash);
  color: inherit;
  font-weight: 600;
}
</style>
