// What importing a file would do to a project's series.
import { InputError } from '../../base/errors.ts';
import {
  combineSeries,
  describeMismatch,
  describeResolution,
  findByName,
  isTimed,
  outlineSeries,
  overlapWarnings,
  trimmed,
  type AnySeries,
  type Overlap,
} from '../../base/series.ts';
import { isoDate } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { LIMITS as MODEL_LIMITS } from '../../engine/model.ts';
import type { Conversion } from './convert.ts';
import { choicesAsBefore, rememberedPreference, rememberReading } from './remember.ts';
import { quote, type Warn } from './hints.ts';
import type { Choices, Destination } from './import-choices.ts';
import { chooseTargets } from './import-targets.ts';
import { convertFor } from './import-units.ts';
import { summariseColumn, warnOfGaps, type ColumnSummary } from './inspect.ts';
import { likelySeries } from './likely-series.ts';
import { convertAsAsked } from './own-step.ts';
import { createContext, type Reading } from './read.ts';
import { namesAFlow } from './runoff.ts';

export interface PlannedColumn {
  readonly column: string;
  readonly sheet: string;
  /** The name of the series that it becomes. Absent if it is left out. */
  readonly target?: string;
  readonly replaces: boolean;
  /** These two are for a column that goes into a stored series. */
  readonly merges?: boolean;
  readonly overlap?: Overlap;
  /** For a column that is added: the stored series that it seems to stand for. */
  readonly likeness?: string;
  /** Its values are under a day apart, and so can be kept or made daily. */
  readonly isUnderADay: boolean;
  readonly summary: ColumnSummary;
  readonly series: AnySeries;
  /** Why it cannot be imported as it stands. */
  readonly problem?: string;
}

function warnOfPeriods(series: AnySeries, { periods, timeZone }: Destination, warn: Warn): void {
  const days = outlineSeries(series, timeZone);
  const [early, late] = [
    periods.find(({ first }) => first < days.first),
    periods.findLast(({ last }) => last > days.last),
  ];
  if (early)
    warn(
      `${quote(series.name)} starts on ${isoDate(days.first)}, but the period ${quote(early.name)} on ${isoDate(early.first)}.`,
    );
  if (late)
    warn(
      `${quote(series.name)} ends on ${isoDate(days.last)}, but the period ${quote(late.name)} on ${isoDate(late.last)}.`,
    );
}

function refuseName(name: string, taken: ReadonlySet<string>, { derived }: Destination): void {
  if (name === '') throw new InputError('A series needs a name.');
  if (name.length > MODEL_LIMITS.nameLength)
    throw new InputError(`A name has at most ${MODEL_LIMITS.nameLength} characters.`);
  if (taken.has(name))
    throw new InputError(
      `Two columns would become ${quote(name)}. Import them under two names, and splice them afterwards.`,
    );
  if (derived.includes(name))
    throw new InputError(
      `${quote(name)} is derived from other series, and cannot be imported. Give the column another name (--map).`,
    );
}

/** Days and months can be compared with each other. A series with times of day can be compared only at its own step. */
function changesResolution(old: AnySeries, incoming: AnySeries): boolean {
  return old.step !== incoming.step && (isTimed(old) || isTimed(incoming));
}

/** A synthetic series gives way to a record, but not to less than a year of one. */
function fallsShort(old: AnySeries, incoming: AnySeries, { erased }: Overlap): boolean {
  if (describeMismatch(old, incoming)) return false;
  const [storedDays, newDays] = [old, incoming]
    .map((each) => outlineSeries(each))
    .map(({ first, last }) => last - first + 1);
  return erased > 0 || (newDays < 365 && newDays < storedDays);
}

function importInto(
  old: AnySeries,
  incoming: AnySeries,
  { merge = false, prefer = 'corrections' }: Choices,
): Pick<PlannedColumn, 'series' | 'merges' | 'overlap'> {
  const mismatch = describeMismatch(old, incoming);
  if (merge === true && mismatch && isTimed(old) !== isTimed(incoming)) {
    const advice = isTimed(old)
      ? 'Keep the step of a finer file (--keep-step), or import it under another name and fill from that'
      : 'Average the file to days (--no-keep-step), or import it under another name';
    throw new InputError(`${mismatch}, so the two cannot be merged. ${advice}.`);
  }
  const asked = combineSeries(old, incoming, { merge: merge === true, prefer });
  if (merge !== 'if-short' || !fallsShort(old, incoming, asked.overlap)) return { ...asked, merges: merge === true };
  return { ...combineSeries(old, incoming, { merge: true, prefer }), merges: true };
}

