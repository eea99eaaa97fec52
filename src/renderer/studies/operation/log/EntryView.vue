<script setup lang="ts">
import { api } from '../../../ui/api/client.ts';
import { useLive } from '../../../ui/stores/calls.ts';
import OpenedEntry from './OpenedEntry.vue';

const props = defineProps<{ number: number; latest: number }>();
const emit = defineEmits<{ close: [] }>();
const { result: opened, error } = useLive(
  () => [props.number, props.latest],
  ([entry]) => api.call('log.open', { entry }),
);
</script>

<template>
  <div class="row"><button @click="emit('close')">Back to the log</button></div>
  <p v-if="error" class="notice bad">{{ error }}</p>
  <OpenedEntry v-else-if="opened" v-bind="opened" />
</template>
