<script setup lang="ts">
import { END_VALUES, type EndValueKind } from '../../../core/studies/operation/index.ts';

const kind = defineModel<EndValueKind>({ required: true });
</script>

<template>
  <label class="field">
    <span>Value of the water left at the end</span>
    <select v-model="kind">
      <option v-for="(label, id) in END_VALUES" :key="id" :value="id">{{ label }}</option>
    </select>
  </label>
</template>
