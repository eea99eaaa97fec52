<script setup lang="ts">
import { ref } from 'vue';
import type { Question } from './dialog.ts';

const { question } = defineProps<{ question: Question }>();
const emit = defineEmits<{ done: [ticks?: boolean[]] }>();
const ticks = ref(question.options?.map(({ ticked }) => ticked) ?? []);
</script>

<template>
  <dialog :aria-label="question.title" @cancel.prevent="emit('done')">
    <form class="stack" @submit.prevent="emit('done', [...ticks])">
      <h2>{{ question.title }}</h2>
      <p>{{ question.text }}</p>
      <label v-for="({ label }, index) in question.options" :key="label" class="inline">
        <input v-model="ticks[index]" type="checkbox" />{{ label }}
      </label>
      <div class="row">
        <button type="button" class="push" @click="emit('done')">Cancel</button>
        <button class="primary" autofocus>{{ question.confirm }}</button>
      </div>
    </form>
  </dialog>
</template>

<style scoped>
form {
  width: 440px;
}
p {
  white-space: pre-line;
}
</style>
