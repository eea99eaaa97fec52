<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { isoDate, toDay } from '../../../core/base/time.ts';
import { api } from '../api/client.ts';
import DateInput from '../controls/DateInput.vue';
import NumberInput from '../controls/NumberInput.vue';
import WarningList from '../controls/WarningList.vue';
import { useLive } from '../stores/calls.ts';
import { useNavigation, type Question } from '../stores/navigation.ts';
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
const stepFrom = (day: string | undefined, days: number): string =>
  (date.value = isoDate(toDay(day ?? date.value) + days));
</script>

<template>
  <aside class="stack why" aria-label="Why" tabindex="0" @keydown.esc="navigation.question = undefined">
    <header class="row tight">
      <h2>Why</h2>
      <button class="quiet push" aria-label="The step before" data-repeats @click="stepFrom(result?.date, -1)">
        ‹
      </button>
      <DateInput v-model="date" label="Date to explain" />
      <button class="quiet" aria-label="The step after" data-repeats @click="stepFrom(result?.lastDate, 1)">›</button>
      <button class="quiet" aria-label="Close the explanation" @click="navigation.question = undefined">✕</button>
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
      <p v-if="result.date !== result.lastDate" class="help">
        Flows are means from {{ result.date }} to {{ result.lastDate }}.
      </p>
      <ReleaseAccount
        v-for="each in result.reservoirs"
        :key="each.reservoir"
        :account="each"
        :folded="result.reservoirs.length > 1"
      />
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
</style>
