<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { selectionSchema, type Offer, type Selection } from '../../../core/exchange/project.ts';
import { api, type Output } from '../../ui/api/client.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { chooseProject } from '../../ui/dialogs/projects.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import DifferenceTable from './DifferenceTable.vue';

type Kind = keyof Selection;
const TITLES: Record<Kind, string> = {
  rules: 'Rules',
  zones: 'Zones',
  policies: 'Policies',
  scenarios: 'Scenarios',
  series: 'Series',
};

const [project, messages] = [useProject(), useMessages()];
const other = shallowRef<{ path: string; offers: Output<'other.offers'> }>();
const selection = ref(selectionSchema.parse({}));
const groups = computed(() =>
  (Object.entries(other.value?.offers ?? {}) as [Kind, Offer[]][]).filter(([, offers]) => offers.length > 0),
);
const request = computed(() => {
  const isEmpty = Object.values(selection.value).every((keys) => keys.length === 0);
  return other.value && !isEmpty ? { path: other.value.path, selection: selection.value } : undefined;
});
const {
  result: preview,
  error,
  isBusy,
} = useLive(
  () => request.value,
  async (input) => {
    const asked = JSON.stringify(input);
    return { asked, ...(await api.call('other.take', { ...input, preview: true })) };
  },
);
// Not `isBusy`: pressing the button may end an edit elsewhere on the screen, and would disable it under the pointer.
const canTake = computed(
  () => preview.value?.asked === JSON.stringify(request.value) && preview.value?.differences.length > 0,
);

async function choose(): Promise<void> {
  const path = await chooseProject('Take from another project');
  if (!path) return;
  other.value = { path, offers: await api.call('other.offers', { path }) };
  selection.value = selectionSchema.parse({});
}

function toggleAll(kind: Kind, offers: Offer[]): void {
  selection.value[kind] = selection.value[kind].length === offers.length ? [] : offers.map(({ key }) => key);
}

async function take(): Promise<void> {
  await project.saved();
  if (request.value) await api.call('other.take', request.value);
  other.value = undefined;
  messages.tell('Taken into this project. Undo takes it all out again.');
}
</script>

<template>
  <PanelCard
    title="Take from another project"
    help="Rules, scenarios and series replace their namesakes here, and bring whatever else they need."
  >
    <template #tools>
      <button :disabled="!!project.summary?.readOnly" @click="choose">Choose a project</button>
    </template>
    <template v-if="other">
      <p class="muted" translate="no">{{ other.path }}</p>
      <p v-if="groups.length === 0">It has no rules, scenarios or series.</p>
      <div class="columns">
        <div v-for="[kind, offers] in groups" :key="kind" class="stack tight" role="group" :aria-label="TITLES[kind]">
          <label class="inline">
            <input
              type="checkbox"
              :checked="selection[kind].length === offers.length"
              :indeterminate="selection[kind].length % offers.length > 0"
              @change="toggleAll(kind, offers)"
            />
            <strong>All {{ kind }}</strong>
          </label>
          <div class="stack tight offers">
            <label v-for="offer in offers" :key="offer.key" class="inline" :title="offer.words">
              <input v-model="selection[kind]" type="checkbox" :value="offer.key" />{{ offer.name }}
            </label>
          </div>
        </div>
      </div>
      <p v-if="error" class="notice bad">{{ error }}</p>
      <template v-else-if="preview">
        <h3>What will change</h3>
        <p v-if="preview.warnings.length > 0" class="notice warning">{{ preview.warnings.join('\n') }}</p>
        <DifferenceTable :differences="preview.differences" before="Now" after="After taking" :aria-busy="isBusy" />
      </template>
      <div class="row">
        <button class="push" @click="other = undefined">Cancel</button>
        <button class="primary" :disabled="!canTake" @click="take">Take the ticked items</button>
      </div>
    </template>
  </PanelCard>
</template>

<style scoped>
.columns {
  --column: 210px;
}
.offers {
  max-height: 220px;
  padding-left: 19px;
  overflow: hidden auto;
}
</style>
