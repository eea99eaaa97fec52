<script setup lang="ts">
import { computed, onScopeDispose, reactive, ref } from 'vue';
import type { LogSearch } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import DateField from '../../../ui/controls/DateField.vue';
import EmptyState from '../../../ui/controls/EmptyState.vue';
import TabBar from '../../../ui/controls/TabBar.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { useLive } from '../../../ui/stores/calls.ts';
import EntryList from './EntryList.vue';
import EntryView from './EntryView.vue';
import HindsightView from './HindsightView.vue';
import MonthView from './MonthView.vue';

const TABS = [
  { id: 'entries', label: 'Entries' },
  { id: 'hindsight', label: 'Against the record' },
  { id: 'month', label: 'Monthly report' },
];
const PAGE = 60;

const tab = ref('entries');
const search = reactive<LogSearch>({ text: '' });
const [shownCount, opened] = [ref(PAGE), ref<number>()];
/** The number of the latest record. Adding to the log is no edit, so nothing else would ask again. */
const latest = ref(0);
onScopeDispose(api.on('log.changed', ({ id }) => (latest.value = id)));

const { result: log, error } = useLive(
  () => ({ request: { ...search, last: shownCount.value }, latest: latest.value }),
  ({ request }) => api.call('log.list', request),
);
const lastDate = computed(() => log.value?.entries.at(-1)?.date);
</script>

<template>
  <p v-if="error" class="notice bad">{{ error }}</p>
  <EntryView v-if="opened !== undefined" :number="opened" :latest="latest" @close="opened = undefined" />
  <template v-else-if="log">
    <WarningList :warnings="log.warnings" />
    <div class="row"><TabBar v-model="tab" label="View of the log" :tabs="TABS" /></div>
    <MonthView v-if="tab === 'month'" :last-date="lastDate" :latest="latest" />
    <EmptyState
      v-else-if="log.total === 0"
      title="No morning yet"
      text="Each order that you issue is kept here, with its readings, its outlook and its plans."
    />
    <HindsightView v-else-if="tab === 'hindsight'" :last-date="lastDate" :latest="latest" />
    <EntryList v-else :log="log" :search="search" @open="opened = $event" @more="shownCount += 10 * PAGE">
      <label class="field">
        <span>Search</span>
        <input v-model="search.text" type="search" size="32" placeholder="A name, a reason or a rule" />
      </label>
      <DateField v-model="search.from" label="From" absent="the first" />
      <DateField v-model="search.to" label="To" absent="the last" />
    </EntryList>
  </template>
</template>
