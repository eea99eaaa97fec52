<script setup lang="ts">
import { LIMITS } from '../../../core/engine/model.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { useProject } from '../../ui/stores/project.ts';

const project = useProject();

function change(key: 'name' | 'description', { target }: Event): void {
  const box = target as HTMLInputElement;
  if (key === 'name' && !box.value.trim()) box.value = project.model.name;
  project.edit(`Change the project's ${key}`, (draft) => (draft[key] = box.value.trim()));
}
</script>

<template>
  <PanelCard title="About">
    <label class="field">
      <span>Name</span>
      <input
        :value="project.model.name"
        :maxlength="LIMITS.nameLength"
        :readonly="!!project.summary?.readOnly"
        @change="change('name', $event)"
      />
    </label>
    <label class="field">
      <span>Description</span>
      <textarea
        :value="project.model.description"
        :readonly="!!project.summary?.readOnly"
        @change="change('description', $event)"
      />
    </label>
    <div class="field">
      <span>File</span>
      <p class="path" translate="no">{{ project.summary?.path }}</p>
    </div>
  </PanelCard>
</template>

<style scoped>
textarea {
  min-height: 120px;
  resize: vertical;
  field-sizing: content;
}
.path {
  overflow-wrap: anywhere;
}
</style>
