<script setup lang="ts">
/** The values that the plot points out, each with a button that turns it into a gap. */
import { computed, ref } from 'vue';
import { sum } from '../../../core/base/arrays.ts';
import { closingTick, showTick, tickIndex, type Mark } from '../../../core/base/series.ts';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { SUSPECT_LABELS, type SeriesDetails } from '../../../core/numerics/statistics.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

type Suspects = SeriesDetails['suspects'];
const props = defineProps<{ details: SeriesDetails }>();
const emit = defineEmits<{ visit: [mark: Mark] }>();
const [project, data] = [useProject(), useData()];
const [FIRST_SHOWN, MORE] = [3, 50];
const shownCount = ref(FIRST_SHOWN);

const countValues = (suspects: Suspects): number =>
  sum(suspects.map(({ first, last }) => tickIndex(props.details, last) - tickIndex(props.details, first) + 1));
const total = computed(() => countValues(props.details.suspects));

function describeDates({ first, last, memberName }: Suspects[number]): string {
  const { details } = props;
  const [from, to] = [first, closingTick(details, last)].map((tick) => showTick(details, tick, details.timeZone));
  return `${from}${to === from ? '' : ` to ${to}`}${memberName ? `, member ${memberName}` : ''}`;
}

async function turnIntoGaps(suspects: Suspects): Promise<void> {
  const gaps = suspects.map(({ first, last, member, kind }) => ({ first, last, member, reason: SUSPECT_LABELS[kind] }));
  if (await data.correct(props.details.name, { gaps }))
    useMessages().tell(`Turned ${plural(countValues(suspects), 'value')} into gaps. Undo brings them back.`);
}
</script>

<template>
  <div v-if="details.suspects.length > 0" class="stack tight notice warning" role="group" aria-label="Suspect values">
    <div class="row">
      <strong>{{ plural(total, 'value looks', 'values look') }} wrong. Runs use them as they are.</strong>
      <button class="push" @click="turnIntoGaps(details.suspects)">Turn all into gaps</button>
    </div>
    <ul class="bare">
      <li v-for="each in details.suspects.slice(0, shownCount)" :key="`${each.first} ${each.member}`" class="row">
        <button class="link" @click="emit('visit', each)">{{ describeDates(each) }}</button>
        {{ SUSPECT_LABELS[each.kind] }}: {{ project.format(each.value, details.quantity) }}
        <button class="link push" :aria-label="`Turn ${describeDates(each)} into a gap`" @click="turnIntoGaps([each])">
          Turn into a gap
        </button>
      </li>
      <li v-if="details.suspects.length > shownCount">
        <button class="link" @click="shownCount += MORE">
          Show more of the {{ formatNumber(details.suspects.length) }}
        </button>
      </li>
    </ul>
  </div>
</template>

<style scoped>
ul {
  max-height: 200px;
  overflow: auto;
}
li {
  min-height: 24px;
}
button.link {
  color: inherit;
}
</style>
