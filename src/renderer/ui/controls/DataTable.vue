<script setup lang="ts">
/** A table of results in the project's units, which can be exported. Numbers are given in stored units. */
import { computed } from 'vue';
import { detailedCell, tableText, type Table } from '../../../core/base/tables.ts';
import type { ExportSubject } from '../export/subject.ts';
import { useDisplay } from '../stores/display.ts';
import ExportTable from './ExportTable.vue';

const props = defineProps<
  Table & {
    hideName?: boolean;
    /** Makes the first cell of each row a button. */
    pickable?: boolean;
    selected?: number;
    maxHeight?: number;
    /** What its export should say, beyond what the screen around it does. */
    subject?: ExportSubject;
  }
>();
const emit = defineEmits<{ pick: [row: number] }>();
const display = useDisplay();

const text = computed(() => tableText(props, display.value));
const ownSubject = computed((): ExportSubject => ({
  ...props.subject,
  // Beside differences, a table may hold none.
  ...(!props.rows.flat().some((cell) => detailedCell(cell).signed) && { differencesFrom: undefined }),
}));

/** It may wrap before its time, but not at a hyphen. */
const DATE_AND_TIME = /^\d{4}-\d\d-\d\d /;
</script>

<template>
  <div class="stack tight">
    <div class="row">
      <h3 v-if="!hideName">{{ name }}</h3>
      <slot name="tools" />
      <ExportTable class="push" :table="() => props" :subject="ownSubject" />
    </div>
    <div
      class="scrolling"
      tabindex="0"
      role="group"
      :aria-label="name"
      :style="{ maxHeight: maxHeight && `${maxHeight}px` }"
    >
      <table :aria-label="name">
        <thead>
          <tr>
            <th
              v-for="(heading, column) in text.headings"
              :key="column"
              scope="col"
              :class="{ number: text.isNumeric[column] }"
            >
              {{ heading }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in text.rows" :key="index" :class="{ selected: index === selected }">
            <td
              v-for="(cell, column) in row"
              :key="column"
              :class="[cell.tone, { number: text.isNumeric[column], word: /^\S{1,24}$/.test(cell.text) }]"
            >
              <button v-if="pickable && column === 0" class="link" @click="emit('pick', index)">{{ cell.text }}</button>
              <template v-else-if="DATE_AND_TIME.test(cell.text)"
                ><span class="word">{{ cell.text.slice(0, 10) }}</span
                >{{ cell.text.slice(10) }}</template
              >
              <template v-else>{{ cell.text }}</template>
              <span v-if="cell.note" class="help note">{{ cell.note }}</span>
              <slot name="cell" :row="index" :column="column" />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="note" class="help">{{ note }}</p>
  </div>
</template>

<style scoped>
.word,
.word button.link {
  white-space: nowrap;
}
.note {
  margin-left: 5px;
}
</style>
