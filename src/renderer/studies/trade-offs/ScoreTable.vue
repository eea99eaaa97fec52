<script setup lang="ts">
/** A policy's scores in both periods, each with its gain or loss against another's. */
import { computed } from 'vue';
import { toneOfChange } from '../../../core/engine/runs.ts';
import { breaksLimit, type Front } from '../../../core/engine/search.ts';
import { useProject } from '../../ui/stores/project.ts';
import type { Scored } from './axes.ts';

const props = defineProps<{ front: Front; policy: Scored; against?: Scored }>();
const project = useProject();
const periods = computed(() => {
  const { period, testPeriod, syntheticMembers } = props.front.settings;
  const searched = { name: syntheticMembers ? `${period}, synthetic` : period, key: 'values' as const };
  return props.policy.testValues?.some(Number.isFinite)
    ? [searched, { name: testPeriod, key: 'testValues' as const }]
    : [searched];
});
const rows = computed(() =>
  props.front.objectives.map((objective, index) => ({
    label: project.withUnit(objective.name, objective.quantity),
    cells: periods.value.map(({ key }) => {
      const { quantity, direction } = objective;
      const [value = NaN, other = NaN] = [props.policy[key]?.[index], props.against?.[key]?.[index]];
      const tone = toneOfChange(value - other, value, direction);
      const change = tone && `${project.formatChange(value - other, quantity, 2)} ${tone === 'good' ? '▲' : '▼'}`;
      return {
        text: project.formatBare(value, quantity),
        change,
        tone,
        breaks: !Number.isNaN(value) && breaksLimit(objective, value),
      };
    }),
  })),
);
</script>

<template>
  <table aria-label="Scores">
    <caption v-if="against" class="help">
      ▲ better, ▼ worse than:
      {{
        against.name
      }}
    </caption>
    <thead>
      <tr>
        <th scope="col">Objective</th>
        <th v-for="{ name, key } in periods" :key="key" scope="col" class="number">{{ name }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ label, cells }, row) in rows" :key="row">
        <th scope="row">{{ label }}</th>
        <td v-for="({ text, change, tone, breaks }, column) in cells" :key="column" class="number">
          {{ text }}
          <span v-if="against" class="change" :class="tone">{{ change }}</span>
          <div v-if="breaks"><span class="badge bad">beyond its limit</span></div>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
caption {
  padding-top: 4px;
  caption-side: bottom;
  text-align: left;
}
th,
td {
  padding: 4px;
}
tbody th {
  font-size: 12px;
  font-weight: 400;
}
.change {
  display: inline-block;
  min-width: 48px;
  font-size: 11px;
}
</style>
