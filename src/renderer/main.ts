import { createApp, h, ref } from 'vue';
import { api } from './api/client.ts';
import { listenForCommands } from './api/commands.ts';

const path = ref('Headrace');
listenForCommands({
  undo: () => api.call('project.undo'),
  redo: () => api.call('project.redo'),
  showError: console.error,
});
api.on('project.changed', ({ project }) => (path.value = project?.path ?? 'Headrace'));
createApp(() => h('h1', path.value)).mount('#app');
