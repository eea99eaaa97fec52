<script setup lang="ts" generic="Id">
/** Any of some choices, kept in the order offered. With `required`, the last one cannot be unticked. */
const props = defineProps<{
  label: string;
  items: readonly { id: Id; name: string; disabled?: boolean }[];
  required?: boolean;
}>();
const ticked = defineModel<Id[]>({ required: true });
const isTicked = (id: Id): boolean => ticked.value.includes(id);

function toggle(id: Id): void {
  ticked.value = props.items.map((item) => item.id).filter((each) => isTicked(each) !== (each === id));
}
</script>

<template>
  <div class="field" role="group" :aria-label="label">
    <span>{{ label }}</span>
    <div class="row">
      <label v-for="({ id, name, disabled }, index) in items" :key="index" class="inline" :class="{ muted: disabled }">
        <input
          type="checkbox"
          :checked="isTicked(id)"
          :disabled="disabled || (required && isTicked(id) && ticked.length === 1)"
          @change="toggle(id)"
        />
        {{ name }}
      </label>
    </div>
  </div>
</template>
