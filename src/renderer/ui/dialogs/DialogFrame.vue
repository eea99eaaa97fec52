<script setup lang="ts">
/** A title over a form, and the two buttons that end it. */
defineProps<{ title: string; confirm: string; width: number; disabled?: boolean }>();
const emit = defineEmits<{ confirm: []; cancel: [] }>();
</script>

<template>
  <dialog :aria-label="title" @cancel.prevent="emit('cancel')">
    <form class="stack" :style="{ width: `${width}px` }" @submit.prevent="emit('confirm')">
      <h2>{{ title }}</h2>
      <slot />
      <div class="row">
        <button type="button" class="push" @click="emit('cancel')">Cancel</button>
        <button class="primary" :disabled="disabled" autofocus>{{ confirm }}</button>
      </div>
    </form>
  </dialog>
</template>
