<script setup lang="ts">
/** The file that `useData().open` was given, as it would be imported. It fills a screen. */
import { computed } from 'vue';
import { capitalised, listInWords, plural } from '../../../core/base/units.ts';
import { shownSentence } from '../../ui/api/sentences.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import CellGrid from './CellGrid.vue';
import ContinuationNotice from './ContinuationNotice.vue';
import { useData } from './data-store.ts';
import ImportColumns from './ImportColumns.vue';
import OverlapNotice from './OverlapNotice.vue';
import PathBrowser from './PathBrowser.vue';
import ReadingOptions from './ReadingOptions.vue';
import ReplacementNotice from './ReplacementNotice.vue';
import TableOffer from './TableOffer.vue';

// A callback, since this view is gone by the time the import ends, and could no longer emit.
const props = defineProps<{ whenDone?: (names: string[]) => void }>();
const data = useData();

async function confirm(): Promise<void> {
  const { whenDone } = props;
  const names = await data.confirm();
  if (names) whenDone?.(names);
}

const shownFile = computed(() => (data.files.length > 1 ? data.files[data.preview?.faulty ?? 0].name : 'The file'));
const kept = computed(() => data.preview?.columns.filter(({ target }) => target !== undefined) ?? []);
const problems = computed(() => kept.value.filter(({ problem }) => problem).length);
const outcome = computed(() => {
  const replaced = kept.value.filter(({ replaces }) => replaces).length;
  const merged = kept.value.filter(({ merges }) => merges).length;
  const changes = [
    merged > 0 && `merges into ${merged} series`,
    replaced > merged && `replaces ${replaced - merged} series`,
    kept.value.length > replaced && `adds ${kept.value.length - replaced} series`,
  ];
  if (problems.value > 0) return `${plural(problems.value, 'column needs', 'columns need')} your attention.`;
  return kept.value.length > 0
    ? `This ${listInWords(changes.filter((change) => change !== false))}. Nothing is stored yet.`
    : 'Nothing is stored yet.';
});
</script>

<template>
  <ScreenFrame :title="`Import ${data.title}`" :help="outcome" side-width="200px">
    <template #tools>
      <JobProgress v-if="data.reading.isRunning" :job="data.reading" label="Reading" />
      <JobProgress v-else-if="data.importing.isRunning" :job="data.importing" label="Importing" />
      <button v-else @click="data.close()">Cancel</button>
      <button class="primary" :disabled="data.isBusy || kept.length === 0 || problems > 0" @click="confirm">
        Import {{ plural(kept.length, 'series', 'series') }}
      </button>
    </template>
    <template #side
      ><ReadingOptions :hints="{ ...data.preview?.hints, ...data.hints }" :preview="data.preview" @hint="data.hint"
    /></template>
    <p
      v-for="error in [data.reading.error, data.importing.error, data.preview?.refusal].filter(
        (text) => text !== undefined,
      )"
      :key="error"
      class="notice"
      :class="error === data.preview?.refusal && data.preview.fileTables.length > 0 ? 'warning' : 'bad'"
      role="alert"
    >
      {{ shownSentence(error) }}
    </p>
    <div v-if="data.preview?.question" class="stack notice warning" role="alert">
      <p>{{ data.preview.question.text }}</p>
      <div class="row">
        <button
          v-for="{ value, label } in data.preview.question.answers"
          :key="value"
          @click="data.hint({ [data.preview.question.hint]: value })"
        >
          {{ capitalised(label) }}
        </button>
      </div>
    </div>
    <div v-if="data.preview?.faulty !== undefined">
      <button :disabled="data.isBusy" @click="data.open(data.files.toSpliced(data.preview.faulty, 1))">
        Go on without {{ data.files[data.preview.faulty]?.name }}
      </button>
    </div>
    <ContinuationNotice />
    <PathBrowser v-if="data.preview?.catalogue.length && !data.choices.asBefore" :catalogue="data.preview.catalogue" />
    <ReplacementNotice v-if="data.preview?.columns.length" :columns="data.preview.columns" />
    <OverlapNotice v-if="data.preview" :columns="data.preview.columns" />
    <WarningList :warnings="data.preview?.warnings ?? []" label="Notes on the reading" />
    <ImportColumns v-if="data.preview?.columns.length" :columns="data.preview.columns" />
    <TableOffer v-if="data.preview?.fileTables.length" :tables="data.preview.fileTables" />
    <PanelCard
      v-for="excerpt in data.preview?.excerpts"
      :key="excerpt.sheet"
      :title="excerpt.sheet ? `Sheet ${excerpt.sheet}` : shownFile"
    >
      <CellGrid
        :excerpt="excerpt"
        :tables="data.preview?.tables.filter(({ sheet }) => sheet === excerpt.sheet) ?? []"
      />
    </PanelCard>
  </ScreenFrame>
</template>
