<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { hasTestedLimits, countPolicies, type Front } from '../../../core/engine/search.ts';
import { rangeOf } from './axes.ts';
import AxisSelect from './AxisSelect.vue';
import { useExploring } from './exploring.ts';

defineProps<{ front: Front }>();
const exploring = useExploring();
const rivals = computed(() => exploring.marks.filter(({ kind }) => kind !== 'shortlist'));

function add(key: string): void {
  const axis = exploring.axes.find((each) => each.key === key);
  if (axis && !exploring.brushes.has(key)) exploring.brush(key, rangeOf(axis));
}
</script>

<template>
  <div class="row">
    <strong class="count"
      >{{ formatNumber(exploring.visible.length) }} of {{ plural(countPolicies(front), 'policy', 'policies') }}</strong
    >
    <label v-for="{ kind, values } in rivals" :key="kind" class="inline">
      <input v-model="exploring.toBeat" type="checkbox" :value="kind" />
      Only what beats {{ kind === 'current' ? 'the current rules' : 'the record'
      }}{{ values.some(Number.isFinite) ? '' : ` on “${front.settings.testPeriod}”` }}
    </label>
    <label v-if="hasTestedLimits(front)" class="inline">
      <input v-model="exploring.mustKeepTestLimits" type="checkbox" />
      Only what keeps the limits on “{{ front.settings.testPeriod }}”
    </label>
    <span class="row push">
      <button
        v-show="exploring.brushes.size + exploring.toBeat.length > 0 || exploring.mustKeepTestLimits"
        class="link"
        @click="exploring.clearFilters()"
      >
        Clear
      </button>
      <AxisSelect :key="exploring.brushes.size" label="Add a filter" absent="Add a filter…" @choose="add" />
    </span>
  </div>
</template>

<style scoped>
.count {
  min-width: 135px;
  font-variant-numeric: tabular-nums;
}
</style>
