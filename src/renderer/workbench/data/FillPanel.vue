<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { extent } from '../../../core/base/arrays.ts';
import { readTicks } from '../../../core/base/series.ts';
import { isoDate, MINUTES_PER_DAY, toDay } from '../../../core/base/time.ts';
import { capitalised, formatNumber, plural, unitOf } from '../../../core/base/units.ts';
import type { Fill, SeriesDetails, SeriesSummary } from '../../../core/numerics/statistics.ts';
import { api } from '../../ui/api/client.ts';
import DateField from '../../ui/controls/DateField.vue';
import JobProgress from '../../ui/controls/JobProgress.vue';
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import TimeOfDayInput from '../../ui/controls/TimeOfDayInput.vue';
import { useJob, useLive } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useData } from './data-store.ts';

const props = defineProps<{ summary: SeriesSummary }>();
const emit = defineEmits<{ trial: [details: SeriesDetails | undefined]; close: [] }>();
const [project, job] = [useProject(), useJob()];

const METHODS: Record<Fill['method']['kind'], { label: string; help: string }> = {
  interpolation: { label: 'A straight line across each gap', help: 'For short gaps. It misses any flood within one.' },
  seasonal: {
    label: 'The mean for the time of year',
    help: 'From the years that are there. It has no floods or droughts.',
  },
  series: {
    label: 'Another series',
    help: 'Copies its values as they are, such as a modelled record before the gauge began.',
  },
  regression: {
    label: 'A regression on other series',
    help: 'Fitted where they overlap, and refused if it does no better than the mean.',
  },
  constant: { label: 'One value', help: 'For a record that leaves a day blank where it means zero.' },
};
const kind = ref<Fill['method']['kind']>();
const [longestGap, value, source, replace, inputs] = [
  ref<number>(),
  ref(0),
  ref<string>(),
  ref(false),
  ref<string[]>([]),
];
const others = computed(() => project.series.filter(({ name }) => name !== props.summary.name));

/** A date that the user has set stays, whichever series is chosen afterwards. */
const [typedFrom, typedTo] = [ref<string>(), ref<string>()];
function reach(spans: readonly { first: number; last: number }[]): string[] {
  const own = [props.summary.start, props.summary.end].map((bound) => toDay(bound.slice(0, 10)));
  return extent([...own, ...spans.flatMap(({ first, last }) => [first, last])]).map(isoDate);
}
const offered = computed(() =>
  reach(others.value.filter(({ name }) => kind.value === 'series' && name === source.value)),
);
const from = computed({ get: () => typedFrom.value ?? offered.value[0], set: (date) => (typedFrom.value = date) });
const to = computed({ get: () => typedTo.value ?? offered.value[1], set: (date) => (typedTo.value = date) });
const [fromTime, toTime, coversPeriods] = [ref<string>(), ref<string>(), ref(false)];
function cover(): void {
  [from.value, to.value] = reach(periods.value);
  [fromTime.value, toTime.value, coversPeriods.value] = [undefined, undefined, true];
}
const periods = computed(() =>
  project.model.periods.map(({ start, end }) => ({ first: toDay(start), last: toDay(end) })),
);

const method = computed((): Fill['method'] | undefined => {
  if (kind.value === 'series')
    return source.value === undefined ? undefined : { kind: 'series', name: source.value, replace: replace.value };
  if (kind.value === 'regression')
    return inputs.value.length === 0 ? undefined : { kind: 'regression', names: [...inputs.value] };
  if (kind.value === 'interpolation') return { kind: 'interpolation', longestGap: longestGap.value };
  return kind.value === 'constant' ? { kind: 'constant', value: value.value } : kind.value && { kind: kind.value };
});
/** Of a timed series, the day on which it begins or ends stands for that time, so that a fill does not round it out. */
function bound(date: string, end: 'first' | 'last', time?: string): number | undefined {
  const { summary } = props;
  const isOwn = summary[end === 'first' ? 'start' : 'end'].startsWith(date);
  if (summary.sampling && isOwn && time === undefined && !coversPeriods.value) return undefined;
  return readTicks(summary, time === undefined ? date : `${date}T${time}`, project.model.timeZone)[end];
}
const request = computed(
  () =>
    method.value && {
      name: props.summary.name,
      fill: {
        method: method.value,
        first: bound(from.value, 'first', fromTime.value),
        last: bound(to.value, 'last', toTime.value),
      },
    },
);
const { result, error, isBusy } = useLive(
  () => request.value,
  (input) => api.call('data.previewFill', input),
);
watch(result, () => emit('trial', result.value?.details), { immediate: true });

