<script setup lang="ts">
import { ref, watchEffect } from 'vue';
import { useNavigation } from '../ui/stores/navigation.ts';
import { useProject } from '../ui/stores/project.ts';
import { closeProject } from '../ui/dialogs/projects.ts';
import { SCREEN_GROUPS } from './screens.ts';

const [project, navigation] = [useProject(), useNavigation()];
const emit = defineEmits<{ find: [] }>();
const isUnfolded = ref(false);
watchEffect(() => {
  if (SCREEN_GROUPS.some(({ folds, screens }) => folds && screens.some(({ id }) => id === navigation.screen)))
    isUnfolded.value = true;
});
</script>

<template>
  <nav aria-label="Screens" :class="{ yielding: navigation.question }">
    <strong class="name" :title="project.summary?.path">{{ project.model.name }}</strong>
    <button class="find muted" aria-keyshortcuts="Control+K" title="Find anything (Ctrl+K)" @click="emit('find')">
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d="M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.3 10.3 14 14" />
      </svg>
      <span class="label">Find…</span>
    </button>
    <div v-for="(group, index) in SCREEN_GROUPS" :key="index" class="group">
      <button v-if="group.folds" :aria-expanded="isUnfolded" data-repeats @click="isUnfolded = !isUnfolded">
        <svg viewBox="0 0 16 16" aria-hidden="true"><path :d="isUnfolded ? 'M4 6l4 4 4-4' : 'M6 4l4 4-4 4'" /></svg>
        <span class="label">{{ group.label }}</span>
      </button>
      <span v-else-if="group.label" class="heading" aria-hidden="true">{{ group.label }}</span>
      <div v-if="!group.folds || isUnfolded" class="group" role="group" :aria-label="group.label">
        <button
          v-for="screen in group.screens"
          :key="screen.id"
          :aria-current="screen.id === navigation.screen ? 'page' : undefined"
          :title="`${screen.label}: ${screen.purpose}`"
          @click="navigation.go(screen.id)"
        >
          <svg viewBox="0 0 16 16" aria-hidden="true"><path :d="screen.icon" /></svg>
          <span class="label">{{ screen.label }}</span>
        </button>
      </div>
    </div>
    <button class="close muted" @click="closeProject">
      <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M9.5 3.5 5 8l4.5 4.5" /></svg>
      <span class="label">Close</span>
    </button>
  </nav>
</template>

<style scoped>
nav {
  --control-height: 27px;
  display: flex;
  flex-direction: column;
  gap: 6px;
  width: 152px;
  padding: 15px 8px 8px;
  overflow: hidden auto;
  border-right: 1px solid var(--line);
  background: var(--surface);
}
.name {
  padding-inline: 8px;
  font-size: 14px;
  overflow-wrap: anywhere;
}
.group {
  display: grid;
  gap: 1px;
}
.heading {
  padding: 2px 8px;
  color: var(--muted);
  font-size: 11px;
}
button {
  display: flex;
  gap: 8px;
  align-items: center;
  padding-inline: 8px 0;
  border: 0;
}
button[aria-current],
button[aria-current]:hover {
  background: var(--accent-wash);
  color: var(--accent);
}
.find {
  background: var(--sunken);
}
.close {
  margin-top: auto;
}
svg {
  flex: none;
  width: 16px;
  fill: none;
  stroke: currentcolor;
  stroke-linecap: round;
  stroke-linejoin: round;
  stroke-width: 1.3;
}
/* In a small window, the labels give their room to the “Why” panel. */
@media (width < 1500px) {
  .yielding {
    width: 49px;
  }
  .yielding :is(.name, .heading) {
    visibility: hidden;
    white-space: nowrap;
  }
  .yielding .label {
    font-size: 0;
  }
}
</style>
