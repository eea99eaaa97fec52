<script setup lang="ts">
/** A project has no settings for dispatch until the user asks for some. */
import { dispatchSettings } from '../../../core/engine/model.ts';
import EmptyState from '../../ui/controls/EmptyState.vue';
import { useProject } from '../../ui/stores/project.ts';

const props = defineProps<{ title: string; text: string; action: string }>();
const project = useProject();
const start = (): void => project.edit(props.action, (model) => (model.dispatch = dispatchSettings(model)));
</script>

<template>
  <EmptyState :title="title" :text="text"
    ><button class="primary" @click="start">{{ action }}</button></EmptyState
  >
</template>
