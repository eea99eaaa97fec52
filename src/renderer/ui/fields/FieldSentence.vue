<script setup lang="ts">
import { computed } from 'vue';
import { splitSentence, type Fields, type Owner, type Path } from '../../../core/engine/model.ts';
import InlineField from './InlineField.vue';

const props = defineProps<{ sentence: string; fields: Fields; owner: Owner; path: Path }>();

/** A timetable's words fill their lines, and would leave a full stop alone on the next. */
const parts = computed(() => {
  const [, last = ''] = /\{(\w+)\}\.$/.exec(props.sentence) ?? [];
  const endsInTimetable = (props.owner[last] as Owner | undefined)?.kind === 'timetable';
  return splitSentence(endsInTimetable ? props.sentence.slice(0, -1) : props.sentence);
});
</script>

<template>
  <span class="sentence">
    <template v-for="(part, index) in parts" :key="index">
      <template v-if="'text' in part">{{ part.text }}</template>
      <InlineField v-else :field="fields[part.key]" :owner="owner" :path="[...path, part.key]" />
    </template>
  </span>
</template>

<style scoped>
.sentence {
  line-height: 25px;
}
</style>
