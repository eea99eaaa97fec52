<script setup lang="ts">
import { computed } from 'vue';
import { tableText } from '../../../core/base/tables.ts';
import { listInWords } from '../../../core/base/units.ts';
import { scorecardTable, type Choice } from '../../../core/studies/sizing/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import ExportTable from '../../ui/controls/ExportTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useAlternatives } from './store.ts';

const props = defineProps<{ scorecard: Output<'sizing.scorecard'>; hasFronts: boolean }>();
const [project, store] = [useProject(), useAlternatives()];

const choices = computed((): { label: string; choice: Choice }[] => [
  { label: 'The compromise of each front', choice: { kind: 'compromise' } },
  ...props.scorecard.rows.map(({ id, name }) => ({
    label: `Best for ${name.toLowerCase()}`,
    choice: { kind: 'best' as const, objective: id },
  })),
  { label: 'The saved policies', choice: { kind: 'saved' } },
]);
const table = computed(() => scorecardTable(props.scorecard));
const groups = computed(() => Map.groupBy(tableText(table.value, project.model).rows, ([group]) => group.text));
const canKeep = computed(
  () => props.scorecard.places.some((place) => place !== undefined) && !project.summary?.readOnly,
);

async function keep(): Promise<void> {
  const kept = await api.call('sizing.keep', store.selection);
  useMessages().tell(`Saved the policy of ${listInWords(kept.map((name) => `“${name}”`))}.`);
}
</script>

<template>
  <PanelCard
    title="Scorecard"
    help="The best of each row is in bold. ↑ means that higher is better, ↓ lower, and – that it does not apply."
  >
    <template #tools>
      <template v-if="hasFronts">
        <button v-if="store.picks.length > 0" class="link" @click="store.picks = []">
          Forget the clicked policies
        </button>
        <select v-model="store.settings.choice" aria-label="Policies to score">
          <option v-for="{ label, choice } in choices" :key="JSON.stringify(choice)" :value="choice">
            {{ label }}
          </option>
        </select>
        <button
          :disabled="!canKeep || store.job.isRunning"
          title="Makes them the policies that the scenarios run under"
          @click="keep"
        >
          Keep these policies
        </button>
      </template>
      <ExportTable :table="() => table" />
    </template>
    <template v-for="{ name, problem } in scorecard.columns" :key="name">
      <p v-if="problem" class="notice bad" role="alert">“{{ name }}” cannot run. {{ problem }}</p>
    </template>
    <div class="scroll" tabindex="0" role="group" aria-label="Scorecard">
      <table aria-label="Scorecard">
        <thead>
          <tr>
            <th scope="col">Stakeholder</th>
            <th scope="col">Indicator</th>
            <th v-for="{ name } in scorecard.columns" :key="name" scope="col" class="number">{{ name }}</th>
          </tr>
        </thead>
        <tbody v-for="[group, lines] in groups" :key="group">
          <tr v-for="([, label, { text: better }, ...cells], index) in lines" :key="index">
            <th v-if="index === 0" scope="rowgroup" :rowspan="lines.length" class="group">{{ group }}</th>
            <th scope="row" class="indicator">
              {{ label.text }}
              <span v-if="better" class="muted" :title="`${better} is better`">{{
                better === 'higher' ? '↑' : '↓'
              }}</span>
            </th>
            <td
              v-for="({ text, isBest, tone }, column) in cells"
              :key="column"
              class="number"
              :class="{ best: isBest, words: !/^-?\d/.test(text) }"
            >
              {{ text }}
              <span v-if="tone === 'bad'" class="badge bad">beyond its limit</span>
              <span v-if="isBest" class="visually-hidden">(best)</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <WarningList :warnings="scorecard.warnings" />
  </PanelCard>
</template>

<style scoped>
.scroll {
  position: relative;
  overflow-x: auto;
}
.group {
  font-weight: 600;
  vertical-align: top;
}
.indicator {
  font-weight: 400;
}
.best {
  background: var(--good-wash);
  font-weight: 700;
}
td.words {
  color: var(--muted);
  white-space: normal;
}
</style>
