<script setup lang="ts">
/** A formula, checked as it is typed. It is saved on Enter or on leaving, even with an error, so that no work is lost. */
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue';
import type { Quantity } from '../../../core/base/units.ts';
import { checkFormula, completions, LIMITS, namesOf, type Completion } from '../../../core/engine/model.ts';
import { useProject } from '../stores/project.ts';

const props = defineProps<{ text: string; label: string; quantity: Quantity }>();
const emit = defineEmits<{ change: [text: string] }>();
const project = useProject();
const box = useTemplateRef<HTMLTextAreaElement>('box');
const id = useId();
const typed = ref('');
watch(
  () => props.text,
  (text) => (typed.value = text),
  { immediate: true },
);

const vocabulary = computed(() => ({ ...project.model, seriesQuantity: project.wording.seriesQuantity }));
const error = computed(() => checkFormula(typed.value, props.quantity, vocabulary.value).error);

const MOST_OFFERED = 7;
/** Undefined while nothing is being typed. */
const caret = ref<number>();
const chosen = ref(0);
const offers = computed(() => {
  if (caret.value === undefined) return [];
  const series = namesOf([...project.series, ...project.model.derivedSeries]);
  const before = typed.value.slice(0, caret.value);
  return completions(before, vocabulary.value, series)
    .filter(({ text, from }) => before.slice(from) !== text)
    .slice(0, MOST_OFFERED);
});

function onInput(): void {
  [caret.value, chosen.value] = [box.value?.selectionStart, 0];
}

async function accept({ text, from }: Completion): Promise<void> {
  typed.value = typed.value.slice(0, from) + text + typed.value.slice(caret.value);
  await nextTick();
  box.value?.setSelectionRange(from + text.length, from + text.length);
  onInput();
}

function commit(): void {
  caret.value = undefined;
  if (typed.value !== props.text) emit('change', typed.value);
}

function onKey(event: KeyboardEvent): void {
  const { key } = event;
  const count = offers.value.length;
  if (count > 0 && (key === 'ArrowDown' || key === 'ArrowUp'))
    chosen.value = (chosen.value + count + (key === 'ArrowUp' ? -1 : 1)) % count;
  else if (count > 0 && (key === 'Enter' || key === 'Tab')) void accept(offers.value[chosen.value]);
  else if (count > 0 && key === 'Escape') caret.value = undefined;
  else if (key === 'Enter' && !event.shiftKey) commit();
  else return void (key.startsWith('Arrow') && (caret.value = undefined));
  event.preventDefault();
}
</script>

<template>
  <div class="stack tight formula">
    <textarea
      ref="box"
      v-model="typed"
      spellcheck="false"
      aria-autocomplete="list"
      :maxlength="LIMITS.formulaLength"
      :aria-label="`Formula for ${label.toLowerCase()}`"
      :aria-invalid="error !== undefined"
      :aria-activedescendant="offers.length > 0 ? `${id}-${chosen}` : undefined"
      @input="onInput"
      @keydown="onKey"
      @click="caret = undefined"
      @blur="commit"
    />
    <ul v-if="offers.length > 0" class="bare offers" role="listbox" aria-label="Completions">
      <li
        v-for="(offer, index) in offers"
        :id="`${id}-${index}`"
        :key="index"
        role="option"
        :aria-selected="index === chosen"
        @mousedown.prevent="accept(offer)"
      >
        <code>{{ offer.label }}</code> <span class="help">{{ offer.detail }}</span>
      </li>
    </ul>
    <div v-else-if="error" class="notice bad" role="alert">
      <code
        >{{ typed.slice(0, error.span.from) }}<mark>{{ typed.slice(error.span.from, error.span.to) || '␣' }}</mark
        >{{ typed.slice(error.span.to) }}</code
      >
      <p>Character {{ error.span.from + 1 }}: {{ error.message }}</p>
    </div>
    <p v-else class="help">
      Type [ for an element or a series, or a function such as IF, MIN, MEAN or LAG. Numbers take units.
    </p>
  </div>
</template>

<style scoped>
.formula {
  min-width: min(340px, 100%);
}
textarea,
code {
  font-family: ui-monospace, monospace;
  font-size: 12px;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
textarea {
  width: 100%;
  min-height: 52px;
  resize: vertical;
  field-sizing: content;
}
mark {
  background: var(--bad);
  color: var(--surface);
}
.offers {
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
li {
  padding: 2px 8px;
  cursor: pointer;
}
li[aria-selected='true'] {
  background: var(--accent-wash);
}
</style>
