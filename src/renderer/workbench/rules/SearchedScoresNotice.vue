<script setup lang="ts">
/** Why rules that were adopted from a search may score otherwise here than they did on its front. */
import { api } from '../../ui/api/client.ts';
import WarningList from '../../ui/controls/WarningList.vue';
import { useLive } from '../../ui/stores/calls.ts';

/** Reading every saved front must not compete with a drag. */
const PAUSE_MILLISECONDS = 500;
const { result } = useLive(
  () => true,
  () => api.call('search.ofCurrentRules'),
  { pause: PAUSE_MILLISECONDS },
);
</script>

<template>
  <WarningList :warnings="result?.warnings ?? []" label="Scores in the search" />
</template>
