<script setup lang="ts">
/** Whatever dragging on an axis does can be typed here. */
import { computed } from 'vue';
import { toDigits } from '../../../core/base/arrays.ts';
import NumberInput from '../../ui/controls/NumberInput.vue';
import { digitsFor, rangeOf } from './axes.ts';
import { useExploring } from './exploring.ts';

const exploring = useExploring();
const brushed = computed(() =>
  exploring.axes.flatMap((axis) => {
    const ends = exploring.brushes.get(axis.key);
    if (!ends) return [];
    const digits = digitsFor(rangeOf(axis)) + 1;
    return { ...axis, ends, rounded: ends.map((end) => toDigits(end, digits)) };
  }),
);
</script>

<template>
  <div v-if="brushed.length > 0" class="row">
    <span v-for="{ key, label, quantity, ends, rounded } in brushed" :key="key" class="inline filter">
      {{ label }}
      <NumberInput
        :model-value="rounded[0]"
        :label="`${label} from`"
        :quantity="quantity"
        @update:model-value="exploring.brush(key, [$event, ends[1]])"
      />
      to
      <NumberInput
        :model-value="rounded[1]"
        :label="`${label} to`"
        :quantity="quantity"
        @update:model-value="exploring.brush(key, [ends[0], $event])"
      />
      <button class="quiet" :aria-label="`Remove the filter on ${label}`" @click="exploring.brush(key)">✕</button>
    </span>
  </div>
</template>

<style scoped>
.filter {
  --number-width: 76px;
  padding: 2px 2px 2px 8px;
  border-radius: var(--radius);
  background: var(--sunken);
}
</style>
