<script setup lang="ts">
import { parseIsoDate } from '../../../core/calendar/dates.ts';

/** With `optional`, emptying it gives undefined. Otherwise the last date stands. */
const props = defineProps<{ label: string; optional?: boolean }>();
const date = defineModel<string | undefined>();

function take({ target }: Event): void {
  const { value } = target as HTMLInputElement;
  if (parseIsoDate(value) !== undefined) date.value = value;
  else if (props.optional) date.value = undefined;
}
const restore = ({ target }: Event): string => ((target as HTMLInputElement).value = date.value ?? '');
</script>

<template>
  <label class="field"
    ><span>{{ label }}</span
    ><input type="date" :value="date" @change="take" @blur="restore"
  /></label>
</template>
