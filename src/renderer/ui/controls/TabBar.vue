<script setup lang="ts" generic="Id">
import { watchEffect } from 'vue';
import { useNavigation } from '../stores/navigation.ts';

/** `page` is a tab's page of the manual, where that is not its screen's. */
const props = defineProps<{ label: string; tabs: readonly { id: Id; label: string; page?: string }[] }>();
const chosen = defineModel<Id>();

const navigation = useNavigation();
watchEffect((onCleanup) => {
  const page = props.tabs.find(({ id }) => id === chosen.value)?.page;
  if (page === undefined) return;
  navigation.helpPage = page;
  onCleanup(() => (navigation.helpPage = undefined));
});
</script>

<template>
  <div class="tabs" role="group" :aria-label="label">
    <button
      v-for="(tab, index) in tabs"
      :key="index"
      type="button"
      :aria-pressed="tab.id === chosen"
      @click="chosen = tab.id"
    >
      {{ tab.label }}
    </button>
  </div>
</template>

<style scoped>
.tabs {
  display: inline-flex;
  flex-wrap: wrap;
  gap: 2px;
  width: fit-content;
  padding: 2px;
  border-radius: 8px;
  background: var(--line);
}
button {
  min-height: 24px;
  padding-block: 1px;
  border: 0;
  background: none;
}
button[aria-pressed='true'],
button[aria-pressed='true']:hover {
  background: var(--surface);
}
</style>
