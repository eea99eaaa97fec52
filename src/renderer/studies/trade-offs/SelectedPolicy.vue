<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { Operation } from '../../../core/engine/model.ts';
import { describeBrokenLimits, freePolicyName, type Front } from '../../../core/engine/search.ts';
import { operationSentences } from '../../../core/studies/trade-offs/index.ts';
import { api } from '../../ui/api/client.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import PopOver from '../../ui/controls/PopOver.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import type { Scored } from './axes.ts';
import { useExploring } from './exploring.ts';
import PolicyHydrograph from './PolicyHydrograph.vue';
import ScoreTable from './ScoreTable.vue';
import { useSearches } from './searches.ts';

const props = defineProps<{ front: Front; policy: Scored; operation: Operation }>();
const [project, messages, searches, exploring] = [useProject(), useMessages(), useSearches(), useExploring()];
const current = computed(() => exploring.marks.find(({ kind }) => kind === 'current'));
const isCompromise = computed(
  () => exploring.selectedIndex !== undefined && exploring.selectedIndex === exploring.compromise,
);
const brokenLimits = computed(() =>
  exploring.selectedIndex === undefined
    ? []
    : describeBrokenLimits(props.front, exploring.selectedIndex, project.units),
);
const sentences = computed(() => operationSentences(props.operation, project.wording));
const tuned = computed(() => props.operation.parameters.filter(({ min, max }) => min < max));

const name = ref('');
watch(
  () => props.policy.name,
  (own) => (name.value = freePolicyName(project.model, own)),
  { immediate: true },
);

async function adopt(): Promise<void> {
  const { name: adopted, scenario } = props.policy;
  exploring.picked = props.policy;
  await project.saved();
  await api.call('search.adopt', { operation: props.operation, scenario });
  messages.tell(
    scenario === undefined
      ? `${adopted} is now the current rules. The rules before it are among the saved policies.`
      : `${adopted} is now the policy of “${scenario}”. The current rules are unchanged.`,
  );
}

async function shortlist(close: () => void): Promise<void> {
  exploring.picked = props.policy;
  await project.saved();
  await api.call('search.shortlist', { operation: props.operation, name: name.value });
  close();
}
</script>

<template>
  <PanelCard aria-label="Selected policy">
    <div class="row">
      <h2>{{ policy.name }}</h2>
      <span v-if="isCompromise" class="badge" :class="front.feasible ? 'good' : 'warning'">{{
        front.feasible ? 'Suggested compromise' : 'Nearest to the limits'
      }}</span>
      <button
        v-else-if="front.feasible && exploring.compromise !== undefined"
        class="link push"
        @click="exploring.pick(exploring.compromise)"
      >
        Suggest a compromise
      </button>
    </div>
    <ScoreTable :front="front" :policy="policy" :against="current" />
    <WarningList :warnings="brokenLimits" label="Limits broken on test" />
    <div class="row">
      <button class="primary" :disabled="!!project.summary?.readOnly" @click="adopt">Adopt</button>
      <PopOver v-slot="{ close }" label="Shortlist" :disabled="!!project.summary?.readOnly">
        <form class="row" @submit.prevent="shortlist(close)">
          <input v-model="name" aria-label="Name of the policy" required autofocus maxlength="100" />
          <button class="primary">Add to the shortlist</button>
        </form>
      </PopOver>
      <button @click="searches.tab = 'compare'">Compare</button>
    </div>
    <PolicyHydrograph :settings="front.settings" :policies="[policy]" :height="84" />
    <h3>Rules</h3>
    <ul class="bare stack rules" aria-label="Rules of the policy">
      <li v-for="{ key, title, text } in sentences" :key="key">
        <span class="help">{{ title }}</span><br />{{ text }}
      </li>
    </ul>
    <details :open="tuned.length <= 20">
      <summary>Tunable numbers</summary>
      <table aria-label="Tunable numbers of the policy">
        <tbody>
          <tr v-for="each in tuned" :key="each.name">
            <td>{{ each.label || each.name }}</td>
            <td class="number">{{ project.format(each.value, each.quantity) }}</td>
          </tr>
        </tbody>
      </table>
    </details>
  </PanelCard>
</template>

<style scoped>
.rules {
  gap: 7px;
}
</style>
