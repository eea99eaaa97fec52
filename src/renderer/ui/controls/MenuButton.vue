<script setup lang="ts">
import PopOver from './PopOver.vue';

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

function pick(item: MenuItem, close: () => void): unknown {
  close();
  return item.run();
}
</script>

<template>
  <PopOver :label="label" v-bind="$attrs">
    <template #button>
      <slot>{{ label }}</slot>
    </template>
    <template #default="{ close }">
      <div class="menu">
        <template v-for="(item, index) in items" :key="index">
          <strong v-if="item.group !== items[index - 1]?.group" class="group">{{ item.group }}</strong>
          <button type="button" :disabled="item.disabled" @click="pick(item, close)">
            {{ item.label }}
            <span v-if="item.help" class="help">{{ item.help }}</span>
          </button>
        </template>
      </div>
    </template>
  </PopOver>
</template>

<style scoped>
.menu {
  display: grid;
  min-width: 150px;
  max-width: 400px;
  margin: -5px;
}
.menu button {
  display: grid;
  border: 0;
  text-align: left;
  white-space: normal;
}
.group {
  padding: 8px 10px 2px;
  color: var(--accent);
}
.group:not(:first-child) {
  margin-top: 6px;
  border-top: 1px solid var(--line);
}
.help {
  font-weight: 400;
}
</style>
