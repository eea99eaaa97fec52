<script setup lang="ts">
import { END_VALUES, type EndValueKind } from '../../../core/studies/operation/index.ts';
import SelectField from '../../ui/controls/SelectField.vue';

const kind = defineModel<EndValueKind>({ required: true });
</script>

<template>
  <SelectField v-model="kind" label="Value of the water left at the end" :choices="END_VALUES" />
</template>
