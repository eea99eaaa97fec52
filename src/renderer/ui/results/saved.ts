/** A study's saved result and its remembered settings, as a screen follows them. */
import { ref, watch, type Ref } from 'vue';
import type { ResultProvenance } from '../../../core/studies/provenance.ts';
import type { Kept, SettingsDefinition } from '../../../core/studies/study.ts';
import { api } from '../api/client.ts';
import { useLive, type Live } from '../stores/calls.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';

/** Rises whenever a result of these studies is saved or removed. For a store, which never stops listening. */
export function useSaveCount(...studies: { readonly kind: string }[]): Readonly<Ref<number>> {
  const count = ref(0);
  api.on('results.changed', (change) => void (studies.some(({ kind }) => kind === change.kind) && count.value++));
  return count;
}

interface Found<Result> {
  readonly result: Result;
  readonly provenance: ResultProvenance;
}

/** `of` names what the study is keyed by. While it gives nothing, nothing is asked. */
export function useSavedResult<Result>(
  study: Kept<Result>,
  of: () => (string | undefined)[] | undefined = () => [],
): Live<Found<Result> | undefined> {
  const [project, saveCount] = [useProject(), useSaveCount(study)];
  return useLive(
    () => of() && { of: of() ?? [], saveCount: saveCount.value, path: project.summary?.path },
    async (input) => (await api.call('study.result', { kind: study.kind, of: input.of })) as Found<Result> | undefined,
  );
}

/** Each change is kept in the project. They are read again after every edit, which may have renamed what they name. */
export function useRemembered<Settings, Usual = Settings>(
  { kind, schema }: SettingsDefinition<Settings>,
  usual: () => Usual,
): { settings: Ref<Settings | Usual>; isLoaded: Readonly<Ref<boolean>> } {
  const [project, messages] = [useProject(), useMessages()];
  const settings = ref(usual()) as Ref<Settings | Usual>;
  const isLoaded = ref(false);
  let known = JSON.stringify(settings.value);
  let changeCount = 0;

  function take(value: Settings | Usual): void {
    known = JSON.stringify(value);
    if (known !== JSON.stringify(settings.value)) settings.value = value;
  }

  async function load(): Promise<void> {
    const [path, before] = [project.summary?.path, changeCount];
    if (path === undefined) return;
    try {
      const saved = (await api.call('study.settings', { kind })) as Settings | undefined;
      const isUntouched = changeCount === before && known === JSON.stringify(settings.value);
      if (saved && isUntouched && path === project.summary?.path) take(saved);
    } finally {
      if (path === project.summary?.path) isLoaded.value = true;
    }
  }

  function remember(): void {
    // What is half filled in stays on the screen alone.
    if (JSON.stringify(settings.value) === known || !project.summary || !schema.safeParse(settings.value).success)
      return;
    known = JSON.stringify(settings.value);
    changeCount++;
    api.call('study.remember', { kind, settings: settings.value }).catch(messages.showError);
  }

  function reset(): void {
    take(usual());
    isLoaded.value = false;
  }

  watch(() => project.summary?.path, reset, { flush: 'sync' });
  watch([() => project.summary?.path, () => project.revision], () => load().catch(messages.showError), {
    immediate: true,
  });
  watch(settings, remember, { deep: true });
  return { settings, isLoaded };
}
