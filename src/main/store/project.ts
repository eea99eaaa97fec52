import type { AnySeries } from '../../core/base/series.ts';
import {
  assignIds,
  parseModel,
  parseSeries,
  refuseLookAlikes,
  withUniqueIds,
  type Contents,
  type Model,
} from '../../core/engine/model.ts';
import { writeTo, type ProjectFile } from './file.ts';
import { openLogbook, type Logbook } from './logbook.ts';
import { openResults, type Results } from './results.ts';
import { CURRENT, writeState, type State } from './states.ts';

interface Edit {
  /** Completes "Undo …": "Import record.csv". */
  readonly label: string;
  readonly model?: Model;
  /** The whole new list. Series that are the same objects as before cost nothing. */
  readonly series?: readonly AnySeries[];
  /** Consecutive edits with one key, such as the steps of one drag, are undone together. */
  readonly mergeKey?: string;
  /** Repeated in the event, so that a client can tell its own edits from others'. */
  readonly origin?: string;
  /** It brings back things from a version, which must not be taken for new ones. */
  readonly keepsIds?: boolean;
}

export interface ProjectSummary {
  readonly path: string;
  /** Grows with every edit, undo and redo. */
  readonly revision: number;
  /** Why it cannot be edited, as a sentence. */
  readonly readOnly?: string;
  /** The labels of the edits that undo and redo would act on. */
  readonly undo?: string;
  readonly redo?: string;
}

export interface Change {
  readonly model: boolean;
  readonly series: boolean;
  readonly origin?: string;
}

export interface Project extends Contents {
  readonly file: ProjectFile;
  readonly revision: number;
  readonly readOnly?: string;
  readonly results: Results;
  readonly logbook: Logbook;
  summary(): ProjectSummary;
  /** On the disk when it returns. If it throws, nothing has changed. */
  edit(edit: Edit): ProjectSummary;
  undo(): ProjectSummary;
  redo(): ProjectSummary;
}

export interface ProjectListener {
  edited(change: Change): void;
  resultChanged(change: { kind: string; key: string }): void;
  logged(change: { id: number }): void;
}

interface Step {
  readonly label: string;
  readonly contents: Contents;
}

const STEPS_KEPT = 200;

export function loadProject(file: ProjectFile, opened: State, listener: ProjectListener): Project {
  let state = opened;
  const past: Step[] = [];
  const future: Step[] = [];
  let lastMergeKey: string | undefined;

  function summary(): ProjectSummary {
    const { path, readOnly } = file;
    return { path, readOnly, revision: state.revision, undo: past.at(-1)?.label, redo: future.at(-1)?.label };
  }

  /** Memory follows the disk, never the other way round. */
  function save({ model, series }: Contents, record: (before: Contents) => void, origin?: string): ProjectSummary {
    const [before, after] = [state, { model, series, revision: state.revision + 1 }];
    writeTo(file, () => writeState(file.database, CURRENT, '', after));
    state = after;
    record(before);
    listener.edited({ model: model !== before.model, series: series !== before.series, origin });
    return summary();
  }

  function edit({ label, mergeKey, origin, keepsIds, ...parts }: Edit): ProjectSummary {
    let parsed = parts.model ? parseModel(parts.model) : state.model;
    if (parts.model && !keepsIds) {
      assignIds(parsed, state.model, state.revision + 1);
      parsed = parseModel(parsed);
    }
    const model = JSON.stringify(parsed) === JSON.stringify(state.model) ? state.model : parsed;
    const { series: given = state.series } = parts;
    const list = keepsIds ? given : withUniqueIds(given, state.series, state.revision + 1);
    if (!keepsIds) refuseLookAlikes({ model, series: list }, state);
    const same = list.length === state.series.length && list.every((item, index) => item === state.series[index]);
    if (same && model === state.model) return summary();
    const record = (contents: Contents): void => {
      if (mergeKey === undefined || mergeKey !== lastMergeKey) past.push({ label, contents });
      if (past.length > STEPS_KEPT) past.shift();
      future.length = 0;
      lastMergeKey = mergeKey;
    };
    // Results know a series by a hash of its text, so it is held as it will be read back, with its keys in that order.
    const held = new Set(state.series);
    const series = same ? state.series : list.map((item) => (held.has(item) ? item : parseSeries(item)));
    return save({ model, series }, record, origin);
  }

  function travel(from: Step[], to: Step[]): ProjectSummary {
    const step = from.at(-1);
    if (!step) return summary();
    return save(step.contents, (contents) => {
      from.pop();
      to.push({ label: step.label, contents });
      lastMergeKey = undefined;
    });
  }

  return {
    file,
    readOnly: file.readOnly,
    get model() {
      return state.model;
    },
    get series() {
      return state.series;
    },
    get revision() {
      return state.revision;
    },
    results: openResults(file, () => state.revision, listener.resultChanged),
    logbook: openLogbook(file, listener.logged),
    summary,
    edit,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
  };
}
