import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FileContent } from '../../../core/base/protocol.ts';
import { plural } from '../../../core/base/units.ts';
import type { Choices, Hints, Preview } from '../../../core/exchange/formats.ts';
import type { Input } from '../../../main/api/api.ts';
import { api } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { mergeHints, renamesColumns } from './merge-hints.ts';

/** The series in view, and the file that is being imported. Nothing of that file is stored until `confirm`. */
export const useData = defineStore('data', () => {
  const project = useProject();
  const selected = ref<string>();
  const file = shallowRef<FileContent>();
  const hints = shallowRef<Hints>({});
  const choices = shallowRef<Choices>({});
  const preview = shallowRef<Preview>();
  /** Those of the last import, filling or correction. */
  const warnings = shallowRef<readonly string[]>([]);
  const [reading, importing] = [useJob(), useJob()];
  /** How many files have been opened. */
  const opened = ref(0);
  const isStale = ref(false);

  async function refresh(): Promise<void> {
    isStale.value = true;
    if (reading.isRunning) return;
    while (isStale.value && file.value) {
      isStale.value = false;
      const input = { file: file.value, hints: hints.value, choices: choices.value };
      const result = await reading.run((options) => api.call('data.preview', input, options));
      if (isStale.value || file.value !== input.file) continue;
      // What is on show must be what would be imported.
      if (!result && !reading.error) close();
      preview.value = result;
    }
  }

  function open(next: FileContent | undefined): void {
    if (!next || importing.isRunning) return;
    if (reading.isRunning) reading.cancel();
    [file.value, hints.value, choices.value, preview.value, warnings.value] = [
      next,
      { keepStep: true },
      { merge: 'if-short' },
      undefined,
      [],
    ];
    importing.error = undefined;
    opened.value++;
    void refresh();
  }

  function close(): void {
    if (reading.isRunning) reading.cancel();
    file.value = preview.value = undefined;
  }

  function hint(change: Hints): void {
    hints.value = mergeHints(hints.value, change);
    if (renamesColumns(change)) choices.value = { merge: choices.value.merge, prefer: choices.value.prefer };
    void refresh();
  }

  function choose(change: Choices): void {
    choices.value = { ...choices.value, ...change };
    void refresh();
  }

  /** Gives the names of the series stored, if any were. */
  async function confirm(): Promise<string[] | undefined> {
    if (!file.value) return undefined;
    const input = { file: file.value, hints: hints.value, choices: choices.value };
    const result = await importing.run((options) => api.call('data.import', input, options));
    if (!result) return undefined;
    close();
    [selected.value, warnings.value] = [result.series[0].name, result.warnings];
    useMessages().tell(`Imported ${plural(result.series.length, 'series', 'series')} from ${input.file.name}.`);
    return result.series.map(({ name }) => name);
  }

  /** Gives whether any value changed. */
  async function correct(name: string, change: Omit<Input<'data.correct'>, 'name'>): Promise<boolean> {
    await project.saved();
    const result = await api.call('data.correct', { name, ...change });
    if (result.warnings.length > 0) {
      warnings.value = result.warnings;
      // The list of warnings is above the plot, and out of sight of whoever types in the table.
      useMessages().tell(result.warnings[0]);
    }
    return result.hasChanged;
  }

  watch(
    () => project.revision,
    () => file.value && !importing.isRunning && refresh(),
  );
  watch(
    () => project.summary?.path,
    () => {
      close();
      [selected.value, warnings.value] = [undefined, []];
    },
  );

  const isBusy = computed(() => isStale.value || reading.isRunning || importing.isRunning);
  return {
    selected,
    file,
    opened,
    hints,
    choices,
    preview,
    warnings,
    reading,
    importing,
    isBusy,
    open,
    close,
    hint,
    choose,
    confirm,
    correct,
  };
});
