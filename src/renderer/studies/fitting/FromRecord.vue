<script setup lang="ts">
/** The way from the file that `useRecord().open` was given to a project. It fills the window. */
import { computed } from 'vue';
import { localDate } from '../../../core/base/notation.ts';
import { capitalised } from '../../../core/base/units.ts';
import { AS_OPERATED } from '../../../core/studies/fitting/index.ts';
import { shownSentence } from '../../ui/api/sentences.ts';
import JobProgress from '../../ui/controls/JobProgress.vue';
import ScreenFrame from '../../ui/controls/ScreenFrame.vue';
import WarningList from '../../ui/controls/WarningList.vue';
import FitResult from './FitResult.vue';
import LevelTablePrompt from './LevelTablePrompt.vue';
import { useRecord } from './record-store.ts';
import RecordBalance from './RecordBalance.vue';
import RecordColumns from './RecordColumns.vue';
import RecordReading from './RecordReading.vue';

// A callback, since this view is gone once the project is open, and could no longer emit.
const props = defineProps<{ search: () => Promise<void> }>();
const record = useRecord();
const problem = computed(() => record.reading.error ?? (record.review?.question ? undefined : record.review?.problem));

async function keepAndSearch(): Promise<void> {
  const { search } = props;
  if (await record.keep()) await search();
}
</script>

<template>
  <main class="whole">
    <ScreenFrame
      v-if="record.fitted"
      :title="`Rules fitted to ${record.fitted.fit.reservoir}`"
      help="Nothing is stored yet."
    >
      <template #tools>
        <button :disabled="record.keeping.isRunning" @click="record.fitted = undefined">Back</button>
        <button :disabled="record.keeping.isRunning" @click="record.keep()">Keep and open</button>
        <button class="primary" :disabled="record.keeping.isRunning" @click="keepAndSearch">
          Keep as “{{ AS_OPERATED }}” and search for better rules
        </button>
      </template>
      <JobProgress :job="record.keeping" label="Making the project" />
      <WarningList :warnings="record.fitted.fit.warnings" />
      <div v-if="record.fitted.fit.change" class="row">
        <button @click="record.refitFrom(record.fitted.fit.change.date)">
          Fit again, from the change of practice on {{ localDate(record.fitted.fit.change.date) }}
        </button>
      </div>
      <FitResult :fit="record.fitted.fit" />
    </ScreenFrame>

    <ScreenFrame
      v-else
      :title="`Start from ${record.file?.name}`"
      help="Check what each column is, and then fit rules to what was done."
      side-width="clamp(400px, 36%, 520px)"
    >
      <template #tools>
        <button @click="record.close()">Close</button>
        <button class="primary" :disabled="record.isBusy || !record.review?.checked" @click="record.fit()">
          Fit rules
        </button>
      </template>
      <template #side>
        <fieldset class="stack" :disabled="record.fitting.isRunning">
          <RecordColumns v-if="record.review?.columns.length" :review="record.review" />
          <RecordReading />
        </fieldset>
      </template>
      <JobProgress v-if="record.reading.isRunning && !record.review" :job="record.reading" label="Reading" />
      <JobProgress :job="record.fitting" label="Fitting" />
      <p v-if="problem" class="notice bad" role="alert">{{ shownSentence(problem) }}</p>
      <div v-if="record.review?.question" class="stack notice warning" role="alert">
        <p>{{ record.review.question.text }}</p>
        <div class="row">
          <button
            v-for="{ value, label } in record.review.question.answers"
            :key="value"
            @click="record.hint({ [record.review.question.hint]: value })"
          >
            {{ capitalised(label) }}
          </button>
        </div>
      </div>
      <LevelTablePrompt v-if="record.review?.needsTable" />
      <WarningList :warnings="record.review?.warnings ?? []" label="Notes on the record" />
      <div v-if="record.review?.checked" class="stack" :aria-busy="record.reading.isRunning">
        <RecordBalance :checked="record.review.checked" />
      </div>
    </ScreenFrame>
  </main>
</template>

<style scoped>
.whole {
  height: 100%;
}
fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}
</style>
