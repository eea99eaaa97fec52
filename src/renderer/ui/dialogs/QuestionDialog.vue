<script setup lang="ts">
import { ref } from 'vue';
import type { Question } from './dialog.ts';
import DialogFrame from './DialogFrame.vue';

const { question } = defineProps<{ question: Question }>();
const emit = defineEmits<{ done: [ticks?: boolean[]] }>();
const ticks = ref(question.options?.map(({ ticked }) => ticked) ?? []);
</script>

<template>
  <DialogFrame
    :title="question.title"
    :confirm="question.confirm"
    :width="440"
    @confirm="emit('done', [...ticks])"
    @cancel="emit('done')"
  >
    <p>{{ question.text }}</p>
    <label v-for="({ label }, index) in question.options" :key="label" class="inline">
      <input v-model="ticks[index]" type="checkbox" />{{ label }}
    </label>
  </DialogFrame>
</template>

<style scoped>
p {
  white-space: pre-line;
}
</style>
