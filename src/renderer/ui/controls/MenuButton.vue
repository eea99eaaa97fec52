<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuLabel,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui';
import { computed, useTemplateRef } from 'vue';

export interface MenuItem {
  readonly label: string;
  /** Items of one group must stand together. */
  readonly group?: string;
  readonly help?: string;
  readonly disabled?: boolean;
  run(): unknown;
}

defineOptions({ inheritAttrs: false });
defineProps<{ label: string; items: readonly MenuItem[] }>();

const button = useTemplateRef<HTMLElement>('button');
/** A popover or a dialog lies above all else, so a menu within one must stay in it. */
const staysInPlace = computed(() => Boolean(button.value?.closest('[popover], dialog')));

/** What an item does may have moved the focus on purpose. */
function keepFocus(event: Event): void {
  if (document.activeElement !== document.body) event.preventDefault();
}
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child>
      <button ref="button" type="button" v-bind="$attrs">
        <slot>{{ label }}</slot>
      </button>
    </DropdownMenuTrigger>
    <DropdownMenuPortal :disabled="staysInPlace">
      <DropdownMenuContent
        class="menu"
        align="start"
        :side-offset="4"
        :collision-padding="8"
        @close-auto-focus="keepFocus"
      >
        <template v-for="(item, index) in items" :key="index">
          <DropdownMenuLabel v-if="item.group !== items[index - 1]?.group" class="group">{{
            item.group
          }}</DropdownMenuLabel>
          <!-- In the tab order, since a long menu scrolls. -->
          <DropdownMenuItem as-child :disabled="item.disabled" @select="item.run()">
            <button type="button" tabindex="0">
              {{ item.label }}
              <span v-if="item.help" class="help">{{ item.help }}</span>
            </button></DropdownMenuItem
          >
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style>
.menu[role='menu'] {
  z-index: 10;
  display: grid;
  min-width: 150px;
  max-width: 400px;
  max-height: var(--reka-dropdown-menu-content-available-height);
  padding: 5px;
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: 10px;
  outline: 0;
  background: var(--surface);
  box-shadow: var(--shadow);
  grid-auto-rows: max-content;

  button {
    display: grid;
    border: 0;
    outline: 0;
    text-align: left;
    white-space: normal;
  }
  [data-highlighted] {
    background: var(--accent-wash);
  }
  [data-disabled] {
    opacity: 0.5;
  }
  .group {
    padding: 8px 10px 2px;
    color: var(--accent);
    font-weight: 600;
  }
  .group:not(:first-child) {
    margin-top: 6px;
    border-top: 1px solid var(--line);
  }
  .help {
    font-weight: 400;
  }
}
</style>
