<script setup lang="ts">
import type { Problem } from '../../../core/base/errors.ts';
import { shownSentence } from '../api/sentences.ts';
import { useNavigation } from '../stores/navigation.ts';

defineProps<{ problems: readonly Problem[] }>();
const emit = defineEmits<{ went: [] }>();
const navigation = useNavigation();
const MOST_SHOWN = 50;

function goTo({ path = [] }: Problem): void {
  navigation.goTo(path);
  emit('went');
}
</script>

<template>
  <ul v-if="problems.length > 0" class="stack tight bare" aria-label="Problems">
    <li
      v-for="(problem, index) in problems.slice(0, MOST_SHOWN)"
      :key="index"
      class="notice"
      :class="problem.warning ? 'warning' : 'bad'"
    >
      <button v-if="problem.path" class="link" @click="goTo(problem)">{{ problem.where }}</button>
      <strong v-else>{{ problem.where }}</strong>{{ problem.where && ': ' }}{{ shownSentence(problem.message) }}
    </li>
    <li v-if="problems.length > MOST_SHOWN" class="muted">And {{ problems.length - MOST_SHOWN }} more.</li>
  </ul>
</template>

<style scoped>
button.link {
  color: inherit;
  font-weight: 600;
}
</style>
