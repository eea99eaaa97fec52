<script setup lang="ts">
/** The numbers that mean "missing" in a file. With none given, the reader takes the usual ones. */
import { InputError } from '../../../core/base/errors.ts';
import { parseTypedNumbers } from '../../../core/base/units.ts';

const codes = defineModel<number[] | undefined>();

function take(event: Event): void {
  const text = (event.target as HTMLInputElement).value.trim();
  const parsed = parseTypedNumbers(/^(none)?$/i.test(text) ? [] : text.split(/,?\s+|\s*;\s*|,(?=-)/));
  if ('error' in parsed) throw new InputError(parsed.error);
  codes.value = text === '' ? undefined : parsed.value;
}
</script>

<template>
  <label class="field">
    <span>Codes for a missing value</span>
    <input
      :value.attr="codes?.join('; ')"
      placeholder="Automatic: -999, …"
      title="Numbers with semicolons between them, or “none”"
      @change="take"
    />
  </label>
</template>
