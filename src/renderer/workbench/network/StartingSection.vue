<script setup lang="ts">
/** A reservoir in section as the project describes it, with no run: its starting water, and its zones on today's date. */
import { computed } from 'vue';
import { dayOf, describeMonthDay, isoDate } from '../../../core/base/time.ts';
import { findLake, lakeGeometry } from '../../../core/engine/model.ts';
import { useProject } from '../../ui/stores/project.ts';
import ReservoirSection from './ReservoirSection.vue';
import { fullLevel, zonesOnDay, type Water } from './section.ts';

const props = defineProps<{ name: string }>();
const project = useProject();
const now = new Date();
const day = dayOf(now.getFullYear(), now.getMonth() + 1, now.getDate());

const reservoir = computed(() => findLake(project.model, props.name)?.reservoir);
const zones = computed(() => project.model.zones.filter((zone) => zone.reservoir === props.name));
const drawnZones = computed(() => zonesOnDay(project.model, props.name, day));
const water = computed((): Water | undefined => {
  if (!reservoir.value) return undefined;
  const { initialStorage } = reservoir.value;
  const level =
    initialStorage === undefined
      ? fullLevel(reservoir.value, project.model)
      : lakeGeometry(reservoir.value).levelAt(initialStorage);
  return { label: 'Starting level', level, outflow: 0, zones: drawnZones.value, levelOfLake: () => undefined };
});
</script>

<template>
  <div v-if="reservoir && water" class="stack tight">
    <ReservoirSection :model="project.model" :reservoir="reservoir" :water="water" />
    <p class="help">
      Click a part to edit it.
      <template v-if="drawnZones.length > 0">Zones are as on {{ describeMonthDay(isoDate(day).slice(5)) }}.</template>
      <template v-if="drawnZones.length < zones.length">
        A zone that follows the run is drawn on the Overview only.</template
      >
    </p>
  </div>
  <p v-else class="muted">The section is drawn once the table of level and storage is mended.</p>
</template>
