<script setup lang="ts">
/** Text that is committed on Enter or on leaving. Where `commit` refuses it, the reason shows on the field. */
import { nextTick, ref, watch } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { LIMITS } from '../../../core/engine/model.ts';

const props = defineProps<{ value: string; label: string; placeholder?: string; commit: (typed: string) => void }>();
const text = ref('');
const error = ref<string>();
function reset(): void {
  [text.value, error.value] = [props.value, undefined];
}
watch(() => props.value, reset, { immediate: true });

function finish(): void {
  error.value = undefined;
  try {
    if (text.value === props.value) return;
    props.commit(text.value);
    // The value may be written otherwise than it was typed, and yet be the same.
    void nextTick(reset);
  } catch (refusal) {
    if (!(refusal instanceof InputError)) throw refusal;
    error.value = refusal.message;
  }
}
</script>

<template>
  <span class="text-input">
    <input
      v-model="text"
      :aria-label="label"
      :aria-invalid="error !== undefined"
      :placeholder="placeholder"
      :maxlength="LIMITS.nameLength"
      @blur="finish"
      @keydown.enter="finish"
      @keydown.esc="reset"
    />
    <span v-if="error" class="bad" role="alert">{{ error }}</span>
  </span>
</template>

<style scoped>
.text-input {
  display: inline-grid;
  min-width: 0;
}
input {
  min-width: 0;
  text-overflow: ellipsis;
}
.title input {
  padding-inline: 4px;
  border-color: transparent;
  background: none;
  font-weight: 600;
}
.title input:is(:hover, :focus) {
  border-color: var(--edge);
}
.bad {
  font-size: 12px;
}
</style>
