<script setup lang="ts">
/** Says which series the files continue, or how they differ from the earlier ones, and offers the other way to read. */
import { computed } from 'vue';
import { listInWords, plural } from '../../../core/base/units.ts';
import { useData } from './data-store.ts';

const data = useData();
const LISTED = 5;
const telling = computed(() => data.continuations.filter(({ verdict }) => verdict !== 'new'));
function describe({ verdict, message, series: names }: (typeof telling.value)[number]): string {
  return verdict === 'continues' && !data.choices.asBefore
    ? `It is like the last file of ${listInWords(names.slice(0, LISTED))}. Import it alone to read it as before.`
    : message;
}
const lines = computed(() =>
  [...Map.groupBy(telling.value, describe)].slice(0, LISTED).map(([message, [{ file }, ...more]]) => {
    if (data.files.length === 1) return message;
    return `${file}${more.length > 0 ? ` and ${plural(more.length, 'more file')}` : ''}: ${message}`;
  }),
);
const all = (...verdicts: string[]): boolean => data.continuations.every(({ verdict }) => verdicts.includes(verdict));
const series = computed(() => [...new Set(telling.value.flatMap((each) => each.series))]);
const hasChanged = computed(() => telling.value.some(({ verdict }) => verdict === 'changed'));
</script>

<template>
  <div v-if="telling.length > 0" class="stack tight notice" :class="{ warning: hasChanged }" role="status">
    <template v-if="data.choices.asBefore">
      <p v-if="all('continues')" translate="no">{{ lines.join(' ') }}</p>
      <p v-else>This is read like the last file of the series that it goes into.</p>
      <div><button :disabled="data.isBusy" @click="data.readAs(undefined)">Read it as a new file</button></div>
    </template>
    <template v-else>
      <p v-if="all('continues')" translate="no">
        This is read as a new file, though it is like the last one of {{ listInWords(series.slice(0, LISTED)) }}.
      </p>
      <p v-for="line in all('continues') ? [] : lines" :key="line" translate="no">{{ line }}</p>
      <p v-if="hasChanged">Nothing is taken over from then, so check the units and the series below.</p>
      <div v-else-if="all('continues', 'resembles')">
        <button :disabled="data.isBusy" @click="data.readAs(true)">Read it as before</button>
      </div>
      <div v-else-if="all('unclear')" class="row">
        <button v-for="name in series" :key="name" :disabled="data.isBusy" @click="data.readAs([name])">
          Continue {{ name }}
        </button>
      </div>
    </template>
  </div>
</template>
