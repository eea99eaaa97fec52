<script setup lang="ts">
import { computed } from 'vue';
import { namesOf } from '../../../core/engine/model.ts';
import NameSelect from '../controls/NameSelect.vue';
import { useNavigation } from '../stores/navigation.ts';
import { useProject } from '../stores/project.ts';

const [project, navigation] = [useProject(), useNavigation()];
const names = computed(() => namesOf(project.model.periods));
const period = computed({ get: () => navigation.period ?? names.value[0], set: (name) => (navigation.period = name) });
</script>

<template>
  <label v-if="names.length > 1" class="inline"
    >Period <NameSelect v-model="period" label="Period" :names="names"
  /></label>
</template>
