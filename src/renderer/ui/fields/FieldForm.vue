<script setup lang="ts">
/** A form for anything in the model that fields describe. `path` leads to `owner`. */
import { computed } from 'vue';
import { applies, type Fields, type Owner, type Path } from '../../../core/engine/model.ts';
import FieldRow from './FieldRow.vue';

const props = defineProps<{ fields: Fields; owner: Owner; path: Path }>();
const sections = computed(() => [
  ...Map.groupBy(
    Object.entries(props.fields).filter(([, field]) => applies(field, props.owner)),
    ([, field]) => field.section,
  ),
]);
</script>

<template>
  <div class="stack form">
    <component :is="section ? 'details' : 'div'" v-for="[section, entries] in sections" :key="section ?? ''">
      <summary v-if="section">{{ section }}</summary>
      <div class="stack form" :class="{ folded: section }">
        <FieldRow v-for="[key, field] in entries" :key="key" :field="field" :owner="owner" :path="[...path, key]">
          <template #item="item"><FieldForm v-bind="item" /></template>
        </FieldRow>
      </div>
    </component>
  </div>
</template>

<style scoped>
.form {
  gap: 8px;
}
.folded {
  margin-top: 8px;
}
</style>
