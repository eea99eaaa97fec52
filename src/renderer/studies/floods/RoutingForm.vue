<script setup lang="ts">
/** The flood, how it finds the dam in view, and that dam's rules. */
import { computed } from 'vue';
import { FLOOD_FIELDS, namesOf, ofKind, ruleReservoirs } from '../../../core/engine/model.ts';
import MenuButton from '../../ui/controls/MenuButton.vue';
import NameField from '../../ui/controls/NameField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import FieldForm from '../../ui/fields/FieldForm.vue';
import { useProject } from '../../ui/stores/project.ts';
import { additions } from '../../workbench/rules/rule-actions.ts';
import RuleStack from '../../workbench/rules/RuleStack.vue';
import FloodSize from './FloodSize.vue';
import LakeAtStart from './LakeAtStart.vue';
import { useRouting } from './routing-store.ts';

const [project, routing] = [useProject(), useRouting()];
const { name, start, startTime, runOn, step, freeboard } = FLOOD_FIELDS;
const MORE_FIELDS = { name, start, startTime, runOn, step, freeboard };
const reservoirs = computed(() => ofKind(project.model.elements, 'reservoir'));
const lake = computed(
  () =>
    reservoirs.value.find((each) => each.name === (routing.reservoir ?? routing.shown?.view.element)) ??
    reservoirs.value.at(0),
);
const startLevel = computed(
  () => routing.shown?.result.lakes.find((each) => each.reservoir === lake.value?.name)?.startLevel,
);
const policy = computed(() => project.model.scenarios.find((each) => each.name === routing.scenario)?.policy);
const actions = [
  { label: 'Add another…', run: () => (routing.isAdding = true) },
  { label: 'Duplicate', run: () => routing.flood && routing.add(routing.flood) },
  { label: 'Delete', run: routing.remove },
];
</script>

<template>
  <template v-if="routing.flood">
    <PanelCard title="Flood">
      <template #tools><MenuButton label="Saved floods" class="quiet" :items="actions" /></template>
      <div class="row">
        <NameField
          :model-value="routing.flood.name"
          label="Flood to route"
          :names="namesOf(routing.floods)"
          @update:model-value="routing.chosen = $event"
        />
        <NameField
          v-if="project.model.scenarios.length > 0"
          v-model="routing.scenario"
          label="System and rules"
          :names="namesOf(project.model.scenarios)"
          absent="The project’s own"
        />
      </div>
      <FloodSize :flood="routing.flood" />
      <details>
        <summary>More</summary>
        <FieldForm :fields="MORE_FIELDS" :owner="routing.flood" :path="['floods', routing.index]" />
      </details>
    </PanelCard>
    <template v-if="lake">
      <PanelCard title="As the flood begins">
        <NameField
          v-if="reservoirs.length > 1"
          :model-value="lake.name"
          label="Reservoir in view"
          :names="namesOf(reservoirs)"
          @update:model-value="routing.reservoir = $event"
        />
        <LakeAtStart :flood="routing.flood" :reservoir="lake.name" :usual-level="startLevel" />
      </PanelCard>
      <p v-if="policy !== undefined" class="help">
        The scenario runs the saved policy “{{ policy }}”, and not the current rules.
      </p>
      <section v-else class="stack tight" :aria-label="`Rules of ${lake.name}`">
        <div class="row">
          <h2>Rules of {{ lake.name }}</h2>
          <MenuButton class="push quiet" label="Add a rule" :items="additions(lake)" />
        </div>
        <RuleStack :includes="(rule) => ruleReservoirs(rule).includes(lake?.name ?? '')" :view="routing.shown?.view" />
      </section>
    </template>
  </template>
  <p v-else class="help">
    A flood is saved in the project by name. Its size, the starting levels and the rules then stand here, and the plots
    follow them.
  </p>
</template>
