<script setup lang="ts">
/** The run behind one column of the scorecard. */
import { computed, onUnmounted, ref, watch } from 'vue';
import { namesOf, ofKind } from '../../../core/engine/model.ts';
import type { Output } from '../../ui/api/client.ts';
import NameSelect from '../../ui/controls/NameSelect.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useLiveRun } from '../../ui/runs/live-run.ts';
import RunPlot from '../../ui/runs/RunPlot.vue';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ scorecard: Output<'sizing.scorecard'> }>();
const [project, navigation] = [useProject(), useNavigation()];
const chosen = ref<string>();

const runnable = computed(() => props.scorecard.columns.filter(({ problem }) => problem === undefined));
/** By default the last, which is the one just added. */
const column = computed(() => runnable.value.find(({ name }) => name === chosen.value) ?? runnable.value.at(-1));
const scenario = computed(() => project.model.scenarios.find(({ name }) => name === column.value?.name));
const run = computed(() => {
  const place = props.scorecard.columns.findIndex((each) => each === column.value);
  return { scenario: scenario.value?.name, operation: props.scorecard.operations[place] };
});
/** The reservoir that the alternative changes or lacks, or the only one. Otherwise the whole system. */
const element = computed(() => {
  const reservoirs = namesOf(ofKind(project.model.elements, 'reservoir'));
  const { changes = [], without = [] } = scenario.value ?? {};
  const touched = [...changes.map((change) => change.element), ...without];
  return reservoirs.find((name) => touched.includes(name) || reservoirs.length === 1);
});
const { view, problems, isBusy } = useLiveRun(() => scenario.value && { ...run.value, element: element.value });

/** An explanation of one run must not stand beside the plot of another. */
const closeWhy = (): void => (navigation.question = undefined);
watch(() => JSON.stringify(run.value), closeWhy);
onUnmounted(closeWhy);
</script>

<template>
  <PanelCard v-if="column" title="Day by day" help="The run behind a column of the scorecard.">
    <template #tools>
      <NameSelect
        label="Alternative to plot"
        :names="namesOf(runnable)"
        :model-value="column.name"
        @update:model-value="chosen = $event"
      />
    </template>
    <RunPlot v-if="view" :aria-busy="isBusy" :view="view" :run="run" :policy="column.policy" :height="130" />
    <p v-else-if="problems.length > 0" class="notice bad">{{ problems[0].message }}</p>
  </PanelCard>
</template>
