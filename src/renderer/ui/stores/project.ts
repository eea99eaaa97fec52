import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { InputError } from '../../../core/base/errors.ts';
import { keyInWords, parseOrRefuse } from '../../../core/base/protocol.ts';
import type { SeriesOutline } from '../../../core/base/series.ts';
import {
  formatChange,
  formatQuantity,
  formatShown,
  toShown,
  unitOf,
  withUnit,
  type Quantity,
} from '../../../core/base/units.ts';
import {
  assignIds,
  changesBetween,
  checkStructure,
  emptyModel,
  modelSchema,
  wordingOf,
  type Model,
} from '../../../core/engine/model.ts';
import { api, type Output } from '../api/client.ts';
import { useMessages } from './messages.ts';

type Summary = Output<'project.current'>;

type Travel = 'project.undo' | 'project.redo';
interface Edit {
  readonly before: Model;
  readonly after: Model;
  readonly label: string;
  readonly mergeKey?: string;
}

/** Tells this window's own edits from those of the backend and of other windows. */
const ORIGIN = crypto.randomUUID();

/** The open project. An edit shows at once, and is saved behind it. */
export const useProject = defineStore('project', () => {
  const summary = shallowRef<Summary>();
  const model = shallowRef(emptyModel(''));
  const series = shallowRef<readonly SeriesOutline[]>([]);
  /** Rises whenever the backend holds a new model or new series: the time to ask it for results again. */
  const revision = ref(0);
  const isReady = ref(false);
  let loading = Promise.resolve();
  const loadsWaiting = ref(0);

  let editCount = 0;

  /** An answer that an edit has overtaken would take that edit off the screen, so it is asked for again. */
  async function loadModel(): Promise<void> {
    for (let seen = -1; seen !== editCount;) {
      await saved();
      seen = editCount;
      const got = await api.call('model.get');
      if (seen === editCount) model.value = got.model;
    }
  }

  async function load(next: Summary, parts: { model: boolean; series: boolean }): Promise<void> {
    if (next) {
      const [, listed] = await Promise.all([parts.model && loadModel(), parts.series && api.call('runs.series')]);
      if (listed) series.value = listed;
    }
    summary.value = next;
    isReady.value = true;
  }

  /** Ahead of `summary` while a load is waiting. */
  let announced: Summary;
  function follow(next: Summary, parts: { model: boolean; series: boolean }, changed = true): void {
    if (announced && next?.path !== announced.path) useMessages().clear();
    announced = next;
    loadsWaiting.value++;
    loading = loading
      .then(() => load(next, parts))
      .then(() => void (changed && revision.value++))
      .catch(useMessages().showError)
      .finally(() => loadsWaiting.value--);
  }

  async function connect(): Promise<void> {
    api.on('project.changed', ({ project, origin, ...parts }) =>
      follow(project, { ...parts, model: parts.model && origin !== ORIGIN }, parts.model || parts.series),
    );
    follow(await api.call('project.current'), { model: true, series: true });
  }

  const saving = shallowRef<Promise<void>>();
  /** An undo waits in line with the edits, or it would take back one that was made after it. */
  let unsaved: (Edit | Travel)[] = [];
  function send(next: Edit | Travel): Promise<unknown> {
    if (typeof next === 'string') return api.call(next);
    const { before, after, ...rest } = next;
    return api.call('model.change', { ...rest, changes: changesBetween(before, after), origin: ORIGIN });
  }
  async function save(): Promise<void> {
    for (let next = unsaved.shift(); next; next = unsaved.shift()) {
      try {
        await send(next);
      } catch (error) {
        // An undo that was meant for this edit would take back another.
        unsaved = unsaved.filter((waiting) => typeof waiting !== 'string');
        useMessages().showError(error);
        follow(announced, { model: true, series: false });
      }
    }
    saving.value = undefined;
  }

  let gestureKey: string | undefined;
  /** All edits made within `work`, now and whenever the same key comes again, undo as one. */
  function gesture(key: string, work: () => void): void {
    const outer = gestureKey;
    gestureKey ??= key;
    try {
      work();
    } finally {
      gestureKey = outer;
    }
  }

  /** How many edits were refused because the project is open for reading. */
  const refusals = ref(0);
  function refuse(reason: string): never {
    const error = new InputError(`${reason} Nothing was changed.`);
    refusals.value++;
    // A field that would show the error itself is about to be drawn afresh.
    useMessages().showError(error);
    throw error;
  }

  /** `change` gets a copy of the model to change in place. Edits in a row with the same `mergeKey` undo as one. */
  function edit(label: string, change: (draft: Model) => void, mergeKey = gestureKey): void {
    if (summary.value?.readOnly) refuse(summary.value.readOnly);
    const draft = JSON.parse(JSON.stringify(model.value)) as Model;
    change(draft);
    assignIds(draft, model.value, (announced?.revision ?? 0) + 1);
    const text = JSON.stringify(draft);
    if (text === JSON.stringify(model.value)) return;
    const after = parseOrRefuse(modelSchema, JSON.parse(text), '', keyInWords);
    // Of a drag that outruns the disk, only the latest place matters.
    const last = unsaved.at(-1);
    if (typeof last === 'object' && mergeKey !== undefined && last.mergeKey === mergeKey)
      unsaved[unsaved.length - 1] = { ...last, after, label };
    else unsaved.push({ before: model.value, after, label, mergeKey });
    model.value = after;
    editCount++;
    saving.value ??= save();
  }

  /** Resolves when every edit so far is in the project. */
  async function saved(): Promise<void> {
    await saving.value;
  }

  function travel(way: Travel): void {
    if (!summary.value) return;
    useMessages().clear();
    unsaved.push(way);
    saving.value ??= save();
  }

  /** With no project open, tables and charts are shown as those of an empty one with this name and these units. */
  function standIn(name: string, units: Model['units']): void {
    if (!announced) [model.value, series.value] = [{ ...emptyModel(name), units }, []];
  }

  const units = computed(() => model.value.units);
  return {
    summary,
    model,
    series,
    revision,
    refusals,
    isReady,
    units,
    wording: computed(() => wordingOf(model.value, series.value)),
    /** All but those that need the values of the series. */
    problems: computed(() => checkStructure(model.value, series.value).problems),
    connect,
    standIn,
    /** Resolves when the window shows all that the backend has announced. */
    loaded: () => loading,
    edit,
    gesture,
    saved,
    isSaving: () => saving.value !== undefined,
    /** From an edit until `revision` has risen for it. */
    isChanging: computed(() => saving.value !== undefined || loadsWaiting.value > 0),
    undo: () => travel('project.undo'),
    redo: () => travel('project.redo'),
    /** A stored value as text with its unit, as text alone, or as a number in the project's units. */
    format: (value: number, quantity: Quantity, digits?: number) =>
      formatQuantity(value, quantity, model.value, digits),
    formatBare: (value: number, quantity: Quantity, digits?: number) =>
      formatShown(value, quantity, model.value, digits),
    formatChange: (change: number, quantity: Quantity, digits?: number) =>
      formatChange(change, quantity, model.value, digits),
    shown: (value: number, quantity: Quantity) => toShown(value, unitOf(quantity, model.value)),
    withUnit: (label: string, quantity: Quantity) => withUnit(label, quantity, model.value),
  };
});
