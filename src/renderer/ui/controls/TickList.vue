<script setup lang="ts" generic="Id">
/** Any of some choices, kept in the order offered. With `required`, the last one cannot be unticked. */
const props = defineProps<{
  label: string;
  items: readonly { id: Id; name: string; disabled?: boolean }[];
  required?: boolean;
}>();
const ticked = defineModel<Id[]>({ required: true });
const isTicked = (id: Id): boolean => ticked.value.includes(id);

function toggle(id: Id, box: HTMLInputElement): void {
  if (props.required && isTicked(id) && ticked.value.length === 1) return void (box.checked = true);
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
          :disabled="disabled"
          @change="toggle(id, $event.target as HTMLInputElement)"
        />
        {{ name }}
      </label>
    </div>
  </div>
</template>
