<script setup lang="ts">
/** A number under its label. Every other attribute is that of `NumberInput`. */
import NumberInput from './NumberInput.vue';

defineOptions({ inheritAttrs: false });
defineProps<{ label: string }>();
const value = defineModel<number | undefined>({ required: true });
</script>

<template>
  <label class="field">
    <span>{{ label }}</span>
    <NumberInput v-model="value" :label="label" v-bind="$attrs" @clear="value = undefined" />
  </label>
</template>
