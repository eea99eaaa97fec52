<script setup lang="ts">
/** What belongs to the whole system: its step and its clock, its price, its periods and the series derived from others. */
import { computed } from 'vue';
import { describeStep, MONTH_NAMES } from '../../../core/base/time.ts';
import {
  DERIVED_SERIES_FIELDS,
  describeBounds,
  freeName,
  MONEY_FIELDS,
  movedTo,
  namesOf,
  newPeriod,
  PERIOD_FIELDS,
  spanOfSeries,
  type DerivedSeries,
} from '../../../core/engine/model.ts';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import StepSelect from '../../ui/controls/StepSelect.vue';
import { write } from '../../ui/fields/editing.ts';
import FieldForm from '../../ui/fields/FieldForm.vue';
import ItemList from '../../ui/fields/ItemList.vue';
import { useProject } from '../../ui/stores/project.ts';
import TimeZoneField from './TimeZoneField.vue';

const project = useProject();
const yearStart = computed({
  get: () => project.model.waterYearStart,
  set: (month) => write(['waterYearStart'], 'Water year', month),
});

function describePeriod(index: number): string {
  const period = project.model.periods[index];
  return `${period.name}: ${describeBounds(period)}${period.step ? `, every ${describeStep(period.step)}` : ''}`;
}
const fitPeriod = (index: number): void =>
  write(
    ['periods', index],
    'Period',
    movedTo(project.model.periods[index], spanOfSeries(project.model, project.series)),
  );

const newDerived = (): DerivedSeries => ({
  name: freeName('Derived series', namesOf([...project.series, ...project.model.derivedSeries])),
  terms: [{ series: project.series[0]?.name ?? '' }],
  meanDays: 1,
  lagDays: 0,
});
</script>

<template>
  <PanelCard title="Whole system" help="Click an element to edit it.">
    <p v-if="project.model.description" class="help about">{{ project.model.description }}</p>
    <div class="row">
      <label class="field">
        <span>Step</span>
        <StepSelect
          :model-value="project.model.step"
          label="Step"
          @update:model-value="write(['step'], 'Step', $event)"
        />
      </label>
      <TimeZoneField />
      <SelectField v-model="yearStart" label="The water year begins in">
        <option v-for="(name, index) in MONTH_NAMES" :key="name" :value="index + 1">{{ name }}</option>
      </SelectField>
    </div>
    <FieldForm :fields="MONEY_FIELDS" :owner="project.model" :path="[]" />
  </PanelCard>
  <ItemList
    list="periods"
    title="Periods"
    help="The dates that a run covers. The first is used unless another is chosen."
    item="a period"
    :fields="PERIOD_FIELDS"
    :create="() => newPeriod(project.model, project.series)"
    :describe="describePeriod"
  >
    <template #actions="{ index }">
      <button :disabled="project.series.length === 0" @click="fitPeriod(index)">Fit the dates to the series</button>
    </template>
  </ItemList>
  <ItemList
    list="derivedSeries"
    title="Derived series"
    help="Sums, moving means and lags of other series, for rules and objectives to read."
    item="a series"
    :fields="DERIVED_SERIES_FIELDS"
    :create="newDerived"
    :describe="(index) => project.model.derivedSeries[index].name"
  />
</template>

<style scoped>
.about {
  white-space: pre-line;
}
</style>
