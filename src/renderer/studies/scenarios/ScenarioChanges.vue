<script setup lang="ts">
/** How a scenario's system differs from the project's own. */
import { computed, ref } from 'vue';
import { ELEMENT_KINDS, namesOf, type Owner, type Scenario } from '../../../core/engine/model.ts';
import NameSelect from '../../ui/controls/NameSelect.vue';
import { write } from '../../ui/fields/editing.ts';
import FieldForm from '../../ui/fields/FieldForm.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ scenario: Scenario; index: number }>();
const project = useProject();
const set = (key: 'changes' | 'without', value: unknown): void =>
  write(['scenarios', props.index, key], 'Scenario', value);
const elementNamed = (name?: string): (typeof project.model.elements)[number] | undefined =>
  project.model.elements.find((each) => each.name === name);

const changes = computed(() =>
  props.scenario.changes.map((change) => {
    const element = elementNamed(change.element);
    const field = element && new Map(Object.entries(ELEMENT_KINDS[element.kind].fields)).get(change.field);
    const isSound =
      field?.schema.safeParse(change.value).success && (change.value !== undefined || field.absent !== undefined);
    return {
      change,
      fields: field && isSound ? { value: { ...field, section: undefined, applies: undefined } } : undefined,
    };
  }),
);

const chosen = ref<string>();
const offered = computed(() => {
  const element = elementNamed(chosen.value);
  const isChanged = (key: string): boolean =>
    props.scenario.changes.some((each) => each.element === chosen.value && each.field === key);
  return Object.entries(element ? ELEMENT_KINDS[element.kind].fields : {}).filter(([key]) => !isChanged(key));
});

const TAKE_OUT = '*';
function add(event: Event): void {
  const select = event.target as HTMLSelectElement;
  const [element, field] = [chosen.value, select.value];
  if (field === TAKE_OUT) set('without', [...new Set([...props.scenario.without, element])]);
  else set('changes', [...props.scenario.changes, { element, field, value: (elementNamed(element) as Owner)[field] }]);
  [select.value, chosen.value] = ['', undefined];
}
</script>

<template>
  <div class="stack">
    <div
      v-for="({ change, fields }, at) in changes"
      :key="`${change.element} ${change.field}`"
      class="stack tight change"
    >
      <div class="row">
        <strong>{{ change.element }}</strong>
        <button
          class="quiet push"
          :aria-label="`Remove change ${at + 1}`"
          @click="set('changes', scenario.changes.toSpliced(at, 1))"
        >
          ✕
        </button>
      </div>
      <FieldForm v-if="fields" :fields="fields" :owner="change" :path="['scenarios', index, 'changes', at]" />
      <p v-else class="bad">This change no longer suits the element.</p>
    </div>
    <div v-for="(name, at) in scenario.without" :key="name" class="row change">
      <span
        >Without <strong>{{ name }}</strong></span
      >
      <button
        class="quiet push"
        :aria-label="`Put ${name} back`"
        @click="set('without', scenario.without.toSpliced(at, 1))"
      >
        ✕
      </button>
    </div>
    <div class="row">
      <NameSelect
        v-model="chosen"
        label="Element to change"
        :names="namesOf(project.model.elements)"
        absent="Change an element…"
      />
      <select v-if="chosen !== undefined" aria-label="What to change" @change="add">
        <option value="" selected disabled>What of it?</option>
        <option :value="TAKE_OUT">Take it out</option>
        <option v-for="[key, { label }] in offered" :key="key" :value="key">{{ label }}</option>
      </select>
    </div>
  </div>
</template>

<style scoped>
.change {
  padding-left: 8px;
  border-left: 2px solid var(--line);
}
</style>
