/** A file on its way to becoming a project: its columns, its balance and the fit. Nothing is stored until `keep`. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FileContent } from '../../../core/base/protocol.ts';
import type { Hints } from '../../../core/exchange/formats.ts';
import { ROLES, type Role, type RoleNames } from '../../../core/exchange/operation.ts';
import type { StorageTiming } from '../../../core/inflows/balance.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { mergeHints, renamesColumns } from '../../workbench/data/merge-hints.ts';

interface Choices {
  readonly hints?: Hints;
  readonly columns?: RoleNames;
  readonly storageAt?: StorageTiming;
  readonly smooth?: boolean;
  readonly table?: FileContent;
}

const ADDED_UP: readonly Role[] = ['inflow', 'release', 'evaporation'];

export const useRecord = defineStore('record', () => {
  const project = useProject();
  const file = shallowRef<FileContent>();
  const choices = shallowRef<Choices>({});
  const review = shallowRef<Output<'fitting.reviewRecord'>>();
  const fitted = shallowRef<Output<'fitting.fit'>>();
  /** Of the reservoir and the project, where it is not the file's. */
  const name = ref('');
  const [from, testFrom] = [ref<string>(), ref<string>()];
  const effort = ref(1);
  const [reading, fitting, keeping] = [useJob(), useJob(), useJob()];
  const isStale = ref(false);

  async function refresh(): Promise<void> {
    isStale.value = true;
    if (reading.isRunning) return;
    while (isStale.value && file.value) {
      isStale.value = false;
      const input = { file: file.value, ...choices.value };
      const result = await reading.run((options) => api.call('fitting.reviewRecord', input, options));
      if (isStale.value || file.value !== input.file) continue;
      // What is on show must be what would be fitted.
      if (!result && !reading.error) close();
      review.value = result ?? (review.value && { ...review.value, checked: undefined, problem: undefined });
      const record = result?.checked?.record;
      if (record) project.standIn(record.name, record.units);
    }
  }

  function close(): void {
    for (const job of [reading, fitting]) if (job.isRunning) job.cancel();
    file.value = review.value = fitted.value = from.value = testFrom.value = fitting.error = undefined;
    [choices.value, name.value] = [{}, ''];
  }

  function open(next: FileContent | undefined): void {
    if (!next) return;
    close();
    file.value = next;
    void refresh();
  }

  function choose(change: Choices): void {
    choices.value = { ...choices.value, ...change };
    fitting.error = undefined;
    void refresh();
  }

  function hint(change: Hints): void {
    choose({ hints: mergeHints(choices.value.hints, change), ...(renamesColumns(change) && { columns: undefined }) });
  }

  /** From the first correction on, every role is the user's, so that no other column moves. */
  function setRole(column: string, role: Role | undefined): void {
    const columns = review.value?.columns ?? [];
    const before = (each: Role): string[] =>
      choices.value.columns?.[each] ?? columns.filter((one) => one.role === each).map((one) => one.name);
    const after = (each: Role): string[] => {
      const others = before(each).filter((other) => other !== column);
      return each !== role ? others : ADDED_UP.includes(each) ? [...others, column] : [column];
    };
    choose({ columns: Object.fromEntries(ROLES.map((each) => [each, after(each)])) });
  }

  function setUnit(column: string, unit: string | undefined): void {
    const others = choices.value.hints?.units?.filter((each) => each.column !== column) ?? [];
    hint({ units: unit ? [...others, { column, unit }] : others });
  }

  async function fit(): Promise<void> {
    const [record, source, readingWarnings] = [review.value?.checked?.record, file.value, review.value?.warnings ?? []];
    if (!record) return;
    const input = {
      record: { ...record, name: name.value.trim() || record.name },
      settings: { from: from.value, testFrom: testFrom.value, effort: effort.value },
    };
    const result = await fitting.run((options) => api.call('fitting.fit', input, options));
    if (!result || file.value !== source) return;
    // What was assumed in reading the record is saved with the fit.
    fitted.value = { ...result, fit: { ...result.fit, warnings: [...result.fit.warnings, ...readingWarnings] } };
  }

  function refitFrom(date: string): Promise<void> {
    [from.value, testFrom.value, fitted.value] = [date, undefined, undefined];
    return fit();
  }

  /** Gives whether the project was made. It is then the one on show. */
  async function keep(): Promise<boolean> {
    if (!fitted.value) return false;
    const { fit, model, series } = fitted.value;
    const made = await keeping.run((options) => api.call('fitting.createProject', { fit, model, series }, options));
    if (!made) return false;
    await project.loaded();
    return true;
  }

  watch(
    () => project.summary?.path,
    (path) => path !== undefined && close(),
  );

  const isBusy = computed(() => isStale.value || reading.isRunning || fitting.isRunning);
  return {
    ...{ file, choices, review, fitted, name, from, testFrom, effort, reading, fitting, keeping, isBusy },
    ...{ open, close, choose, hint, setRole, setUnit, fit, refitFrom, keep },
  };
});
