<script setup lang="ts">
/** The problems of a rule or an objective, at the foot of its card. */
import type { Path } from '../../../core/engine/model.ts';
import { useProblemsAt } from './editing.ts';

const props = defineProps<{ path: Path }>();
const problems = useProblemsAt(() => props.path);
</script>

<template>
  <p
    v-for="{ where, message, warning } in problems"
    :key="where + message"
    class="notice"
    :class="warning ? 'warning' : 'bad'"
  >
    {{ message }}
  </p>
</template>
