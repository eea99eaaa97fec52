<script setup lang="ts">
/** The line of a card that says when its rule holds. */
import { computed } from 'vue';
import {
  COMPARISON_SENTENCE,
  TREND_SENTENCES,
  TRENDS,
  WHEN_FIELDS,
  type FieldOf,
  type Path,
  type When,
} from '../../../core/engine/model.ts';
import { write } from '../../ui/fields/editing.ts';
import FieldSentence from '../../ui/fields/FieldSentence.vue';

const props = defineProps<{ when: When; path: Path }>();
const set = (when: When): void => write(props.path, 'Condition', when);

const parts = computed(() => {
  const { when, path } = props;
  const own = { fields: WHEN_FIELDS, owner: when, path };
  const { fields } = WHEN_FIELDS.comparisons as FieldOf<'list'>;
  const trends = TRENDS.filter((trend) => when[trend]);
  return [
    ...((when.from ?? when.to)
      ? [
          {
            ...own,
            sentence: 'from {from} to {to}',
            what: 'dates',
            without: { ...when, from: undefined, to: undefined },
          },
        ]
      : []),
    ...(when.hours ? [{ ...own, sentence: '{hours}', what: 'hours', without: { ...when, hours: undefined } }] : []),
    ...(when.zone === undefined
      ? []
      : [{ ...own, sentence: 'in the zone {zone}', what: 'zone', without: { ...when, zone: undefined } }]),
    ...trends.map((trend, index) => ({
      ...own,
      sentence: `${index === 0 ? 'while' : 'and'} ${TREND_SENTENCES[trend]}`,
      what: `condition on the ${trend}`,
      without: { ...when, [trend]: undefined, [`${trend}Margin`]: undefined },
    })),
    ...when.comparisons.map((owner, index) => ({
      sentence: `${index + trends.length === 0 ? 'while' : 'and'} ${COMPARISON_SENTENCE}`,
      fields,
      owner,
      path: [...path, 'comparisons', index],
      what: `comparison ${index + 1}`,
      without: { ...when, comparisons: when.comparisons.toSpliced(index, 1) },
    })),
  ];
});
</script>

<template>
  <ul v-if="parts.length > 0" class="bare condition" aria-label="Condition">
    <li v-for="({ what, without, ...sentence }, index) in parts" :key="what">
      <span>{{ index === 0 ? 'Only ' : '' }}<FieldSentence v-bind="sentence" /></span>
      <button class="quiet" :aria-label="`Remove the ${what}`" @click="set(without)">✕</button>
    </li>
  </ul>
</template>

<style scoped>
.condition {
  padding-left: 8px;
  border-left: 2px solid var(--line);
}
li {
  display: flex;
  align-items: start;
  justify-content: space-between;
}
li > button {
  min-height: 24px;
  padding-block: 0;
  opacity: 0;
}
li:is(:hover, :focus-within) > button {
  opacity: 1;
}
</style>
