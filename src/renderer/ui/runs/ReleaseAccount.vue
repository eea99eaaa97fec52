<script setup lang="ts">
/** One reservoir's release in one step: what each rule wanted, in order of priority, and what bound. */
import type { ReservoirExplanation } from '../../../core/engine/runs.ts';
import { shownSentence } from '../api/sentences.ts';

defineProps<{ account: ReservoirExplanation; folded?: boolean }>();
const STATUS = {
  governs: { label: 'Governs', tone: 'good' },
  met: { label: 'Met', tone: '' },
  lost: { label: 'Lost', tone: 'bad' },
  idle: { label: 'Not in force', tone: 'muted' },
};
</script>

<template>
  <section class="stack tight account" :aria-label="`Why at ${account.reservoir}`">
    <h3>{{ account.reservoir }}</h3>
    <p class="headline">{{ shownSentence(account.headline) }}</p>
    <details :open="!folded">
      <summary>Step by step</summary>
      <ol class="stack bare">
        <li>{{ shownSentence(account.before) }}</li>
        <li v-for="(rule, index) in account.rules" :key="index" :class="rule.status" :title="rule.sentence">
          <div class="row">
            <strong>{{ rule.name }}</strong>
            <span class="badge" :class="STATUS[rule.status].tone">{{ STATUS[rule.status].label }}</span>
            <span v-if="rule.status === 'governs' && rule.kept === false" class="badge bad">Not kept</span>
          </div>
          {{ shownSentence(rule.text) }}
        </li>
        <li>{{ shownSentence(account.limit) }}</li>
        <li>{{ shownSentence(account.after) }}</li>
      </ol>
    </details>
  </section>
</template>

<style scoped>
.account {
  padding-top: 10px;
  border-top: 1px solid var(--line);
}
ol {
  gap: 8px;
  margin-top: 8px;
}
li {
  padding-left: 9px;
  border-left: 2px solid var(--line);
}
.governs {
  border-color: var(--good);
}
.lost {
  border-color: var(--bad);
}
.idle {
  color: var(--muted);
}
</style>
