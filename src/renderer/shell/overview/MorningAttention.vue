<script setup lang="ts">
/** What the latest order leaves to watch. */
import { computed } from 'vue';
import { describeInstant } from '../../../core/base/time.ts';
import { isAnswered } from '../../../core/studies/operation/index.ts';
import WarningList from '../../ui/controls/WarningList.vue';
import { useProject } from '../../ui/stores/project.ts';
import type { LoggedMorning } from './morning.ts';

const props = defineProps<{ logged: LoggedMorning }>();
const project = useProject();
const warnings = computed(() => {
  const { entry, morning } = props.logged;
  const answer = morning.answers[morning.order.plan];
  const atRisk = isAnswered(answer) ? answer.thresholds.filter(({ chance }) => chance > 0) : [];
  const time = (instant: number): string => describeInstant(instant, morning.timeZone);
  return [
    ...(entry.until < Date.now() ? [`This order ran out on ${time(entry.until)}.`] : []),
    ...atRisk.map(
      ({ name, chance, earliest }) =>
        `${name}: a chance of ${project.format(chance, 'fraction', 2)}${earliest === undefined ? '' : `, from ${time(earliest)}`}.`,
    ),
    ...entry.amendments.map(({ by, reason }) => `Amended by ${by}: ${reason}`),
    ...morning.readings.warnings,
  ];
});
</script>

<template>
  <WarningList v-if="warnings.length > 0" :warnings="warnings" />
  <p v-else class="muted">No member of that morning’s outlook passes a threshold.</p>
</template>
