<script setup lang="ts">
/** Rules in order of priority. Their cards can be dragged by the handle, or moved with their arrows. */
import { computed, ref } from 'vue';
import type { Rule } from '../../../core/engine/model.ts';
import type { RunView } from '../../../core/engine/runs.ts';
import { useProject } from '../../ui/stores/project.ts';
import { moveRule } from './rule-actions.ts';
import RuleCard from './RuleCard.vue';

const props = defineProps<{ includes: (rule: Rule) => boolean; view?: RunView }>();
const project = useProject();
const cards = computed(() =>
  project.model.rules.map((rule, index) => ({ rule, index })).filter(({ rule }) => props.includes(rule)),
);

const [dragged, over] = [ref<number>(), ref<number>()];
function onDragOver(event: DragEvent, index: number): void {
  if (dragged.value === undefined) return;
  event.preventDefault();
  over.value = index;
}
function onDrop(index: number): void {
  if (dragged.value !== undefined) moveRule(dragged.value, index);
}
</script>

<template>
  <div class="stack cards">
    <RuleCard
      v-for="({ rule, index }, place) in cards"
      :key="rule.id"
      :class="{ target: over === index && dragged !== index }"
      :rule="rule"
      :index="index"
      :above="cards[place - 1]?.index"
      :below="cards[place + 1]?.index"
      :view="view"
      @dragover="onDragOver($event, index)"
      @drop="onDrop(index)"
    >
      <template #handle>
        <span
          class="handle"
          draggable="true"
          title="Its priority. Drag to reorder."
          @dragstart="dragged = index"
          @dragend="dragged = over = undefined"
        >
          {{ place + 1 }}
        </span>
      </template>
    </RuleCard>
    <slot v-if="cards.length === 0" />
  </div>
</template>

<style scoped>
.cards {
  gap: 6px;
}
.handle {
  min-width: 16px;
  color: var(--muted);
  font-size: 12px;
  cursor: grab;
}
.target {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}
</style>
