<script setup lang="ts">
/** The diagram on a rule's card, with the largest flood of the run in view. `path` leads to the rule. */
import { computed } from 'vue';
import { ruleReservoirs, type Path, type Rule } from '../../../core/engine/model.ts';
import { largestFloodInView, type RunView } from '../../../core/engine/runs.ts';
import { useProblemsAt } from '../../ui/fields/editing.ts';
import RuleDiagram from '../../ui/runs/RuleDiagram.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ rule: Rule; path: Path; view?: RunView }>();
const project = useProject();
const problems = useProblemsAt(() => props.path);
/** The problems of a rule that is off are only warnings. */
const isSound = computed(() => problems.value.every(({ warning }) => warning && props.rule.enabled));
const ownView = computed(() => (props.view?.element === ruleReservoirs(props.rule)[0] ? props.view : undefined));
const flood = computed(() => {
  const [found, period] = [ownView.value && largestFloodInView(ownView.value), ownView.value?.period];
  // The run of a saved flood has that flood for its period.
  const saved = project.model.floods?.find(({ name }) => name === period);
  return found && saved ? { ...found, name: saved.name } : found;
});
</script>

<template>
  <template v-if="isSound">
    <RuleDiagram :model="project.model" :rule="rule" :path="flood" :height="280" />
    <p v-if="ownView && !flood" class="help">A flood’s path is drawn for a shorter period, with one set of inflows.</p>
  </template>
</template>
