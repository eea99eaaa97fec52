<script setup lang="ts">
import { plural } from '../../../core/base/units.ts';
import { isFinished, countPolicies } from '../../../core/engine/search.ts';
import { withoutAlternative } from '../../../core/studies/sizing/index.ts';
import type { Output } from '../../ui/api/client.ts';
import { seriesColour } from '../../ui/stores/palette.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useTheme } from '../../ui/stores/theme.ts';
import { useAlternatives } from './store.ts';

type Alternative = Output<'sizing.alternatives'>[number];

defineProps<{ alternatives: readonly Alternative[] }>();
const [project, store, theme] = [useProject(), useAlternatives(), useTheme()];

function stateOf({ name, front: saved, isTunable, isOutdated, byMethod }: Alternative): string {
  const front = store.growing.get(name) ?? saved;
  if (!front && byMethod) return 'the method has changed since its search';
  if (!front) return isOutdated ? 'changed since its search' : isTunable ? 'not searched' : 'nothing to tune';
  const policies = plural(countPolicies(front), 'policy', 'policies');
  if (store.growing.has(name)) return policies;
  return !front.feasible ? 'no feasible policy' : isFinished(front) ? policies : `${policies}, stopped early`;
}

function toggle(name: string): void {
  store.settings.hidden = store.settings.hidden.includes(name)
    ? store.settings.hidden.filter((each) => each !== name)
    : [...store.settings.hidden, name];
}

function remove(name: string): void {
  project.edit(`Remove the alternative “${name}”`, (draft) => Object.assign(draft, withoutAlternative(draft, name)));
}
</script>

<template>
  <ul class="bare row" aria-label="Alternatives to compare">
    <li
      v-for="(each, index) in alternatives"
      :key="each.name"
      class="inline"
      :style="{ borderLeftColor: seriesColour(theme.palette, index) }"
    >
      <label class="inline">
        <input type="checkbox" :checked="!store.settings.hidden.includes(each.name)" @change="toggle(each.name)" />
        <span>
          {{ each.name }}
          <span class="help state" :class="{ warning: each.isOutdated }">{{ stateOf(each) }}</span>
        </span>
      </label>
      <button
        class="quiet"
        :aria-label="`Remove ${each.name}`"
        :disabled="store.job.isRunning"
        @click="remove(each.name)"
      >
        ×
      </button>
    </li>
  </ul>
</template>

<style scoped>
li {
  gap: 0;
  padding: 3px 0 3px 6px;
  border: 1px solid var(--line);
  border-left-width: 4px;
  border-radius: var(--radius);
}
.state {
  display: block;
}
</style>
