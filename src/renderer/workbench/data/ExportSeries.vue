<script setup lang="ts">
import { ref } from 'vue';
import type { SeriesFormat } from '../../../core/exchange/formats.ts';
import { api } from '../../ui/api/client.ts';
import { saveFile } from '../../ui/api/files.ts';
import PopOver from '../../ui/controls/PopOver.vue';
import SelectField from '../../ui/controls/SelectField.vue';
import { useFormats } from '../../ui/stores/formats.ts';

const props = defineProps<{ label: string; names?: string[] }>();
const step = ref<'day' | 'month'>();
const formats = useFormats();

async function save(format: SeriesFormat, close: () => void): Promise<void> {
  close();
  await saveFile(await api.call('data.exportSeries', { names: props.names, format, step: step.value }));
}
</script>

<template>
  <PopOver :label="label">
    <template #button>{{ label }}</template>
    <template #default="{ close }">
      <div class="stack">
        <SelectField v-model="step" label="Step">
          <option :value="undefined">As stored</option>
          <option value="day">Daily</option>
          <option value="month">Monthly</option>
        </SelectField>
        <div class="row">
          <button v-for="{ id, name } in formats.known.series" :key="id" @click="save(id, close)">{{ name }}</button>
        </div>
      </div>
    </template>
  </PopOver>
</template>
