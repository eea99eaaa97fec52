<script setup lang="ts">
/** A flood's multiple, and the peak, the volume or the return period that sets it. */
import { computed, ref, watch } from 'vue';
import { floodSize } from '../../../core/engine/floods.ts';
import type { Flood } from '../../../core/engine/model.ts';
import type { Scaled, Scaling } from '../../../core/studies/floods/index.ts';
import { api } from '../../ui/api/client.ts';
import NumberField from '../../ui/controls/NumberField.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import { useJob } from '../../ui/stores/calls.ts';
import { useRouting } from './routing-store.ts';

const props = defineProps<{ flood: Flood }>();
const routing = useRouting();
const size = computed(() => floodSize(props.flood));
const scaling = useJob();
/** The last scaling, while the flood still has its multiple. */
const last = ref<Scaled & Scaling>();
watch(
  () => [props.flood.name, props.flood.scale],
  ([name, scale], [before]) => (name !== before || scale !== last.value?.scale) && (last.value = undefined),
);

function multiply(scale: number | undefined): void {
  if (scale !== undefined) routing.change('Scale the flood', (flood) => (flood.scale = scale));
}
async function scaleTo(to: Scaling['to'], value: number | undefined): Promise<void> {
  if (value === undefined) return;
  const scaled = await scaling.run(() => api.call('floods.scale', { flood: props.flood.name, scaling: { to, value } }));
  last.value = scaled && { ...scaled, to, value };
  multiply(scaled?.scale);
}
</script>

<template>
  <div class="sizes">
    <NumberField label="Multiplied by" :model-value="flood.scale" :min="0" @update:model-value="multiply" />
    <NumberField
      label="Peak"
      :model-value="size.peak"
      quantity="flow"
      :min="0"
      above-min
      @update:model-value="scaleTo('peak', $event)"
    />
    <NumberField
      label="Return period, years"
      :model-value="last?.to === 'years' ? last.value : undefined"
      :min="1"
      above-min
      absent="not set"
      @update:model-value="scaleTo('years', $event)"
    />
    <NumberField
      label="Volume"
      :model-value="size.volume"
      quantity="volume"
      :min="0"
      above-min
      @update:model-value="scaleTo('volume', $event)"
    />
  </div>
  <p v-if="scaling.error" class="notice bad" role="alert">{{ scaling.error }}</p>
  <p v-if="last?.note" class="help">{{ last.note }}</p>
  <WarningList :warnings="last?.warnings ?? []" />
</template>

<style scoped>
.sizes {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
</style>
