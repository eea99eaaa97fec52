<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import {
  droppingUnusedParameters,
  objectiveDefinition,
  unspokenFields,
  type Objective,
} from '../../../core/engine/model.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import TextInput from '../../ui/controls/TextInput.vue';
import CardProblems from '../../ui/fields/CardProblems.vue';
import { useFocusAt, write } from '../../ui/fields/editing.ts';
import FieldForm from '../../ui/fields/FieldForm.vue';
import FieldSentence from '../../ui/fields/FieldSentence.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ objective: Objective; index: number }>();
const project = useProject();
const path = computed(() => ['objectives', props.index]);
useFocusAt(() => path.value, useTemplateRef<HTMLElement>('root'));
const definition = computed(() => objectiveDefinition(props.objective));
const quantity = computed(() => definition.value.quantity(props.objective, project.wording.seriesQuantity));
const isMaximised = computed(() => definition.value.direction(props.objective) === 'maximise');
const set = (key: keyof Objective, label: string, value: unknown): void => write([...path.value, key], label, value);
const use = computed({ get: () => props.objective.use, set: (value) => set('use', 'Use', value) });
const remove = (): void =>
  project.edit('Delete an objective', (model) =>
    droppingUnusedParameters(model, () => model.objectives.splice(props.index, 1)),
  );
</script>

<template>
  <PanelCard role="article" :aria-label="objective.name">
    <div ref="root" class="stack tight">
      <div class="card-heading">
        <TextInput
          class="title"
          :value="objective.name"
          label="Name of the objective"
          :commit="(name) => set('name', 'Name', name)"
        />
        <select v-model="use" aria-label="Use in a search">
          <option value="optimise">{{ isMaximised ? 'Maximise' : 'Minimise' }}</option>
          <option value="report">Report only</option>
        </select>
        <button class="quiet" :aria-label="`Delete ${objective.name}`" @click="remove">✕</button>
      </div>
      <div>
        <FieldSentence :sentence="definition.sentence" :fields="definition.fields" :owner="objective" :path="path" />
      </div>
      <p class="help">{{ definition.help }}</p>
      <details>
        <summary>Constraint and more</summary>
        <div class="stack more">
          <FieldForm :fields="unspokenFields(definition.sentence, definition.fields)" :owner="objective" :path="path" />
          <div class="row">
            <NumberField
              :model-value="objective.limit"
              :label="`Must be ${isMaximised ? 'at least' : 'at most'}`"
              :quantity="quantity"
              absent="no limit"
              @update:model-value="set('limit', 'Constraint', $event)"
            />
            <NumberField
              :model-value="objective.epsilon"
              label="Least difference that matters (ε)"
              :quantity="quantity"
              :min="0"
              above-min
              absent="automatic"
              @update:model-value="set('epsilon', 'Least difference', $event)"
            />
            <label class="field">
              <span>Whose concern</span>
              <TextInput
                :value="objective.stakeholder ?? ''"
                label="Whose concern"
                :commit="(text) => set('stakeholder', 'Stakeholder', text || undefined)"
              />
            </label>
            <label class="field">
              <span>Key in results of the command line</span>
              <TextInput :value="objective.id" label="Key" :commit="(id) => set('id', 'Key', id)" />
            </label>
          </div>
        </div>
      </details>
      <CardProblems :path="path" />
    </div>
  </PanelCard>
</template>

<style scoped>
.title {
  margin-left: -5px;
}
summary {
  font-size: 12px;
}
.more {
  gap: 6px;
}
</style>
