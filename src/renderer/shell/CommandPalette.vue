<script setup lang="ts">
/** Finds a screen, or anything in the project, by a few letters of its name. */
import { ListboxContent, ListboxFilter, ListboxItem, ListboxRoot } from 'reka-ui';
import { computed, onMounted, ref, useTemplateRef } from 'vue';
import { useNavigation } from '../ui/stores/navigation.ts';
import { useProject } from '../ui/stores/project.ts';
import { useData } from '../workbench/data/data-store.ts';
import { listProjectFindings, searchFindings, type Finding } from './findings.ts';
import { SCREENS } from './screens.ts';

const emit = defineEmits<{ close: [] }>();
const [project, navigation, data] = [useProject(), useNavigation(), useData()];
const dialog = useTemplateRef<HTMLDialogElement>('dialog');
onMounted(() => dialog.value?.showModal());

const MOST_SHOWN = 40;
const typed = ref('');
const all = computed((): Finding[] => [
  ...SCREENS.map(({ id, label, purpose }) => ({ name: label, detail: purpose, place: { screen: id } })),
  ...listProjectFindings(project.model, project.series),
]);
const found = computed(() => searchFindings(all.value, typed.value).slice(0, MOST_SHOWN));

function open({ place }: Finding): void {
  dialog.value?.close();
  if ('screen' in place) navigation.go(place.screen);
  else if ('path' in place) navigation.goTo(place.path);
  else {
    data.selected = place.series;
    navigation.go('data');
  }
}
</script>

<template>
  <dialog ref="dialog" aria-label="Find" closedby="any" @close="emit('close')">
    <ListboxRoot class="stack tight" highlight-on-hover>
      <ListboxFilter
        v-model="typed"
        aria-label="What to find"
        placeholder="A screen, a dam, a rule, a series…"
        auto-focus
      />
      <ListboxContent v-if="found.length > 0" class="found" aria-label="Found" tabindex="0">
        <ListboxItem
          v-for="(finding, index) in found"
          :key="index"
          class="finding"
          :value="index"
          @select.prevent="open(finding)"
        >
          <strong>{{ finding.name }}</strong> <span class="help">{{ finding.detail }}</span>
        </ListboxItem>
      </ListboxContent>
      <p v-else class="muted finding" role="status">Nothing in this project has that name.</p>
    </ListboxRoot>
  </dialog>
</template>

<style scoped>
dialog {
  width: 600px;
  margin-top: 12vh;
  padding: 10px;
}
input {
  height: 34px;
  font-size: 14px;
}
.found {
  max-height: 56vh;
  overflow-y: auto;
}
.finding {
  padding: 5px 8px;
  border-radius: var(--radius);
}
.finding .help {
  margin-left: 6px;
}
[data-highlighted] {
  background: var(--accent-wash);
  cursor: pointer;
}
</style>
