<script setup lang="ts">
import { ref } from 'vue';
import { formatNumber } from '../../../core/base/units.ts';
import type { Difference } from '../../../core/exchange/project.ts';

defineProps<{ differences: readonly Difference[]; before: string; after: string }>();
const STEP = 100;
const shown = ref(STEP);
</script>

<template>
  <p v-if="differences.length === 0" class="muted">No difference.</p>
  <table v-else aria-label="Differences">
    <thead>
      <tr>
        <th class="where">What</th>
        <th>{{ before }}</th>
        <th>{{ after }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(difference, index) in differences.slice(0, shown)" :key="index">
        <th scope="row">
          {{ difference.where }}
          <span v-if="difference.before === undefined" class="badge good">added</span>
          <span v-else-if="difference.after === undefined" class="badge bad">removed</span>
        </th>
        <td class="muted">{{ difference.before }}</td>
        <td>{{ difference.after }}</td>
      </tr>
    </tbody>
  </table>
  <button v-if="differences.length > shown" class="link" @click="shown *= 4">
    Show more ({{ formatNumber(differences.length - shown) }} left)
  </button>
</template>

<style scoped>
table {
  table-layout: fixed;
}
.where {
  width: 42%;
}
tbody :is(th, td) {
  vertical-align: top;
  overflow-wrap: anywhere;
}
</style>
