<script setup lang="ts">
/** How the flood finds one dam: its level, and what is out of service. */
import { computed } from 'vue';
import { createNetwork, currentValue, findLake, type Flood } from '../../../core/engine/model.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import { useProject } from '../../ui/stores/project.ts';
import { useRouting } from './routing-store.ts';

type Place = Omit<Flood['outages'][number], 'count'>;

/** `usualLevel` is the one at which the last routing began. */
const props = defineProps<{ flood: Flood; reservoir: string; usualLevel?: number }>();
const [project, routing] = [useProject(), useRouting()];
const SLIDER_STEPS = 400;
const lake = computed(() => findLake(project.model, props.reservoir));
const level = computed(() => props.flood.levels.find(({ reservoir }) => reservoir === props.reservoir)?.level);

let dragKey: string | undefined;
const beginDrag = (): void => void (dragKey = crypto.randomUUID());

function setLevel(value: number | undefined, mergeKey?: string): void {
  const { reservoir } = props;
  const given = value === undefined ? [] : [{ reservoir, level: value }];
  routing.change(
    'Change the starting level',
    (flood) => (flood.levels = [...flood.levels.filter((each) => each.reservoir !== reservoir), ...given]),
    mergeKey,
  );
}
const slide = ({ target }: Event): void => setLevel((target as HTMLInputElement).valueAsNumber, dragKey);

const equipment = computed((): { label: string; place: Place; most: number }[] => [
  ...(lake.value?.reservoir.outlets ?? [])
    .filter(({ type }) => type !== 'overtopping')
    .map(({ name, count }) => ({
      label: name,
      place: { element: props.reservoir, outlet: name },
      most: Math.round(currentValue(count, project.model.parameters)),
    })),
  ...createNetwork(project.model.elements)
    .plantsOn(props.reservoir)
    .map(({ name, units }) => ({ label: name, place: { element: name }, most: units })),
]);
const isAt = (place: Place) => (outage: Place) => outage.element === place.element && outage.outlet === place.outlet;
const countOut = (place: Place): number => props.flood.outages.find(isAt(place))?.count ?? 0;

function setOut(place: Place, count = 0): void {
  routing.change('Change what is out of service', (flood) => {
    flood.outages = [
      ...flood.outages.filter((each) => !isAt(place)(each)),
      ...(count > 0 ? [{ ...place, count }] : []),
    ];
  });
}
</script>

<template>
  <div v-if="lake" class="stack tight">
    <NumberField
      :label="`Starting level of ${reservoir}`"
      :model-value="level"
      quantity="level"
      :min="lake.bed"
      :max="lake.top"
      :absent="usualLevel === undefined ? 'the project’s' : project.formatBare(usualLevel, 'level')"
      :level-at="(storage: number) => lake?.toLevel(storage, 'volume')"
      @update:model-value="setLevel($event)"
    />
    <input
      type="range"
      :aria-label="`Drag the starting level of ${reservoir}`"
      :aria-valuetext="project.format(level ?? usualLevel ?? lake.full, 'level')"
      :min="lake.dead"
      :max="lake.reservoir.crestLevel ?? lake.top"
      :step="(lake.top - lake.dead) / SLIDER_STEPS"
      :value="level ?? usualLevel ?? lake.full"
      @pointerdown="beginDrag"
      @focus="beginDrag"
      @input="slide"
    />
    <div class="row">
      <NumberField
        v-for="{ label, place, most } in equipment"
        :key="label"
        :label="`${label}: out of service, of ${most}`"
        :model-value="countOut(place)"
        :min="0"
        :max="most"
        whole
        @update:model-value="setOut(place, $event)"
      />
    </div>
  </div>
</template>
