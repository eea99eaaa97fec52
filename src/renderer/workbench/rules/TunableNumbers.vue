<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { QUANTITIES, type Quantity } from '../../../core/base/units.ts';
import { addParameter, findUses } from '../../../core/engine/model.ts';
import MenuButton from '../../ui/controls/MenuButton.vue';
import NumberInput from '../../ui/controls/NumberInput.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TextInput from '../../ui/controls/TextInput.vue';
import { useFocusAt, write } from '../../ui/fields/editing.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';

const project = useProject();
useFocusAt(() => ['parameters'], useTemplateRef<HTMLElement>('root'));
const isOpen = ref(useNavigation().focus?.[0] === 'parameters');
const COLUMNS = { value: 'Value', min: 'From', max: 'To' } as const;
const KINDS: Quantity[] = ['number', 'fraction', 'flow', 'level', 'volume', 'power'];
const additions = computed(() =>
  KINDS.map((quantity) => ({
    label: QUANTITIES[quantity].label,
    run: () =>
      project.edit(
        'Add a tunable number',
        (model) => void addParameter(model, { label: QUANTITIES[quantity].label, quantity, value: 1, min: 0, max: 2 }),
      ),
  })),
);

function remove(index: number): void {
  const { name, label } = project.model.parameters[index];
  const [use] = findUses(project.model, 'parameter', name);
  if (use) throw new InputError(`“${label || name}” is in use: ${use.where}. Untick “Tunable” there to fix its value.`);
  project.edit('Delete a tunable number', ({ parameters }) => void parameters.splice(index, 1));
}
</script>

<template>
  <PanelCard>
    <details ref="root" :open="isOpen" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
      <summary>Tunable numbers ({{ project.model.parameters.length }})</summary>
      <div v-if="isOpen" class="stack numbers">
        <p class="help">A search tunes these within their ranges. Click any number in a rule to make it tunable.</p>
        <div
          v-for="(parameter, index) in project.model.parameters"
          :key="index"
          class="stack tight"
          role="group"
          :aria-label="parameter.name"
        >
          <div class="row names">
            <TextInput
              class="title"
              :value="parameter.label"
              label="Description"
              :commit="(text) => write(['parameters', index, 'label'], 'Description', text)"
            />
            <button class="quiet" :aria-label="`Delete ${parameter.name}`" @click="remove(index)">✕</button>
          </div>
          <label class="key">
            <span class="help">In files and formulas</span>
            <TextInput
              :value="parameter.name"
              label="Name in files and formulas"
              :commit="(text) => write(['parameters', index, 'name'], 'Name', text)"
            />
          </label>
          <div class="row">
            <label v-for="(label, key) in COLUMNS" :key="key" class="inline">
              <span class="help">{{ label }}</span>
              <NumberInput
                :model-value="parameter[key]"
                :label="label"
                :quantity="parameter.quantity"
                :bare="key !== 'max'"
                @update:model-value="write(['parameters', index, key], label, $event)"
              />
            </label>
          </div>
        </div>
        <div><MenuButton label="Add one for a formula" :items="additions" /></div>
      </div>
    </details>
  </PanelCard>
</template>

<style scoped>
.numbers {
  --number-width: 72px;
  --control-height: 24px;
  margin-top: 8px;
}
.names {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  margin-left: -5px;
}
.key {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 6px;
  align-items: baseline;
}
</style>
