<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../../../core/base/units.ts';
import { roundShown } from '../../../core/engine/model.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NumberInput from '../../ui/controls/NumberInput.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useToday, type Today } from './store.ts';

const props = defineProps<{ today: Today }>();
const project = useProject();
const store = useToday();
const flows = computed(() => store.own ?? props.today.decisions.map(({ flow }) => flow));
const ofRules = computed(() =>
  flows.value.map((flow, index) => props.today.rules?.accounts.at(index)?.release ?? flow),
);

const verdict = computed(() => {
  if (!store.tried || store.tryJob.isRunning) return undefined;
  const more = store.tried.expectedCost - props.today.outlook.expectedCost;
  const cost =
    Math.abs(more) < 0.5 ? 'the same as' : `${formatNumber(Math.abs(more), 3)} ${more > 0 ? 'more' : 'less'} than`;
  const changed = store.tried.reservoirs.flatMap(({ name, release }, index) =>
    Math.abs(release - flows.value[index]) > 1e-3 * (1 + release)
      ? ` ${name} would release ${project.format(release, 'flow')}, for lack of water or capacity, or for its bypass.`
      : [],
  );
  return `Yours makes ${project.format(store.tried.firstPower, 'power')}, and is expected to cost ${cost} the optimised releases.${changed.join('')}`;
});
</script>

<template>
  <PanelCard
    title="Try releases of your own"
    help="They are for this step, and pay for any obligation that they break. Later steps are optimised from where they lead."
  >
    <template #tools>
      <button v-if="today.rules" :disabled="store.isOutOfDate" @click="store.tryOut(ofRules)">
        Try those of the rules
      </button>
      <button v-if="store.own" @click="store.tryOut(undefined)">Back to the optimised</button>
    </template>
    <div class="row">
      <label v-for="({ name }, index) in today.decisions" :key="name" class="field">
        <span>{{ name }}</span>
        <NumberInput
          :label="`Own release of ${name}`"
          quantity="flow"
          :model-value="roundShown(project.model, flows[index], 'flow', 4)"
          :min="0"
          :disabled="store.isOutOfDate"
          @update:model-value="store.tryOut(flows.with(index, $event))"
        />
      </label>
    </div>
    <JobProgress :job="store.tryJob" label="Trying" />
    <p v-if="verdict" class="notice" role="status">{{ verdict }}</p>
    <WarningList v-if="verdict && store.tried" :warnings="[...store.tried.rulesBroken, ...store.tried.warnings]" />
  </PanelCard>
</template>
