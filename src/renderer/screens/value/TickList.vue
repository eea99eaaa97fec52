<script setup lang="ts" generic="Id extends string | number">
import { toggled } from './store.ts';

defineProps<{ label: string; items: readonly { id: Id; name: string; disabled?: boolean }[] }>();
const ticked = defineModel<Id[]>({ required: true });
</script>

<template>
  <div class="field" role="group" :aria-label="label">
    <span>{{ label }}</span>
    <div class="row">
      <label v-for="{ id, name, disabled } in items" :key="id" class="inline" :class="{ muted: disabled }">
        <input
          type="checkbox"
          :checked="ticked.includes(id)"
          :disabled="disabled"
          @change="ticked = toggled(ticked, id)"
        />
        {{ name }}
      </label>
    </div>
  </div>
</template>
