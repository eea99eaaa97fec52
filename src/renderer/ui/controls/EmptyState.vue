<script setup lang="ts">
/** Says what is missing, and offers the way to it in its slot. */
defineProps<{ title: string; text?: string }>();
</script>

<template>
  <div class="stack empty">
    <h2>{{ title }}</h2>
    <p v-if="text" class="muted">{{ text }}</p>
    <div v-if="$slots.default" class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  gap: 8px;
  align-items: center;
  padding: 36px 20px;
  border: 1px dashed var(--edge);
  border-radius: 8px;
  text-align: center;
}
p {
  max-width: 60ch;
}
.row {
  justify-content: center;
}
</style>
