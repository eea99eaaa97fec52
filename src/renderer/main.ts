import './ui/api/zod.ts';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { adoptNotation, notationFor } from '../core/base/notation.ts';
import AppShell from './shell/AppShell.vue';
import { ignoreRepeatedPresses } from './shell/single-press.ts';
import { useMessages } from './ui/stores/messages.ts';
import './ui/styles/theme.css';
import './ui/styles/elements.css';
import './ui/styles/layout.css';

// Electron gives the system's regional format, which need not be that of its language.
adoptNotation(notationFor(new URLSearchParams(location.search).get('locale') ?? navigator.language));

const app = createApp(AppShell).use(createPinia());
// Whatever a screen throws, or an event handler's promise rejects with, is shown rather than lost.
app.config.errorHandler = (error) => useMessages().showError(error);
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  useMessages().showError(event.reason);
});
// The setter behind a v-model runs outside Vue's handler.
addEventListener('error', (event) => {
  if (!event.error) return;
  event.preventDefault();
  useMessages().showError(event.error);
});
ignoreRepeatedPresses();
app.mount('#app');
