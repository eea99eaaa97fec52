<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import {
  describeInstant,
  isoDate,
  isoTime,
  MILLISECONDS_PER_MINUTE,
  parseIsoTime,
  toDay,
  weekdayIndex,
  WEEKDAYS,
  type Instant,
} from '../../../core/base/time.ts';
import { localDate } from '../../../core/base/notation.ts';
import { capitalised } from '../../../core/base/units.ts';
import { shownSentence } from '../api/sentences.ts';
import { api } from '../api/client.ts';
import DateInput from '../controls/DateInput.vue';
import DateTimeInput from '../controls/DateTimeInput.vue';
import NumberInput from '../controls/NumberInput.vue';
import WarningList from '../controls/WarningList.vue';
import { useLive } from '../stores/calls.ts';
import { useNavigation, type Question } from '../stores/navigation.ts';
import { useProject } from '../stores/project.ts';
import ReleaseAccount from './ReleaseAccount.vue';

const props = defineProps<{ question: Question }>();
const navigation = useNavigation();
const title = computed(() => {
  const { title: given, run } = props.question;
  return given ?? (typeof run?.scenario === 'string' ? run.scenario : undefined);
});
const member = ref<number>();
watch(title, () => (member.value = undefined));
const { result, error, isBusy } = useLive(
  () => ({ ...props.question, member: member.value }),
  ({ ask, run, date, reservoir, member }) =>
    ask?.(date, member) ?? api.call('runs.explain', { ...run, date, reservoir, member }),
);

const date = computed({
  get: () => props.question.date,
  set: (value: string) => (navigation.question = { ...props.question, date: value }),
});
const project = useProject();
/** Kept while the next answer is on its way or is refused, so that the field does not change under the keys. */
const isTimed = ref(false);
watch(result, (now) => now && (isTimed.value = now.time !== undefined));
const instant = (time: string): Instant => parseIsoTime(time, project.model.timeZone) ?? NaN;
const shown = (time: string): string => describeInstant(instant(time), project.model.timeZone);

function move(way: -1 | 1): void {
  const { time, endTime, date: first, lastDate } = result.value ?? {};
  const day = (way < 0 ? first : lastDate) ?? date.value.slice(0, 10);
  if (!time || !endTime) date.value = isoDate(toDay(day) + way);
  else if (way > 0) date.value = endTime;
  else date.value = isoTime(instant(time) - MILLISECONDS_PER_MINUTE, project.model.timeZone);
}
/** Any time within a step asks for that step, and the field then shows its start. */
const time = computed({
  get: () => (isBusy.value ? undefined : result.value?.time) ?? date.value,
  set: (value: string) => (date.value = value),
});

const hasTime = computed(() => isTimed.value || date.value.length > 10);
</script>

<template>
  <aside class="stack why" aria-label="Why" tabindex="0" @keydown.esc="navigation.question = undefined">
    <header class="row tight">
      <h2>Why</h2>
      <div class="row tight when" :class="hasTime ? 'timed' : 'push'">
        <button class="quiet" aria-label="The step before" data-repeats @click="move(-1)">‹</button>
        <DateTimeInput v-if="hasTime" v-model="time" label="Time to explain" />
        <DateInput v-else v-model="date" label="Date to explain" />
        <button class="quiet" aria-label="The step after" data-repeats @click="move(1)">›</button>
      </div>
      <button
        class="quiet"
        :class="{ push: hasTime }"
        aria-label="Close the explanation"
        @click="navigation.question = undefined"
      >
        ✕
      </button>
    </header>
    <p v-if="title" class="muted">{{ title }}</p>
    <label v-if="member ?? result?.member" class="inline">
      Member
      <NumberInput
        :model-value="member ?? result?.member"
        label="Member"
        :min="1"
        whole
        @update:model-value="member = $event"
      />
    </label>
    <p v-if="error" class="notice bad" role="alert">{{ error }}</p>
    <div v-else-if="result" class="stack" :aria-busy="isBusy">
      <p v-if="result.time && result.endTime" class="help">
        {{ capitalised(WEEKDAYS[weekdayIndex(toDay(result.date))]) }}. Flows are means from {{ shown(result.time) }} to
        {{ shown(result.endTime) }}.
      </p>
      <p v-else-if="result.date !== result.lastDate" class="help">
        Flows are means from {{ localDate(result.date) }} to {{ localDate(result.lastDate) }}.
      </p>
      <ReleaseAccount
        v-for="each in result.reservoirs"
        :key="each.reservoir"
        :account="each"
        :folded="result.reservoirs.length > 1"
      />
      <section
        v-for="{ user, headline, causes } in result.users"
        :key="user"
        class="stack tight supply"
        :aria-label="`Why at ${user}`"
      >
        <h3>{{ user }}</h3>
        <p>{{ shownSentence(headline) }}</p>
        <p v-for="{ cause, text } in causes" :key="cause">{{ shownSentence(text) }}</p>
      </section>
      <WarningList :warnings="result.warnings" label="Warnings of this run" />
    </div>
  </aside>
</template>

<style scoped>
.why {
  width: clamp(300px, 22vw, 400px);
  padding: 11px 14px;
  overflow: hidden auto;
  border-left: 1px solid var(--line);
  background: var(--surface);
}
.when {
  flex-wrap: nowrap;
}
/* A time may carry its offset, and so takes a line of its own. */
.timed {
  flex-basis: 100%;
  order: 1;
}
.timed button {
  padding-inline: 6px;
}
.supply {
  padding-top: 10px;
  border-top: 1px solid var(--line);
}
</style>
