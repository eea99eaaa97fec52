<script setup lang="ts">
/** A button that opens a panel beside itself. The panel exists only while it is open. */
import { autoUpdate, flip, offset, shift, size, useFloating, type Elements } from '@floating-ui/vue';
import { computed, nextTick, ref, useId, useTemplateRef } from 'vue';

defineOptions({ inheritAttrs: false });
defineProps<{ label: string }>();
const [button, panel] = [useTemplateRef<HTMLElement>('button'), useTemplateRef<HTMLElement>('panel')];
const id = useId();
const isOpen = ref(false);
const MARGIN = { padding: 8 };

function fitWindow({ availableHeight, elements }: { availableHeight: number; elements: Elements }): void {
  elements.floating.style.maxHeight = `${availableHeight}px`;
}
const { floatingStyles } = useFloating(
  button,
  computed(() => (isOpen.value ? panel.value : null)),
  {
    placement: 'bottom-start',
    strategy: 'fixed',
    transform: false,
    middleware: [offset(4), flip(MARGIN), shift(MARGIN), size({ ...MARGIN, apply: fitWindow })],
    whileElementsMounted: autoUpdate,
  },
);

async function onToggle(event: Event): Promise<void> {
  isOpen.value = (event as ToggleEvent).newState === 'open';
  await nextTick();
  const box = panel.value?.querySelector<HTMLElement>('[autofocus]') ?? panel.value?.querySelector('input:not([type])');
  box?.focus({ preventScroll: true });
  if (box instanceof HTMLInputElement) box.select();
}

const open = (): void => panel.value?.showPopover();
const close = (): void => panel.value?.hidePopover();
defineExpose({ open, close });
</script>

<template>
  <button ref="button" type="button" :popovertarget="id" v-bind="$attrs">
    <slot name="button">{{ label }}</slot>
  </button>
  <span :id="id" ref="panel" popover role="dialog" :aria-label="label" :style="floatingStyles" @toggle="onToggle">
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
