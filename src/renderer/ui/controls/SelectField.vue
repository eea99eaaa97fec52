<script setup lang="ts" generic="Value">
/** A drop-down list under its label. Its options are `choices`, as words by value, or else the slot's. */
defineOptions({ inheritAttrs: false });
defineProps<{ label: string; choices?: Readonly<Record<string, string>> }>();
const value = defineModel<Value>({ required: true });
</script>

<template>
  <label class="field">
    <span>{{ label }}</span>
    <select v-model="value" v-bind="$attrs">
      <option v-for="(words, id) in choices" :key="id" :value="id">{{ words }}</option>
      <slot />
    </select>
  </label>
</template>
