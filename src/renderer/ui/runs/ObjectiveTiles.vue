<script setup lang="ts">
/** A run's objectives, each against an earlier value. */
import { computed } from 'vue';
import { unitOf } from '../../../core/base/units.ts';
import { isPastLimit, toneOfChange, type RunView } from '../../../core/engine/runs.ts';
import { useProject } from '../stores/project.ts';

const props = defineProps<{ objectives: RunView['objectives']; reference?: RunView['objectives'] }>();
const project = useProject();

const tiles = computed(() =>
  props.objectives.map((objective) => {
    const { id, name, value, quantity, direction, limit = NaN } = objective;
    const change =
      value - (props.reference?.find((each) => each.id === id && each.quantity === quantity)?.value ?? value);
    const tone = toneOfChange(change, value, direction);
    const amount = project.formatChange(change, quantity, 2);
    return {
      id,
      name,
      tone,
      text: project.formatBare(value, quantity),
      unit: Number.isFinite(value) ? unitOf(quantity, project.model).symbol : '',
      note: tone
        ? `${amount}, ${tone === 'good' ? 'better' : 'worse'}`
        : `${direction === 'maximise' ? 'higher' : 'lower'} is better`,
      breach: isPastLimit(objective) && `Past its limit, ${project.format(limit, quantity)}`,
    };
  }),
);
</script>

<template>
  <ul class="bare tiles" aria-label="Objectives">
    <li v-for="tile in tiles" :key="tile.id" class="boxed" :aria-label="tile.name">
      <span class="help">{{ tile.name }}</span>
      <span>
        <output aria-live="off">{{ tile.text }}</output> <span class="help">{{ tile.unit }}</span>
      </span>
      <span class="note" :class="tile.tone ?? 'muted'">{{ tile.note }}</span>
      <span v-if="tile.breach" class="note bad">{{ tile.breach }}</span>
    </li>
  </ul>
</template>

<style scoped>
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(112px, 1fr));
  gap: 8px;
}
li {
  display: grid;
  align-content: start;
  padding: 6px 10px;
  line-height: 1.3;
}
output {
  font-size: 17px;
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}
.note {
  font-size: 11px;
}
</style>
