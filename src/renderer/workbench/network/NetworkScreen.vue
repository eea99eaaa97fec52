<script setup lang="ts">
import { computed } from 'vue';
import { listInWords, plural, unitOf } from '../../../core/base/units.ts';
import {
  addElement,
  droppingUnusedParameters,
  ELEMENT_KINDS,
  removeElement,
  type Element,
} from '../../../core/engine/model.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import TextInput from '../../ui/controls/TextInput.vue';
import { write } from '../../ui/fields/editing.ts';
import FieldForm from '../../ui/fields/FieldForm.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import ElementIcon from './ElementIcon.vue';
import NetworkDiagram from './NetworkDiagram.vue';
import { reservoirInView } from './section.ts';
import StartingSection from './StartingSection.vue';
import SystemSettings from './SystemSettings.vue';

const [project, navigation] = [useProject(), useNavigation()];
const index = computed(() => project.model.elements.findIndex(({ name }) => name === navigation.element));
const element = computed((): Element | undefined => project.model.elements[index.value]);
// The section stays whatever is selected, or the diagram would jump under the pointer.
const inSection = computed(() => reservoirInView(project.model, navigation.element));
const hasRoomForSection = project.model.elements.length <= 8 || innerHeight >= 900;

function add(kind: Element['kind']): void {
  let name = '';
  project.edit(`Add ${ELEMENT_KINDS[kind].title.toLowerCase()}`, (model) => {
    name = addElement(model, project.series, kind, navigation.element).name;
  });
  [navigation.element, navigation.focus] = [name, undefined];
}

function rename(name: string): void {
  write(['elements', index.value, 'name'], 'Name', name);
}

function remove(name: string): void {
  const before = project.model;
  project.edit(`Delete ${name}`, (model) => droppingUnusedParameters(model, () => removeElement(model, name)));
  navigation.element = undefined;
  const lost = [
    [before.elements.length - project.model.elements.length - 1, 'other element'],
    [before.rules.length - project.model.rules.length, 'rule'],
    [before.zones.length - project.model.zones.length, 'zone'],
  ] as const;
  const others = listInWords(lost.flatMap(([count, what]) => (count > 0 ? plural(count, what) : [])));
  useMessages().tell(`Deleted ${name}${others && `, with ${others}`}. Undo brings it back.`);
}

function raise(): void {
  const at = index.value;
  project.edit('Load a plant first', ({ elements }) => void elements.unshift(...elements.splice(at, 1)));
}
const isLoadedLater = computed(() => {
  const plant = element.value;
  if (plant?.kind !== 'plant' || plant.reservoir === undefined) return false;
  return project.model.elements.find((each) => each.kind === 'plant' && each.reservoir === plant.reservoir) !== plant;
});
</script>

<template>
  <ScreenFrame title="Network" side-width="clamp(400px, 42%, 560px)" side-last>
    <template #tools>
      <span class="muted">Add</span>
      <button
        v-for="{ kind, title, help } in ELEMENT_KINDS"
        :key="kind"
        class="inline"
        :title="help"
        :aria-label="`Add ${title.toLowerCase()}`"
        @click="add(kind)"
      >
        <ElementIcon :kind="kind" />{{ title }}
      </button>
    </template>
    <template #side>
      <PanelCard v-if="element" :key="index" role="form" :aria-label="`Settings of ${element.name}`">
        <div class="card-heading">
          <ElementIcon :kind="element.kind" />
          <TextInput class="title" :value="element.name" label="Name of the element" :commit="rename" />
          <button v-if="element.kind === 'reservoir'" @click="navigation.go('rules')">Its rules</button>
          <button v-if="isLoadedLater" @click="raise">Load it first</button>
          <button @click="remove(element.name)">Delete</button>
          <button
            class="quiet"
            aria-label="Settings of the whole system"
            title="Settings of the whole system"
            @click="navigation.element = undefined"
          >
            ✕
          </button>
        </div>
        <p class="help">
          {{ ELEMENT_KINDS[element.kind].help }}
          <template v-if="element.kind === 'reservoir'">
            To give a level by its storage, or a storage by its level, type the unit too: 90
            {{ unitOf('volume', project.units).symbol }}.
          </template>
        </p>
        <FieldForm :fields="ELEMENT_KINDS[element.kind].fields" :owner="element" :path="['elements', index]" />
        <textarea
          :value="element.note"
          aria-label="Notes"
          placeholder="Notes, such as where these figures come from"
          maxlength="4000"
          @change="
            write(['elements', index, 'note'], 'Notes', ($event.target as HTMLTextAreaElement).value || undefined)
          "
        />
      </PanelCard>
      <SystemSettings v-else />
    </template>
    <EmptyState
      v-if="project.model.elements.length === 0"
      title="Begin with a reservoir"
      text="Then, while it is selected, add its inflow and its plant: they connect to it by themselves. Inflow records are imported on the Data screen."
    >
      <button class="primary" @click="add('reservoir')">Add the first reservoir</button>
      <button @click="navigation.go('data')">Import series</button>
    </EmptyState>
    <template v-else>
      <NetworkDiagram @remove="remove" />
      <p class="help">
        A new element joins the selected one. Drag from the dot under an element to link it to another.
      </p>
      <details v-if="inSection" class="boxed section" :open="hasRoomForSection">
        <summary>{{ inSection.name }} in section</summary>
        <StartingSection :name="inSection.name" />
      </details>
    </template>
  </ScreenFrame>
</template>

<style scoped>
.card-heading > .title {
  font-size: 14px;
}
.section {
  padding: 6px 12px;
}
textarea {
  min-height: 44px;
  resize: vertical;
  field-sizing: content;
}
</style>
