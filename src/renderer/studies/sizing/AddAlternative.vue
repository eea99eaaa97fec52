<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { MONTH_NAMES } from '../../../core/base/time.ts';
import { plural, unitOf } from '../../../core/base/units.ts';
import { freeName, namesOf, ofKind } from '../../../core/engine/model.ts';
import {
  HEAD_MARGIN,
  lowestUsefulLevel,
  MOST_OUTLETS,
  proposeDesign,
  type Sizing,
} from '../../../core/studies/sizing/index.ts';
import { api } from '../../ui/api/client.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import UseInNetwork from '../../workbench/network/UseInNetwork.vue';
import { useSizing } from './store.ts';

const props = defineProps<{ sizing: Sizing; isBusy: boolean }>();
const project = useProject();

/** What the user has set in place of the proposal. A new sizing makes a new proposal. */
const own = ref<{ name?: string; fullLevel?: number; outlets?: number }>({});
watch(
  () => JSON.stringify(props.sizing.request),
  () => (own.value = { name: own.value.name }),
);
const [swing, peakMonth, isAdding] = [ref<number | undefined>(0.1), ref(1), ref(false)];

const proposal = computed(() => proposeDesign(props.sizing, own.value.fullLevel));
const outlets = computed(() => own.value.outlets ?? proposal.value.outlets);
const proposedName = computed(() => {
  const height = `${Math.round(project.shown(proposal.value.fullLevel, 'level'))} ${unitOf('level', project.units).symbol}`;
  return freeName(`${height}, ${plural(outlets.value, 'outlet')}`, namesOf(project.model.scenarios));
});
/** Every alternative is held to the demand that the first one set. */
const hasDemand = computed(() => project.model.objectives.some(({ id }) => id === 'reliability'));
const lacksPlant = computed(() => {
  const { reservoir } = props.sizing.site;
  return (
    reservoir !== undefined && !ofKind(project.model.elements, 'plant').some((plant) => plant.reservoir === reservoir)
  );
});

const help = computed(() => {
  const { governedBy, outletArea } = proposal.value;
  const height = {
    head: `The proposed level gives the head, with ${project.format(HEAD_MARGIN, 'fraction')} to spare.`,
    storage: 'The proposed level holds the storage, which takes more than the head does.',
    valley: 'The proposed level is the highest that the valley allows.',
  }[governedBy];
  return [
    height,
    `The outlets, of ${project.format(outletArea, 'opening')} each, are proposed to pass the flood flow.`,
    !props.sizing.site.table && 'With no lake area given, one that holds the storage is assumed.',
    props.sizing.site.reservoir !== undefined &&
      'A valve policy runs it, under the reservoir’s demands and flow limits.',
    hasDemand.value && 'It will be scored against the demand in the project’s objectives.',
  ]
    .filter(Boolean)
    .join(' ');
});

async function add(): Promise<void> {
  const { fullLevel, outletArea } = proposal.value;
  const name = own.value.name?.trim() || proposedName.value;
  const design = {
    name,
    fullLevel,
    outletArea,
    outlets: outlets.value,
    swing: swing.value,
    peakMonth: peakMonth.value,
  };
  isAdding.value = true;
  try {
    await project.saved();
    const { warnings } = await api.call('sizing.addAlternative', { request: props.sizing.request, design });
    useMessages().tell([`Added the alternative “${name}”.`, ...warnings].join(' '));
  } finally {
    isAdding.value = false;
  }
  useSizing().tab = 'compare';
}
</script>

<template>
  <PanelCard title="The dam that follows" :help="help">
    <UseInNetwork
      v-if="sizing.site.isOutsideNetwork || sizing.site.runInstead.length > 0"
      :series="sizing.record.name"
      :reservoir="sizing.site.reservoir"
    />
    <div class="row fields">
      <label class="field"
        ><span>Name</span><input v-model="own.name" class="name" maxlength="100" :placeholder="proposedName"
      /></label>
      <NumberField
        label="Full level"
        quantity="level"
        :min="lowestUsefulLevel(sizing.site)"
        above-min
        :max="sizing.site.highestFullLevel"
        :model-value="proposal.fullLevel"
        @update:model-value="own.fullLevel = $event"
      />
      <NumberField
        label="Outlets"
        whole
        :min="1"
        :max="MOST_OUTLETS"
        :model-value="outlets"
        @update:model-value="own.outlets = $event"
      />
      <template v-if="!hasDemand">
        <NumberField v-model="swing" label="Demand varies by" quantity="fraction" :min="0" :max="1" />
        <SelectField v-model="peakMonth" label="Highest in">
          <option v-for="(month, index) in MONTH_NAMES" :key="month" :value="index + 1">{{ month }}</option>
        </SelectField>
      </template>
      <button
        class="primary push"
        :disabled="isBusy || isAdding || lacksPlant || sizing.site.isOutsideNetwork || !!project.summary?.readOnly"
        @click="add"
      >
        Add as an alternative
      </button>
    </div>
    <p v-if="lacksPlant" class="notice">
      {{ sizing.site.reservoir }} has no plant to make the power. Add one to the network first.
    </p>
  </PanelCard>
</template>

<style scoped>
.fields {
  align-items: end;
}
.name {
  width: 150px;
}
</style>
