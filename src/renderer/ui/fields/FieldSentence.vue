<script setup lang="ts">
import { partsOf, type Fields, type Owner, type Path } from '../../../core/engine/model.ts';
import InlineField from './InlineField.vue';

defineProps<{ sentence: string; fields: Fields; owner: Owner; path: Path }>();
</script>

<template>
  <span class="sentence">
    <template v-for="(part, index) in partsOf(sentence)" :key="index">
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
