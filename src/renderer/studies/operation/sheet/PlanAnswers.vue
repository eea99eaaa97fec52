<script setup lang="ts">
/** A morning's three answers side by side, under the thresholds that they may pass. It reads nothing but its props. */
import { computed, useId } from 'vue';
import type { Position } from '../../../../core/base/time.ts';
import { formatQuantity, type Quantity } from '../../../../core/base/units.ts';
import {
  isAnswered,
  netRelease,
  PLAN_KINDS,
  PLAN_NAMES,
  thresholdsTable,
  type DamSetting,
  type PlanKind,
  type PlannedMorning,
} from '../../../../core/studies/operation/index.ts';
import { shownSentence } from '../../../ui/api/sentences.ts';
import TimeChart from '../../../ui/charts/TimeChart.vue';
import DataTable from '../../../ui/controls/DataTable.vue';
import PanelCard from '../../../ui/controls/PanelCard.vue';
import WarningList from '../../../ui/controls/WarningList.vue';
import { planPanels } from './plan-panels.ts';

const props = defineProps<{
  morning: Pick<PlannedMorning, 'answers' | 'timeZone' | 'units' | 'warnings'>;
  /** By default, all three. */
  kinds?: readonly PlanKind[];
  /** In the log, a plan is picked only to see its fans. */
  ordered?: PlanKind;
  pickable?: boolean;
  marked?: Position;
}>();
const emit = defineEmits<{ pick: [start: Position] }>();
const chosen = defineModel<PlanKind>({ required: true });
const group = useId();

const thresholds = computed(() => thresholdsTable(props.morning));
const panels = computed(() => planPanels(props.morning.answers, chosen.value, props.morning.timeZone));
const plans = computed(() =>
  (props.kinds ?? PLAN_KINDS).map((kind) => {
    const answer = props.morning.answers[kind];
    return isAnswered(answer) ? { kind, answer } : { kind, absent: answer.absent };
  }),
);
const show = (value: number, quantity: Quantity): string => formatQuantity(value, quantity, props.morning.units);

function describeSetting({ power, spill, setBy }: DamSetting): string {
  const parts = [power && show(power, 'power'), spill && `${show(spill, 'flow')} more spills`];
  return [...parts, setBy.ruleId !== '' && setBy.name].filter(Boolean).join(' · ');
}
</script>

<template>
  <PanelCard>
    <DataTable v-if="thresholds.rows.length > 0" v-bind="thresholds" />
    <p v-else class="good">{{ thresholds.note }}</p>
  </PanelCard>
  <div class="columns plans" role="radiogroup" aria-label="Plan">
    <section
      v-for="{ kind, answer, absent } in plans"
      :key="kind"
      class="stack tight boxed plan"
      :class="{ chosen: kind === chosen }"
      :aria-label="PLAN_NAMES[kind]"
    >
      <label class="inline">
        <input v-model="chosen" type="radio" :name="group" :value="kind" :disabled="!answer" />
        <strong>{{ PLAN_NAMES[kind] }}</strong>
        <span v-if="kind === ordered" class="badge good">Ordered</span>
      </label>
      <p v-if="!answer" class="muted">{{ absent }}</p>
      <template v-else>
        <p v-for="{ id, name, settings, why } in answer.dams" :key="id" :title="why">
          {{ name }}: <strong>{{ show(netRelease(settings[0]), 'flow') }}</strong>
          <span class="help detail">{{ describeSetting(settings[0]) }}</span>
        </p>
        <p v-for="text in answer.broken" :key="text" class="notice bad" role="note">{{ shownSentence(text) }}</p>
        <p v-for="text in answer.differences" :key="text" class="notice warning" role="note">
          {{ shownSentence(text) }}
        </p>
        <details v-if="answer.warnings.length > 0">
          <summary>Warnings ({{ answer.warnings.length }})</summary>
          <WarningList :warnings="answer.warnings" :label="`Warnings of ${PLAN_NAMES[kind]}`" />
        </details>
      </template>
      <slot :name="kind" />
    </section>
  </div>
  <div class="beside">
    <slot name="grid" />
    <PanelCard
      v-if="panels.length > 0"
      class="fans"
      title="What follows"
      :subject="{ of: { Fan: PLAN_NAMES[chosen] } }"
    >
      <TimeChart :panels="panels" :pickable="pickable" :marked="marked" @pick="emit('pick', $event)" />
    </PanelCard>
  </div>
  <WarningList :warnings="morning.warnings" />
</template>

<style scoped>
.plans {
  --column: 240px;
  align-items: stretch;
}
.plan {
  padding: 10px 12px;
}
.chosen {
  border-color: var(--accent);
  box-shadow: inset 0 0 0 1px var(--accent);
}
.detail {
  margin-left: 6px;
}
.beside {
  display: flex;
  flex-wrap: wrap;
  gap: var(--gap);
  align-items: start;
}
.fans {
  flex: 100 1 420px;
}
</style>
