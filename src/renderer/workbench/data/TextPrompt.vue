<script setup lang="ts">
/** A button that asks for one line of text. */
import { ref } from 'vue';
import PopOver from '../../ui/controls/PopOver.vue';

const props = defineProps<{
  label: string;
  field: string;
  initial?: string;
  list?: string;
  run: (text: string) => Promise<unknown>;
}>();
const text = ref(props.initial ?? '');
</script>

<template>
  <PopOver :label="label">
    <template #button>{{ label }}</template>
    <template #default="{ close }">
      <form class="row" @submit.prevent="run(text).then(close)">
        <label class="inline">{{ field }} <input v-model="text" :list="list" required autofocus /></label>
        <button class="primary">OK</button>
      </form>
    </template>
  </PopOver>
</template>
