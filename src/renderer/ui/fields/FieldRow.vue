<script setup lang="ts">
/** A field with its label, its help and its problems. The slot draws each item of a list. */
import { computed, nextTick, useTemplateRef } from 'vue';
import { isGuessed, type Fields, type Owner, type Path } from '../../../core/engine/model.ts';
import { useProject } from '../stores/project.ts';
import { confirmGuess, read, useFocusAt, useProblemsAt, write, type FieldProps } from './editing.ts';
import FieldEditor from './FieldEditor.vue';

const props = defineProps<FieldProps>();
defineSlots<{ item(item: { fields: Fields; owner: Owner; path: Path }): unknown }>();
useFocusAt(() => props.path, useTemplateRef<HTMLElement>('root'));
const problems = useProblemsAt(
  () => props.path,
  () => props.field.type === 'list',
);
const project = useProject();
const isGuess = computed(() => isGuessed(props.owner, String(props.path.at(-1)), project.model.parameters));
const items = computed(() => read<Owner[] | undefined>(props.path) ?? []);
const isWide = computed(() => {
  const value = read(props.path);
  const isPattern =
    typeof value === 'object' &&
    ['monthly', 'seasonal', 'timetable', 'table', 'twoWay', 'formula'].includes(String((value as Owner).kind));
  return (
    isPattern ||
    ['table', 'twoWay', 'list', 'hours'].includes(props.field.type) ||
    (props.field.type === 'months' && value !== undefined)
  );
});

/** Entering the very number that was guessed changes no value, and yet the user has set it. */
async function onEnter({ target }: KeyboardEvent): Promise<void> {
  await nextTick();
  const isTaken = target instanceof HTMLInputElement && target.type === 'text' && target.ariaInvalid !== 'true';
  if (isTaken && isGuess.value && typeof read(props.path) === 'number') confirmGuess(props.path, props.field.label);
}
</script>

<template>
  <div
    ref="root"
    class="field-row"
    :class="{ wide: isWide }"
    role="group"
    :aria-label="`${field.label} setting`"
    @keydown.enter="onEnter"
  >
    <span class="label">{{ field.label }}</span>
    <div v-if="field.type === 'list'" class="stack tight">
      <div
        v-for="(item, index) in items"
        :key="index"
        class="item"
        role="group"
        :aria-label="`${field.item} ${index + 1}`"
      >
        <slot name="item" :fields="field.fields" :owner="item" :path="[...path, index]" />
        <button
          class="quiet"
          :aria-label="`Remove ${field.item} ${index + 1}`"
          @click="write(path, field.label, items.toSpliced(index, 1))"
        >
          ✕
        </button>
      </div>
      <div>
        <button @click="write(path, field.label, [...items, field.create(project.model.periods.at(0)?.start)])">
          Add {{ /^[aeiou]/.test(field.item) ? 'an' : 'a' }} {{ field.item }}
        </button>
      </div>
    </div>
    <FieldEditor v-else :field="field" :owner="owner" :path="path" />
    <p v-if="field.help" class="help">{{ field.help }}</p>
    <p v-for="{ message, warning } in problems" :key="message" class="problem" :class="warning ? 'warning' : 'bad'">
      {{ message }}
    </p>
    <p v-if="isGuess"><button class="link" @click="confirmGuess(path, field.label)">It is right as it is</button></p>
  </div>
</template>

<style scoped>
.field-row {
  display: grid;
  grid-template-columns: minmax(84px, min(36%, 170px)) minmax(0, 1fr);
  gap: 2px 8px;
  align-items: baseline;
}
.field-row > p {
  grid-column: 2;
  font-size: 12px;
}
.wide {
  grid-template-columns: minmax(0, 1fr);
}
.wide > p {
  grid-column: 1;
}
.wide > .label {
  font-weight: 500;
}
.item {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 2px;
  align-items: start;
  padding: 8px 2px 8px 8px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
</style>
