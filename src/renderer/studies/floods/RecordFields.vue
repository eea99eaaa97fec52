<script setup lang="ts">
import NameField from '../../ui/controls/NameField.vue';
import NumberField from '../../ui/controls/NumberField.vue';
import { useFrequency } from './frequency-store.ts';

const store = useFrequency();
</script>

<template>
  <NameField
    label="Record"
    :names="store.flows"
    :model-value="store.series"
    @update:model-value="store.settings.series = $event"
  />
  <NumberField
    v-if="store.members > 1"
    v-model="store.settings.member"
    label="Member"
    absent="1"
    :min="1"
    :max="store.members"
    whole
  />
</template>
