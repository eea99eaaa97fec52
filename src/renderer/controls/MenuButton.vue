<script setup lang="ts">
import PopOver from './PopOver.vue';

export interface MenuItem {
  readonly label: string;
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
        <button
          v-for="item in items"
          :key="item.label"
          type="button"
          :disabled="item.disabled"
          @click="pick(item, close)"
        >
          {{ item.label }}
          <span v-if="item.help" class="help">{{ item.help }}</span>
        </button>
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
.help {
  font-weight: 400;
}
</style>
