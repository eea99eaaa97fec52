<script setup lang="ts">
import { freeName, namesOf, withPolicy } from '../../../core/engine/model.ts';
import { withOutgoingKept } from '../../../core/engine/search.ts';
import MenuButton, { type MenuItem } from '../../ui/controls/MenuButton.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TextInput from '../../ui/controls/TextInput.vue';
import { write } from '../../ui/fields/editing.ts';
import ManualButton from '../../ui/runs/ManualButton.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';

const project = useProject();

/** With a scenario, so that the rules can be changed and compared with what they were. */
function keep(): void {
  project.edit('Keep the current rules', (model) => {
    const name = freeName('Kept rules', namesOf([...model.policies, ...model.scenarios]));
    model.policies.push({ name, rules: model.rules, zones: model.zones, parameters: model.parameters });
    if (model.scenarios.length === 0) model.scenarios.push({ name: 'Current rules', changes: [], without: [] });
    model.scenarios.push({ name, policy: name, changes: [], without: [] });
  });
}

function menuOf(index: number): MenuItem[] {
  const { name } = project.model.policies[index];
  const adopt = (): void => {
    project.edit(`Adopt ${name}`, (model) =>
      Object.assign(model, withOutgoingKept(model, withPolicy(model, model.policies[index]))),
    );
    useMessages().tell(`“${name}” is now the current rules. Those before it are kept here.`);
  };
  const replace = (): void =>
    project.edit(
      `Replace ${name}`,
      ({ policies, rules, zones, parameters }) => (policies[index] = { name, rules, zones, parameters }),
    );
  return [
    { label: 'Adopt it as the current rules', run: adopt },
    { label: 'Replace it with the current rules', run: replace },
    { label: 'Delete', run: () => write(['policies'], 'Policies', project.model.policies.toSpliced(index, 1)) },
  ];
}
</script>

<template>
  <PanelCard title="Policies" help="Keep a copy of the rules and zones, then change them and compare the two.">
    <template #tools><button @click="keep">Keep the current rules</button></template>
    <div v-for="({ name }, index) in project.model.policies" :key="index" class="card-heading">
      <TextInput
        class="title"
        :value="name"
        label="Name of the policy"
        :commit="(text) => write(['policies', index, 'name'], 'Name', text)"
      />
      <ManualButton :policy="name" />
      <MenuButton class="quiet" label="More" :aria-label="`More for ${name}`" :items="menuOf(index)">⋯</MenuButton>
    </div>
  </PanelCard>
</template>
