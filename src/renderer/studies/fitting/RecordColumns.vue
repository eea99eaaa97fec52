<script setup lang="ts">
import { computed } from 'vue';
import { COMMON_UNITS } from '../../../core/exchange/formats.ts';
import { ROLE_LABELS, type Role } from '../../../core/exchange/operation.ts';
import type { RecordReview } from '../../../core/studies/fitting/index.ts';
import DateField from '../../ui/controls/DateField.vue';
import PanelCard from '../../ui/controls/PanelCard.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useRecord } from './record-store.ts';

const props = defineProps<{ review: RecordReview }>();
const record = useRecord();
const UNITS = [...COMMON_UNITS, 'hm³/day', 'acre-ft/day', 'acre-ft/step', '1000 m³'];
const picked = (event: Event): string | undefined => (event.target as HTMLSelectElement).value || undefined;
const givenUnit = (name: string): string =>
  record.choices.hints?.units?.find(({ column }) => column === name)?.unit ?? '';

function describeOwnUnit({ name, statedUnit, inferredUnit }: RecordReview['columns'][number]): string {
  if (givenUnit(name)) return 'As in the file';
  return statedUnit ?? (inferredUnit ? `${inferredUnit} (guessed)` : 'Not given');
}

const storageAt = computed({
  get: () => record.choices.storageAt ?? props.review.checked?.storageAt,
  set: (timing) => record.choose({ storageAt: timing }),
});
</script>

<template>
  <div class="stack">
    <PanelCard
      title="Columns"
      help="Guessed from their names, their units and the water balance. Several releases are added up."
    >
      <table aria-label="Columns of the record">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Is</th>
            <th scope="col">Unit</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="column in review.columns" :key="column.name">
            <td class="name" :class="{ muted: !column.role }" translate="no">{{ column.name }}</td>
            <td>
              <select
                :value="column.role ?? ''"
                :aria-label="`What ${column.name} is`"
                @change="record.setRole(column.name, picked($event) as Role | undefined)"
              >
                <option value="">Not used</option>
                <option v-for="(label, role) in ROLE_LABELS" :key="role" :value="role">{{ label }}</option>
              </select>
            </td>
            <td>
              <select
                :value="givenUnit(column.name)"
                :aria-label="`Unit of ${column.name}`"
                @change="record.setUnit(column.name, picked($event))"
              >
                <option value="">{{ describeOwnUnit(column) }}</option>
                <option v-for="unit in UNITS" :key="unit">{{ unit }}</option>
              </select>
            </td>
          </tr>
        </tbody>
      </table>
      <template v-if="review.checked">
        <SelectField
          v-model="storageAt"
          label="Storage and level are of"
          :choices="{ start: 'The start of their step', end: 'The end of their step' }"
        />
        <p class="help">{{ review.checked.timingReason }}</p>
        <label v-if="review.checked.computed" class="inline">
          <input
            type="checkbox"
            :checked="review.checked.computed.isSmoothed"
            @change="record.choose({ smooth: ($event.target as HTMLInputElement).checked })"
          />Smooth the computed inflow, keeping its volume
        </label>
      </template>
    </PanelCard>
    <PanelCard
      v-if="review.checked"
      title="The fit"
      help="The rules never see the test years, on which they are scored."
    >
      <label class="field">
        <span>Name of the reservoir</span>
        <input v-model="record.name" maxlength="60" :placeholder="review.checked.record.name" />
      </label>
      <div class="row">
        <DateField v-model="record.from" label="Use the record from" absent="its start" />
        <DateField v-model="record.testFrom" label="Test from" absent="its last third" />
        <SelectField v-model="record.effort" label="Effort">
          <option :value="0.02">A rough look</option>
          <option :value="1">Usual</option>
          <option :value="4">Four times as much</option>
        </SelectField>
      </div>
    </PanelCard>
  </div>
</template>

<style scoped>
.name {
  overflow-wrap: anywhere;
}
</style>
