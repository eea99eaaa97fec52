<script setup lang="ts">
/** Offers a file's tables that are no time series to the tables of the model. */
import { computed, ref } from 'vue';
import { capitalised } from '../../../core/base/units.ts';
import { listTablePlaces, type Preview } from '../../../core/exchange/formats.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import { write } from '../../ui/fields/editing.ts';
import TableMatch from '../../ui/fields/TableMatch.vue';
import { useMessages } from '../../ui/stores/messages.ts';
import { useNavigation } from '../../ui/stores/navigation.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ tables: Preview['fileTables'] }>();
const [project, data, navigation] = [useProject(), useData(), useNavigation()];

const name = ref((props.tables.find(({ isOfLake }) => isOfLake) ?? props.tables[0]).name);
const table = computed(() => props.tables.find((each) => each.name === name.value) ?? props.tables[0]);
const places = computed(() => listTablePlaces(project.model));

function lakeInView(): string {
  const element = (path: readonly unknown[]): { kind: string; name: string } | undefined =>
    path.length === 3 && path[0] === 'elements' ? project.model.elements.at(Number(path[1])) : undefined;
  const lakes = places.value.filter(({ path }) => element(path)?.kind === 'reservoir' && path[2] === 'table');
  return (lakes.find(({ path }) => element(path)?.name === navigation.element) ?? lakes.at(0))?.where ?? '';
}
const where = ref(table.value.isOfLake ? lakeInView() : '');
const place = computed(() => places.value.find((each) => each.where === where.value));

function give(value: unknown): void {
  if (!place.value) return;
  const { path, field } = place.value;
  write(path, field.label, value);
  useMessages().tell(`${where.value}: replaced by the table of ${data.title}.`);
  if (data.preview?.columns.length || props.tables.length > 1) return;
  data.close();
  navigation.goTo(path);
}
</script>

<template>
  <PanelCard :title="tables.length > 1 ? 'Tables in the file' : 'Table in the file'">
    <div class="stack">
      <p>
        This {{ table.isOfLake ? 'looks like a reservoir’s table of level and storage' : 'table has no dates' }}, so it
        is not imported as a series. It can replace a table of the project, and you can undo that.
      </p>
      <div class="row">
        <label v-if="tables.length > 1" class="inline">
          Take
          <select v-model="name" translate="no">
            <option v-for="each in tables" :key="each.name" :value="each.name">{{ capitalised(each.name) }}</option>
          </select>
        </label>
        <label v-if="places.length > 0" class="inline">
          In place of
          <select v-model="where" translate="no">
            <option value="">Choose a table…</option>
            <option v-for="each in places" :key="each.where">{{ each.where }}</option>
          </select>
        </label>
        <p v-else class="help">This project has no reservoir yet. Add one on Network, then come back to this screen.</p>
      </div>
      <p v-if="places.length > 0 && !place" class="help">
        For the rating of an outlet or a tailwater that is not listed, add that on Network first, then come back to this
        screen.
      </p>
      <TableMatch
        v-if="place"
        :key="[table.name, ...table.headings, place.field.label].join()"
        :table="table"
        :columns="place.field.type === 'table' ? place.field.columns : undefined"
        :axes="place.field.type === 'twoWay' ? place.field.axes : undefined"
        :disabled="data.isBusy"
        @rows="give"
        @two-way="give($event.table)"
      />
    </div>
  </PanelCard>
</template>
