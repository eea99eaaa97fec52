<script setup lang="ts">
import { computed, ref } from 'vue';
import { localDate } from '../../../../core/base/notation.ts';
import { ofKind } from '../../../../core/engine/model.ts';
import { SCALES, type Exercise } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import DateField from '../../../ui/controls/DateField.vue';
import NumberField from '../../../ui/controls/NumberField.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import SelectField from '../../../ui/controls/SelectField.vue';
import { useLive } from '../../../ui/stores/calls.ts';
import { useProject } from '../../../ui/stores/project.ts';

const { last } = defineProps<{ last?: Exercise }>();
const emit = defineEmits<{ start: [exercise: Exercise] }>();
const project = useProject();
const { result: past, error } = useLive(
  () => true,
  () => api.call('practice.floods'),
);

type Flood = Exercise['flood'];
const choices = computed((): { label: string; flood: Flood }[] => [
  ...(past.value?.floods ?? []).map((dates, rank) => ({
    label: `The record’s ${rank === 0 ? 'greatest' : `number ${rank + 1}`}, from ${localDate(dates.from)}`,
    flood: { kind: 'record' as const, ...dates },
  })),
  ...(project.model.floods ?? []).map(({ name }) => ({
    label: `Saved: ${name}`,
    flood: { kind: 'saved' as const, flood: name },
  })),
  ...(past.value?.floods.length
    ? [{ label: 'A flood of synthetic years', flood: { kind: 'synthetic' as const } }]
    : []),
]);
const picked = ref(last?.flood);
const flood = computed(() => picked.value ?? choices.value.at(0)?.flood);
const place = computed({
  get: () => String(choices.value.findIndex((each) => JSON.stringify(each.flood) === JSON.stringify(flood.value))),
  set: (value) => (picked.value = choices.value[Number(value)]?.flood ?? picked.value),
});
const [scale, seed] = [ref(last?.scale), ref(last?.seed)];
const levels = ref(new Map<string, number | undefined>(last?.levels.map(({ reservoir, level }) => [reservoir, level])));
const lakes = computed(() => ofKind(project.model.elements, 'reservoir'));

function moveDate(which: 'from' | 'to', date: string | undefined): void {
  if (date && flood.value?.kind === 'record') picked.value = { ...flood.value, [which]: date };
}

function start(): void {
  if (!flood.value) return;
  const given = lakes.value.flatMap(({ name: reservoir }) => {
    const level = levels.value.get(reservoir);
    return level === undefined ? [] : { reservoir, level };
  });
  emit('start', { flood: flood.value, scale: scale.value ?? 1, seed: seed.value ?? 1, levels: given });
}
</script>

<template>
  <PanelCard
    title="Practise a flood"
    help="Go through a flood step by step, knowing only what was known then. At the end, see your operation beside the rules’ and the best possible. Nothing goes into the log or the record."
  >
    <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
    <p v-else-if="!past" class="muted" role="status">Looking for floods in the record…</p>
    <p v-else-if="!flood" class="notice">{{ past.lack }} Save a flood on the Floods screen to practise on.</p>
    <template v-else>
      <div class="row wrap">
        <SelectField v-model="place" label="Flood">
          <option v-for="({ label }, at) in choices" :key="at" :value="String(at)">{{ label }}</option>
          <option v-if="place === '-1'" value="-1">Your own choice</option>
        </SelectField>
        <NumberField v-model="scale" label="Multiplied by" absent="1" v-bind="SCALES" />
        <NumberField
          v-for="{ name } in lakes"
          :key="name"
          :label="`Starting level of ${name}`"
          quantity="level"
          absent="as it stood"
          :model-value="levels.get(name)"
          @update:model-value="levels.set(name, $event)"
        />
      </div>
      <details :open="flood.kind === 'synthetic' || undefined">
        <summary>More</summary>
        <div class="row wrap">
          <template v-if="flood.kind === 'record'">
            <DateField label="First day" :model-value="flood.from" @update:model-value="moveDate('from', $event)" />
            <DateField label="Last day" :model-value="flood.to" @update:model-value="moveDate('to', $event)" />
          </template>
          <NumberField v-model="seed" label="Seed" absent="1" whole :min="0" />
        </div>
      </details>
      <div class="row"><button class="primary" @click="start">Start</button></div>
    </template>
  </PanelCard>
</template>
