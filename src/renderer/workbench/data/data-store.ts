import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FileContent } from '../../../core/base/protocol.ts';
import { plural } from '../../../core/base/units.ts';
import { describeFiles, type Choices, type Hints, type Preview } from '../../../core/exchange/formats.ts';
import type { CallOptions, Input, Output } from '../../../main/api/api.ts';
import { api } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useMessages } from '../../ui/stores/messages.ts';
import { useProject } from '../../ui/stores/project.ts';
import { mergeHints, renamesColumns } from './merge-hints.ts';

export const PASTED_CELLS = 'Pasted cells';

/** The series in view, and the files that are being imported. Nothing of them is stored until `confirm`. */
export const useData = defineStore('data', () => {
  const project = useProject();
  const selected = ref<string>();
  const files = shallowRef<readonly FileContent[]>([]);
  const file = computed(() => files.value.at(0));
  const title = computed(() => describeFiles(files.value.map(({ name }) => name)));
  /** For each file, the stored series that it continues. */
  const continuations = shallowRef<Output<'data.recognise'>>([]);
  let isRecognised = false;
  const hints = shallowRef<Hints>({});
  const choices = shallowRef<Choices>({});
  const preview = shallowRef<Preview>();
  /** Those of the last import, filling or correction. */
  const warnings = shallowRef<readonly string[]>([]);
  const [reading, importing] = [useJob(), useJob()];
  /** How many files have been opened. */
  const opened = ref(0);
  const isStale = ref(false);

  const fileInput = (): Pick<Input<'data.import'>, 'file' | 'moreFiles'> => ({
    file: files.value[0],
    moreFiles: files.value.slice(1),
  });

  function startReading(asBefore: Choices['asBefore']): void {
    [hints.value, choices.value] = asBefore ? [{}, { asBefore }] : [{ keepStep: true }, { merge: 'if-short' }];
  }

  async function recognise(options: CallOptions): Promise<void> {
    const given = files.value;
    const found = await api.call('data.recognise', fileInput(), options);
    if (files.value !== given) return;
    [continuations.value, isRecognised] = [found, true];
    // Pasted cells have no name that could tell one gauge from another.
    if (found.every(({ verdict, file: name }) => verdict === 'continues' && name !== PASTED_CELLS)) startReading(true);
  }

  async function refresh(): Promise<void> {
    isStale.value = true;
    if (reading.isRunning) return;
    while (isStale.value && file.value) {
      isStale.value = false;
      const given = files.value;
      const result = await reading.run(async (options) => {
        if (!isRecognised) await recognise(options);
        if (files.value !== given) return undefined;
        return api.call('data.preview', { ...fileInput(), hints: hints.value, choices: choices.value }, options);
      });
      if (isStale.value || files.value !== given) continue;
      // What is on show must be what would be imported.
      if (!result && !reading.error) close();
      preview.value = result;
    }
  }

  function open(next: FileContent | readonly FileContent[] | undefined): void {
    const given = [next ?? []].flat();
    if (given.length === 0 || importing.isRunning) return;
    if (reading.isRunning) reading.cancel();
    [files.value, continuations.value, preview.value, warnings.value] = [given, [], undefined, []];
    isRecognised = false;
    startReading(undefined);
    importing.error = undefined;
    opened.value++;
    void refresh();
  }

  function close(): void {
    if (reading.isRunning) reading.cancel();
    [files.value, preview.value] = [[], undefined];
  }

  /** Starts again: as before, or as a new file. */
  function readAs(asBefore: Choices['asBefore']): void {
    startReading(asBefore);
    void refresh();
  }

  function hint(change: Hints): void {
    const { merge, prefer, asBefore } = choices.value;
    hints.value = mergeHints(hints.value, change);
    if (renamesColumns(change)) choices.value = { merge, prefer, asBefore };
    void refresh();
  }

  function choose(change: Choices): void {
    choices.value = { ...choices.value, ...change };
    void refresh();
  }

  /** Gives the names of the series stored, if any were. */
  async function confirm(): Promise<string[] | undefined> {
    if (!file.value) return undefined;
    const [input, source] = [{ ...fileInput(), hints: hints.value, choices: choices.value }, title.value];
    const result = await importing.run((options) => api.call('data.import', input, options));
    if (!result) return undefined;
    close();
    [selected.value, warnings.value] = [result.series[0].name, result.warnings];
    useMessages().tell(`Imported ${plural(result.series.length, 'series', 'series')} from ${source}.`);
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
  // The notes of an import go when its series do, as after Undo.
  watch(
    () => project.series.length,
    (count, before) => count < before && (warnings.value = []),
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
    files,
    title,
    continuations,
    readAs,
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
