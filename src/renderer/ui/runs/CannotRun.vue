<script setup lang="ts">
import { computed } from 'vue';
import type { Problem } from '../../../core/base/errors.ts';
import { describeBounds, movedTo, periodBounds, spanOfSeries } from '../../../core/engine/model.ts';
import PanelCard from '../controls/PanelCard.vue';
import ProblemList from '../controls/ProblemList.vue';
import { write } from '../fields/editing.ts';
import { useNavigation } from '../stores/navigation.ts';
import { useProject } from '../stores/project.ts';

defineProps<{ problems: readonly Problem[] }>();
const [project, navigation] = [useProject(), useNavigation()];

/** The commonest cause: a period set before the record was imported. */
const refit = computed(() => {
  const { model, series } = project;
  const index = Math.max(
    0,
    model.periods.findIndex(({ name }) => name === navigation.period),
  );
  const [period, span] = [model.periods.at(index), spanOfSeries(model, series)];
  if (!period || series.length === 0) return undefined;
  const [[start, end], [from, to]] = [period, span].map((times) => periodBounds(times, model.timeZone));
  if (start >= from && end <= to) return undefined;
  return { span, apply: () => write(['periods', index], 'Period', movedTo(period, span)) };
});
</script>

<template>
  <PanelCard v-if="problems.length > 0" title="The model cannot run yet" help="Each link leads to the field to mend.">
    <ProblemList :problems="problems" />
    <div v-if="refit" class="row">
      <button class="primary" @click="refit.apply">Run from {{ describeBounds(refit.span) }}, as the series do</button>
      <button @click="navigation.go('data')">Extend the series instead</button>
    </div>
  </PanelCard>
  <p v-else class="muted" role="status">Running…</p>
</template>