/** Only for columns that the user has not placed, and for series that no column replaces. */
function withLikenesses(
  columns: readonly PlannedColumn[],
  { map = [] }: Choices,
  { series }: Destination,
): PlannedColumn[] {
  const likely = likelySeries(
    columns.map(({ column, summary }) => ({ name: column, quantity: summary.quantity })),
    series,
  );
  return columns.map((each) => {
    const likeness = likely.get(each.column);
    const isUndecided =
      each.target !== undefined && !each.replaces && !map.some(({ column }) => column === each.column);
    return isUndecided && likeness !== undefined && !columns.some(({ target }) => target === likeness)
      ? { ...each, likeness }
      : each;
  });
}

/** What an import does to the stored series. A preview shows the same at length, and so leaves these out. */
export function changeWarnings(
  columns: readonly PlannedColumn[],
  { prefer }: Choices,
  destination: Destination,
): string[] {
  return columns.flatMap(({ column, series, overlap, likeness }) => {
    const old = destination.series.find(({ name }) => name === (likeness ?? series.name));
    if (!old) return [];
    if (overlap && changesResolution(old, series)) return [];
    if (overlap)
      return overlapWarnings(
        old,
        overlap,
        prefer ?? rememberedPreference(series) ?? 'corrections',
        destination.units,
        destination.timeZone,
      );
    if (!likeness || !old.synthetic) return [];
    const use = destination.used.includes(old.name) ? ', which the model goes on using' : '';
    return `${quote(column)} is added beside the synthetic ${quote(old.name)}${use}. To replace that, import the column in its place (--map "${column}=${old.name}").`;
  });
}

export function planImport(
  reading: Reading,
  choices: Choices,
  destination: Destination,
): { columns: PlannedColumn[]; warnings: string[] } {
  // What happens to the project's own series is told first, and the gaps of new series last.
  const [own, others] = [createContext({}), createContext({})];
  const taken = new Set<string>();
  const columns = chooseTargets(reading, choices, destination, own.warn).map(
    ({ column, target, chosen = false }): PlannedColumn => {
      const old = destination.series.find(({ name }) => name === target);
      const replaces = old !== undefined;
      const planned = (conversion: Conversion<AnySeries>): PlannedColumn => ({
        column: column.name,
        sheet: column.sheet,
        target,
        replaces,
        isUnderADay: conversion.fileStep.unit === 'second',
        summary: summariseColumn(column, conversion, destination.timeZone),
        series: trimmed(conversion.series),
      });
      const quietly = { source: '', timeZone: destination.timeZone, warn: () => undefined };
      // A choice that is refused must leave the column in view, so that it can be changed.
      const asRead = (): PlannedColumn => planned(convertAsAsked({ ...column, samplingGiven: undefined }, quietly));
      if (target === undefined) return asRead();
      const matters = replaces || destination.used.includes(target);
      const { warn } = matters ? own : others;
      try {
        refuseName(target, taken, destination);
        taken.add(target);
        const result = planned(convertFor(column, target, chosen, reading, destination, warn));
        if (!result.series.members.some((values) => values.some(Number.isFinite)))
          throw new InputError(`${quote(column.name)} has no whole day of values.`);
        const chosenNow = old && column.continues === target ? choicesAsBefore(old, result.series, choices) : choices;
        const combined = old ? importInto(old, result.series, chosenNow) : result;
        const series = rememberReading(combined.series, column, replaces ? chosenNow : {}, destination.units);
        if (old && changesResolution(old, series))
          warn(
            `${quote(target)} was ${describeResolution(old)}, and becomes ${describeResolution(series)}: none of its old values is kept.`,
          );
        if (!old && series.quantity === 'depthRate' && namesAFlow(column.name))
          own.warn(
            `${quote(column.name)} seems to be a flow, but is a depth. To use it as a flow, give the area of its catchment (--area).`,
          );
        warnOfGaps(series, warn, destination.timeZone);
        if (matters) warnOfPeriods(series, destination, warn);
        return { ...result, ...combined, series };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { ...asRead(), problem: error.message };
      }
    },
  );
  const after = [
    ...columns.flatMap(({ target, series }) => (target === undefined ? [] : series)),
    ...destination.series,
  ];
  const synthetic = destination.used.filter((name) => findByName(after, name)?.synthetic);
  const stillSynthetic =
    synthetic.length > 0 && columns.some(({ replaces }) => replaces)
      ? [`The model still uses synthetic series: ${listInWords(synthetic.slice(0, 10).map(quote))}.`]
      : [];
  return {
    columns: withLikenesses(columns, choices, destination),
    warnings: [...new Set([...stillSynthetic, ...own.warnings, ...reading.warnings, ...others.warnings])],
  };
}
