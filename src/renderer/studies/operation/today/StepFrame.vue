<script setup lang="ts">
/**
 * One step of the morning. It puts the cursor on the element marked `data-first`, or else on its button. That button,
 * and Ctrl+Enter anywhere, call `finish` and go on to the next step unless it gives false.
 */
import { nextTick, onBeforeUnmount, onMounted, ref, useTemplateRef } from 'vue';
import { useLoop } from './loop.ts';
import StepFooter from './StepFooter.vue';

const props = defineProps<{
  /** In place of "Next: Plan". */
  action?: string;
  disabled?: boolean;
  finish?: () => boolean | Promise<boolean>;
}>();
const loop = useLoop();
const [body, button] = [useTemplateRef('body'), useTemplateRef('button')];
const isFinishing = ref(false);

async function goOn(): Promise<void> {
  // A field gives up what was typed in it when it loses the cursor.
  const field = document.activeElement;
  button.value?.focus();
  await nextTick();
  const refused = body.value?.querySelector<HTMLElement>('[aria-invalid="true"]');
  if (refused) return refused.focus();
  if (props.disabled || isFinishing.value) return field instanceof HTMLElement ? field.focus() : undefined;
  const next = loop.following.id;
  isFinishing.value = true;
  try {
    if ((await props.finish?.()) !== false) loop.step = next;
  } finally {
    isFinishing.value = false;
  }
}

function onKey(event: KeyboardEvent): void {
  const isShortcut = event.key === 'Enter' && (event.ctrlKey || event.metaKey) && !event.repeat;
  if (!isShortcut || document.querySelector('dialog:modal')) return;
  event.preventDefault();
  button.value?.click();
}

onMounted(() => {
  addEventListener('keydown', onKey);
  (
    body.value?.querySelector<HTMLElement>('[data-first] input, [data-first]:not(:has(input))') ?? button.value
  )?.focus();
});
onBeforeUnmount(() => removeEventListener('keydown', onKey));
</script>

<template>
  <div ref="body" class="stack"><slot /></div>
  <StepFooter>
    <slot name="footer" />
    <span class="help push">Ctrl+Enter</span>
    <button ref="button" class="primary" :aria-disabled="disabled || isFinishing" @click="goOn">
      {{ action ?? `Next: ${loop.following.title}` }}
    </button>
  </StepFooter>
</template>
