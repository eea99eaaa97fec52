<script setup lang="ts">
import { computed } from 'vue';
import { formatPowerOfTen, listInWords, plural } from '../../../core/base/units.ts';
import { BAND_PERCENTILE } from '../../../core/engine/runs.ts';
import { listSources } from '../../../core/studies/scenarios/index.ts';
import DataTable, { type TableCell, type TableColumn } from '../../ui/controls/DataTable.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { breaksLimit, toneOf } from '../../ui/runs/scores.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import type { Reported } from './compared.ts';

const props = defineProps<{ scenarios: readonly Reported[]; asDifferences: boolean }>();
const [project, navigation] = [useProject(), useNavigation()];

/** Each scenario, and then the recorded operation of each period that has any. */
const entries = computed(() => {
  const periods = new Map(props.scenarios.map(({ report }) => [report.period.name, report]));
  const records = [...periods.values()].filter(({ objectives }) =>
    objectives.some(({ recorded }) => !Number.isNaN(recorded)),
  );
  return [
    ...props.scenarios.map(({ name, isStale, report }) => ({
      label: isStale ? `${name} (out of date)` : name,
      scores: report.objectives,
    })),
    ...records.map(({ period, objectives }) => ({
      label: periods.size > 1 ? `Recorded, ${period.name}` : 'Recorded operation',
      scores: objectives.map((score) => ({ ...score, value: score.recorded, low: undefined, high: undefined })),
    })),
  ];
});

const rows = computed(() => {
  const objectives = new Map(
    entries.value.flatMap(({ scores }) => scores.map((score) => [`${score.id} ${score.quantity}`, score])),
  );
  return [...objectives.values()].map(({ id, name, quantity, direction }): TableCell[] => {
    const scores = entries.value.map((entry) =>
      entry.scores.find((score) => score.id === id && score.quantity === quantity),
    );
    const base = scores[0]?.value ?? NaN;
    const cells = scores.map((score, at): TableCell => {
      if (!score) return undefined;
      const { value, low, high } = score;
      const tone = toneOf(value - base, value, direction);
      if (props.asDifferences && at > 0)
        return {
          value: value - base,
          quantity,
          signed: true,
          tone,
          note: tone && (tone === 'good' ? 'better' : 'worse'),
        };
      const band =
        low !== undefined &&
        high !== undefined &&
        `${project.formatBare(low, quantity)} to ${project.formatBare(high, quantity)}`;
      return breaksLimit(score)
        ? { value, quantity, tone: 'bad', note: 'past its limit' }
        : { value, quantity, note: band || undefined };
    });
    return [{ value: project.withUnit(name, quantity), note: direction === 'maximise' ? '↑' : '↓' }, ...cells];
  });
});

const columnsOf = (...labels: string[]): TableColumn[] => labels.map((label) => ({ label }));
const RUN_COLUMNS = columnsOf('Scenario', 'Made from', 'From', 'To', 'Members', 'Balance error');
const runs = computed(() =>
  props.scenarios.map(({ name, report: { recipe, period, memberCount, balanceError } }): TableCell[] => [
    name,
    recipe,
    period.start,
    period.end,
    memberCount,
    formatPowerOfTen(balanceError),
  ]),
);
const SERIES_COLUMNS = columnsOf('Series', 'Source', 'Filled in');
const sources = computed(() =>
  listSources(props.scenarios.map(({ report }) => report)).map(({ name, source, uses }): TableCell[] => {
    const filled = uses.flatMap(({ filledDays, period }) =>
      filledDays ? `${plural(filledDays, 'day')} of “${period}”` : [],
    );
    return [name, source, listInWords([...new Set(filled)]) || undefined];
  }),
);
const differInPeriod = computed(
  () => new Set(props.scenarios.map(({ report: { period } }) => period.start + period.end)).size > 1,
);
</script>

<template>
  <PanelCard>
    <DataTable
      v-if="rows.length > 0"
      name="Objectives by scenario"
      :columns="[{ label: 'Objective' }, ...entries]"
      :rows="rows"
    />
    <p v-else class="muted">
      <button class="link" @click="navigation.go('objectives')">Add objectives</button> to score these scenarios.
    </p>
    <p v-if="rows.length > 0" class="help">
      ↑ higher is better, ↓ lower is better.
      <template v-if="differInPeriod"
        >The scenarios cover different dates: the weather differs, and a longer period has greater extremes.</template
      >
      <template v-if="scenarios.some(({ report }) => report.memberCount > 1)">
        An ensemble shows its mean, and its members’ {{ BAND_PERCENTILE }}th to {{ 100 - BAND_PERCENTILE }}th
        percentile.
      </template>
    </p>
  </PanelCard>
  <PanelCard>
    <DataTable name="What produced each result" :columns="RUN_COLUMNS" :rows="runs" />
    <DataTable
      v-if="sources.length > 0"
      name="The series that they read"
      :columns="SERIES_COLUMNS"
      :rows="sources"
      :max-height="300"
    />
  </PanelCard>
</template>
