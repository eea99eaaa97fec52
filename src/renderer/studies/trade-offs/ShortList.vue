<script setup lang="ts">
/** The shortlist is the project's saved policies, so scenarios and stress tests can use it too. */
import { computed } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { namesOf } from '../../../core/engine/model.ts';
import { warnOfOtherSystems } from '../../../core/engine/search.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useExploring } from './exploring.ts';
import { useSearches } from './searches.ts';

const [project, exploring, searches] = [useProject(), useExploring(), useSearches()];
const listed = computed(() => exploring.marks.filter(({ kind }) => kind === 'shortlist'));
const warnings = computed(() =>
  warnOfOtherSystems(project.model, namesOf(listed.value), searches.front?.settings.scenario),
);

function remove(name: string): void {
  const user = project.model.scenarios.find(({ policy }) => policy === name);
  if (user) throw new InputError(`The scenario “${user.name}” uses “${name}”. Give it another policy first.`);
  project.edit('Remove a policy', (draft) => (draft.policies = draft.policies.filter((each) => each.name !== name)));
}
</script>

<template>
  <PanelCard v-if="listed.length > 0" title="Shortlist">
    <ul class="bare">
      <li v-for="policy in listed" :key="policy.name" class="row">
        <button class="link" @click="exploring.picked = policy">{{ policy.name }}</button>
        <button
          class="quiet push"
          :aria-label="`Remove ${policy.name} from the shortlist`"
          @click="remove(policy.name)"
        >
          ✕
        </button>
      </li>
    </ul>
    <p v-for="warning in warnings" :key="warning" class="notice warning">{{ warning }}</p>
  </PanelCard>
</template>
