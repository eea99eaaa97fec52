<script setup lang="ts">
import { onMounted, reactive, ref, useTemplateRef } from 'vue';
import { isWithdrawn, type LogEntry } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import NumberField from '../../../ui/controls/NumberField.vue';
import { useJob } from '../../../ui/stores/calls.ts';

const props = defineProps<{ entry: LogEntry }>();
const emit = defineEmits<{ close: [] }>();
const [saving, form] = [useJob(), useTemplateRef('form')];
const [by, reason, withdrawn] = [ref(''), ref(''), ref(isWithdrawn(props.entry))];
const corrections = reactive<{ reservoir: string; level?: number; ordered?: number }[]>(
  props.entry.reservoirs.map(({ name }) => ({ reservoir: name })),
);
onMounted(() => form.value?.querySelector('input')?.focus());

async function save(): Promise<void> {
  const refused = form.value?.querySelector<HTMLElement>('[aria-invalid="true"]');
  if (refused) return refused.focus();
  const request = {
    entry: props.entry.number,
    by: by.value,
    reason: reason.value,
    corrections,
    withdrawn: withdrawn.value === isWithdrawn(props.entry) ? undefined : withdrawn.value,
  };
  if (await saving.run(() => api.call('log.amend', request))) emit('close');
}
</script>

<template>
  <!-- Ctrl+Enter would otherwise leave this step, and what has been typed. -->
  <form
    ref="form"
    class="stack"
    aria-label="Amendment"
    @submit.prevent="save"
    @keydown.ctrl.enter.stop.prevent="save"
    @keydown.meta.enter.stop.prevent="save"
  >
    <div class="row">
      <label class="field"><span>Amended by</span><input v-model="by" size="22" /></label>
      <label class="field why"><span>Why</span><input v-model="reason" /></label>
    </div>
    <div v-for="correction in corrections" :key="correction.reservoir" class="row">
      <NumberField
        v-model="correction.level"
        :label="`True level of ${correction.reservoir}`"
        quantity="level"
        absent="as entered"
      />
      <NumberField
        v-model="correction.ordered"
        :label="`True release of ${correction.reservoir}`"
        quantity="flow"
        absent="as entered"
      />
    </div>
    <label class="inline">
      <input v-model="withdrawn" type="checkbox" /> Withdrawn: leave it out of comparisons and reports
    </label>
    <p class="help">An amendment cannot be undone, and does not change the project’s record of readings.</p>
    <p v-if="saving.error" class="notice bad" role="alert">{{ saving.error }}</p>
    <div class="row">
      <button class="primary" :disabled="saving.isRunning">Save the amendment</button>
      <button type="button" @click="emit('close')">Cancel</button>
    </div>
  </form>
</template>

<style scoped>
.why {
  flex: 1;
}
</style>
