import { defineStore } from 'pinia';
import { computed, ref, watchEffect } from 'vue';
import { api } from '../api/client.ts';
import { DARK, LIGHT } from './palette.ts';

export type ThemeChoice = 'system' | 'light' | 'dark';

export const useTheme = defineStore('theme', () => {
  const query = matchMedia('(prefers-color-scheme: dark)');
  const systemIsDark = ref(query.matches);
  query.addEventListener('change', () => (systemIsDark.value = query.matches));
  const choice = ref<ThemeChoice>('system');
  const isDark = computed(() => (choice.value === 'system' ? systemIsDark.value : choice.value === 'dark'));
  watchEffect(() => (document.documentElement.dataset.theme = choice.value));

  async function restore(): Promise<void> {
    const { theme } = await api.call('preferences.get');
    if (theme === 'light' || theme === 'dark') choice.value = theme;
  }

  async function choose(theme: ThemeChoice): Promise<void> {
    choice.value = theme;
    await api.call('preferences.set', { theme });
  }

  return { choice, isDark, palette: computed(() => (isDark.value ? DARK : LIGHT)), restore, choose };
});
