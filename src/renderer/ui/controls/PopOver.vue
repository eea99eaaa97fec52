<script setup lang="ts">
/** A button that opens a panel beside itself. The panel exists only while it is open. */
import { nextTick, ref, useId, useTemplateRef } from 'vue';
import { clamp } from '../../../core/base/arrays.ts';

defineOptions({ inheritAttrs: false });
defineProps<{ label: string }>();
const [button, panel] = [useTemplateRef<HTMLElement>('button'), useTemplateRef<HTMLElement>('panel')];
const id = useId();
const isOpen = ref(false);
const place = ref<Record<string, string>>({});
const MARGIN = 8;

async function onToggle(event: Event): Promise<void> {
  isOpen.value = (event as ToggleEvent).newState === 'open';
  await nextTick();
  if (!isOpen.value || !button.value || !panel.value) return;
  panel.value.querySelector<HTMLElement>('[autofocus]')?.focus();
  const { left, top, bottom } = button.value.getBoundingClientRect();
  const [above, below] = [top - 2 * MARGIN, innerHeight - bottom - 2 * MARGIN];
  const opensDown = below >= clamp(panel.value.scrollHeight, 320, above);
  const start = Math.max(MARGIN, Math.min(left, innerWidth - panel.value.offsetWidth - MARGIN));
  place.value = {
    inset: opensDown ? `${bottom + 4}px auto auto ${start}px` : `auto auto ${innerHeight - top + 4}px ${start}px`,
    maxHeight: `${opensDown ? below : above}px`,
    maxWidth: `${innerWidth - start - MARGIN}px`,
  };
}

const open = (): void => panel.value?.showPopover();
const close = (): void => panel.value?.hidePopover();
defineExpose({ open, close });
</script>

<template>
  <button ref="button" type="button" :popovertarget="id" v-bind="$attrs">
    <slot name="button">{{ label }}</slot>
  </button>
  <span :id="id" ref="panel" popover role="dialog" :aria-label="label" :style="isOpen ? place : {}" @toggle="onToggle">
    <slot v-if="isOpen" :close="close" />
  </span>
</template>

<style scoped>
[popover] {
  inset: 0 auto auto 0;
  margin: 0;
  padding: 10px;
  font-weight: 400;
  line-height: 1.45;
  white-space: normal;
}
</style>