const score = computed(() => {
  const validation = result.value?.validation;
  if (!validation) return undefined;
  const unit = unitOf(props.summary.quantity, project.units);
  const size = (difference: number): string => `${formatNumber(difference / unit.factor, 3)} ${unit.symbol}`.trim();
  const { count, efficiency, rootMeanSquareError, bias, spreadRatio } = validation;
  return `On ${formatNumber(count)} values held out in turn: Nash–Sutcliffe efficiency ${formatNumber(efficiency, 2)}, typical error ${size(rootMeanSquareError)}, bias ${size(bias)}. The estimates vary ${Math.round(100 * spreadRatio)} % as much as the record.`;
});

function describeChange(
  { filled, replaced }: { filled: number; replaced: number },
  fills: string,
  replaces: string,
): string {
  const filling = `${fills} ${plural(filled - replaced, 'value')}`;
  if (replaced === 0) return filling;
  return `${replaces} ${plural(replaced, 'stored value')}${filled > replaced ? ` and ${filling}` : ''}`;
}

async function apply(): Promise<void> {
  const input = request.value;
  const outcome = input && (await job.run((options) => api.call('data.fill', input, options)));
  if (!outcome) return;
  useMessages().tell(`${capitalised(describeChange(outcome, 'filled', 'replaced'))} of ${props.summary.name}.`);
  useData().warnings = outcome.warnings;
  emit('close');
}
</script>

<template>
  <div class="stack notice" role="group" aria-label="Filling">
    <div class="row fields">
      <SelectField v-model="kind" label="Fill with">
        <option :value="undefined" disabled>Choose a method…</option>
        <option v-for="({ label }, id) in METHODS" :key="id" :value="id">{{ label }}</option>
      </SelectField>
      <NumberField
        v-if="kind === 'interpolation'"
        v-model="longestGap"
        label="Longest gap"
        quantity="days"
        :min="summary.sampling ? 1 / MINUTES_PER_DAY : 1"
        :whole="!summary.sampling"
        absent="any"
      />
      <NumberField v-if="kind === 'constant'" v-model="value" label="Value" :quantity="summary.quantity" />
      <NameField
        v-if="kind === 'series'"
        v-model="source"
        label="Other series"
        :names="others.filter(({ quantity }) => quantity === summary.quantity).map(({ name }) => name)"
      />
      <DateField v-model="from" label="From" />
      <TimeOfDayInput v-if="summary.sampling" v-model="fromTime" label="From the time" absent="start" />
      <DateField v-model="to" label="To" />
      <TimeOfDayInput v-if="summary.sampling" v-model="toTime" label="To the time" absent="end" />
      <button v-if="periods.length > 0" @click="cover">Cover the periods</button>
    </div>
    <label v-if="kind === 'series'" class="inline"
      ><input v-model="replace" type="checkbox" />Splice: between these dates, also replace the values that are there,
      except those you typed</label
    >
    <div v-if="kind === 'regression'" class="row inputs" role="group" aria-label="Series to regress on">
      <label v-for="{ name } in others" :key="name" class="inline"
        ><input v-model="inputs" type="checkbox" :value="name" />{{ name }}</label
      >
    </div>
    <p v-if="kind" class="help">{{ METHODS[kind].help }}</p>
    <p v-if="score">{{ score }}</p>
    <JobProgress :job="job" label="Filling" />
    <div class="row">
      <span v-if="error" class="bad" role="alert">{{ error }}</span>
      <span v-else-if="result" role="status" :class="{ warning: result.replaced > 0 }"
        >This {{ describeChange(result, 'fills', 'replaces') }}, and leaves {{ formatNumber(result.left) }} missing.
        Filled values stay marked.</span
      >
      <span v-else class="muted">Dates beyond the series extend it.</span>
      <button class="push" @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="isBusy || job.isRunning || !result?.filled" @click="apply">
        {{ result?.replaced ? 'Splice' : 'Fill' }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.notice {
  gap: 8px;
}
.fields {
  align-items: end;
}
.inputs {
  gap: 2px 14px;
  max-height: 90px;
  overflow: auto;
}
</style>
