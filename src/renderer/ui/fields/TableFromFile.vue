<script setup lang="ts">
/** Picks a table out of a file, for the editor of a table. It takes the props and gives the events of `TableMatch`. */
import { computed, ref, shallowRef } from 'vue';
import type { FileContent } from '../../../core/base/protocol.ts';
import { capitalised } from '../../../core/base/units.ts';
import type { Column, TwoWayAxes } from '../../../core/engine/model.ts';
import {
  takeTable,
  takeTwoWay,
  type Hints,
  type TakenTable,
  type TakenTwoWay,
} from '../../../core/exchange/formats.ts';
import type { Output } from '../../../main/api/api.ts';
import { shownSentence } from '../api/sentences.ts';
import { api } from '../api/client.ts';
import { pickFile } from '../api/files.ts';
import JobProgress from '../controls/JobProgress.vue';
import WarningList from '../controls/WarningList.vue';
import { useJob } from '../stores/calls.ts';
import TableMatch from './TableMatch.vue';

const props = defineProps<{ label: string; columns?: readonly Column[]; axes?: TwoWayAxes }>();
const emit = defineEmits<{ rows: [rows: TakenTable['rows']]; twoWay: [taken: TakenTwoWay] }>();
const [file, found] = [shallowRef<FileContent>(), shallowRef<Output<'data.offerTables'>>()];
const [job, place] = [useJob(), ref(0)];
let hints: Hints = {};
const tables = computed(() => found.value?.tables.filter(({ isTurned }) => !(props.axes && isTurned)) ?? []);

/** The first table that suits with nothing assumed, or else the first that suits at all. */
function likeliest(): number {
  const doubts = tables.value.map((table) => {
    const taken = props.axes ? takeTwoWay(table, props.axes, 'si') : takeTable(table, props.columns ?? [], 'si');
    return 'error' in taken ? Infinity : 'warnings' in taken.value ? taken.value.warnings.length : 0;
  });
  return Math.max(doubts.indexOf(Math.min(...doubts)), 0);
}

async function read(given: FileContent | undefined, answer?: Hints): Promise<void> {
  if (!given) return;
  [file.value, found.value, hints] = [given, undefined, answer ? { ...hints, ...answer } : {}];
  found.value = await job.run((options) => api.call('data.offerTables', { file: given, hints }, options));
  place.value = likeliest();
  if (!found.value && !job.error) file.value = undefined;
}

async function pick(): Promise<void> {
  await read(await pickFile());
}
</script>

<template>
  <div v-if="!file">
    <button class="link" :aria-label="`${label} from a file`" @click="pick">From a file…</button>
  </div>
  <div v-else class="stack tight picker" role="group" :aria-label="`Table from ${file.name}`">
    <strong translate="no">{{ file.name }}</strong>
    <JobProgress v-if="job.isRunning" :job="job" label="Reading" />
    <p v-else-if="job.error" class="notice bad" role="alert">{{ shownSentence(job.error) }}</p>
    <div v-if="found?.question" class="stack tight notice warning" role="alert">
      <p>{{ found.question.text }}</p>
      <div class="row">
        <button
          v-for="answer in found.question.answers"
          :key="answer.value"
          @click="read(file, { [found.question.hint]: answer.value })"
        >
          {{ capitalised(answer.label) }}
        </button>
      </div>
    </div>
    <WarningList :warnings="found?.warnings ?? []" label="Notes on the reading" />
    <select v-if="tables.length > 1" v-model="place" aria-label="Table in the file" translate="no">
      <option v-for="({ name }, at) in tables" :key="name" :value="at">{{ capitalised(name) }}</option>
    </select>
    <TableMatch
      v-if="tables[place]"
      :key="place"
      v-bind="{ columns, axes }"
      :table="tables[place]"
      @rows="(emit('rows', $event), (file = undefined))"
      @two-way="(emit('twoWay', $event), (file = undefined))"
    >
      <button @click="file = undefined">Cancel</button>
    </TableMatch>
    <div v-else-if="!job.isRunning"><button @click="file = undefined">Cancel</button></div>
  </div>
</template>

<style scoped>
.picker {
  flex-basis: 100%;
  min-width: 0;
  padding: 8px;
  border: 1px solid var(--accent);
  border-radius: 4px;
}
</style>
