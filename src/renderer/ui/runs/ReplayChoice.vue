<script setup lang="ts">
/** The reservoirs that release what was recorded. It is shown only where there is a choice. */
import { computed } from 'vue';
import { replayableReservoirs } from '../../../core/engine/model.ts';
import TickList from '../controls/TickList.vue';
import { useProject } from '../stores/project.ts';

const replay = defineModel<string[] | undefined>();
const project = useProject();
/** One whose record has gone is still offered, so that it can be unticked. */
const items = computed(() =>
  [...new Set([...replayableReservoirs(project.model), ...(replay.value ?? [])])].map((name) => ({ id: name, name })),
);
</script>

<template>
  <TickList
    v-if="items.length > 0"
    :model-value="replay ?? []"
    label="Replay the recorded releases of"
    :items="items"
    @update:model-value="replay = $event.length > 0 ? $event : undefined"
  />
</template>
