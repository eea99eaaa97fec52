// Which series each column of a file becomes, and what that does to a project.
import { z } from 'zod';
import { mean } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import {
  combineSeries,
  describeMismatch,
  findByName,
  describeResolution,
  isTimed,
  lastTick,
  outlineSeries,
  nameKey,
  overlapWarnings,
  PREFERENCES,
  trimmed,
  valuesBetween,
  type Overlap,
  type AnySeries,
} from '../../base/series.ts';
import { isoDate, type Day, type TimeZone } from '../../base/time.ts';
import { formatNumber, formatQuantity, listInWords, toShown, unitOf, type UnitSystem } from '../../base/units.ts';
import { LIMITS as MODEL_LIMITS } from '../../engine/model.ts';
import { present } from '../../numerics/statistics.ts';
import type { Column } from './column.ts';
import type { Conversion } from './convert.ts';
import { quote, type Warn } from './hints.ts';
import { summariseColumn, warnOfGaps, type ColumnSummary } from './inspect.ts';
import { likelySeries } from './likely-series.ts';
import { convertAsAsked } from './own-step.ts';
import { createContext, findColumn, describeSource, type Reading } from './read.ts';
import { parseHeading } from './table/heading.ts';

export const choicesSchema = z
  .strictObject({
    map: z.array(z.strictObject({ column: z.string(), series: z.string() })),
    /** With it, no column is imported but these and those in `map`. */
    only: z.array(z.string()),
    skip: z.array(z.string()),
    /** A series that a column names keeps its values on the dates for which the file has none. With `if-short`, only where the file falls short of it. */
    merge: z.union([z.boolean(), z.literal('if-short')]),
    prefer: z.enum(PREFERENCES),
  })
  .partial();
export type Choices = z.infer<typeof choicesSchema>;

/** What an import needs to know of a project. */
export interface Destination {
  readonly series: readonly AnySeries[];
  /** The names of the series that the model uses, and of those that it derives. */
  readonly used: readonly string[];
  readonly derived: readonly string[];
  readonly periods: readonly { readonly name: string; readonly first: Day; readonly last: Day }[];
  readonly units: UnitSystem;
  readonly timeZone?: TimeZone;
}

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

/** Beyond this ratio of means, a column and the series that it replaces are hardly in the same unit. */
const SUSPECT_RATIO = 10;

/** Letter case and accents aside. What stands in brackets counts, unless it is a unit. */
function fullKey(name: string): string {
  return nameKey(`${parseHeading(name).name}.`);
}

function sameName(a: string, b: string): boolean {
  return fullKey(a) === fullKey(b);
}

/** The series that each column names. A likeness counts only where no other column shares it. */
function matchColumns(columns: readonly Column[], names: readonly string[]): Map<Column, string> {
  const bare = names.filter((name) => !/[)\]]$/.test(name));
  const ways: [keyOf: (name: string) => string, field: 'name' | 'stem', among: readonly string[]][] = [
    [String, 'name', names],
    [fullKey, 'name', names],
    [fullKey, 'stem', names],
    [nameKey, 'name', bare],
  ];
  const matches = new Map<Column, string>();
  for (const [keyOf, field, among] of ways) {
    const byKey = Map.groupBy(among, keyOf);
    for (const [key, [column, rival]] of Map.groupBy(columns, (each) => keyOf(each[field]))) {
      const name = byKey.get(key)?.[0];
      if (name !== undefined && !rival && !matches.has(column)) matches.set(column, name);
    }
  }
  return matches;
}

function chooseTargets(
  { columns }: Reading,
  { map = [], only, skip = [] }: Choices,
  { series, used }: Destination,
  warn: Warn,
): { column: Column; target?: string; chosen?: boolean }[] {
  const names = [...new Set([...series.map(({ name }) => name), ...used])];
  const matches = matchColumns(columns, names);
  const mapped = map.map(({ column, series: name }) => ({
    column: findColumn(columns, column),
    target: names.find((each) => each === name) ?? names.find((each) => sameName(each, name)) ?? name.trim(),
    chosen: true,
  }));
  const [kept, skipped] = [only, skip].map(
    (labels) => labels && new Set(labels.map((label) => findColumn(columns, label))),
  );
  return columns.flatMap((column) => {
    const own = mapped.filter((each) => each.column === column);
    if (skipped?.has(column) || (own.length === 0 && kept && !kept.has(column))) return [{ column }];
    if (own.length > 0) return own;
    const target = matches.get(column) ?? column.name.slice(0, MODEL_LIMITS.nameLength).trim();
    const rival = mapped.find((each) => each.target === target && !skipped?.has(each.column));
    if (rival)
      warn(
        `The column ${quote(column.name)} was left out, since ${quote(rival.column.name)} becomes ${quote(target)}.`,
      );
    return [rival ? { column } : { column, target }];
  });
}

/** The mean size of each, on the steps that both have measured if there are any: a flood is no sign of another unit. */
function compareSizes(incoming: AnySeries, old: AnySeries): [incoming: number, old: number] {
  const size = (values: Float64Array): number => mean(present(values).map(Math.abs));
  const [offered] = incoming.members;
  if (old.step === incoming.step && old.step !== 'irregular' && !old.synthetic) {
    const stored = valuesBetween(old, 0, incoming.start, lastTick(incoming));
    const isShared = (_: number, index: number): boolean => Number.isFinite(offered[index] + stored[index]);
    if (size(stored.filter(isShared)) > 0) return [size(offered.filter(isShared)), size(stored.filter(isShared))];
  }
  return [size(offered), size(old.members[0])];
}

function convertFor(
  column: Column,
  name: string,
  chosen: boolean,
  reading: Reading,
  destination: Destination,
  warn: Warn,
): Conversion<AnySeries> {
  const old = destination.series.find((series) => series.name === name);
  // A series that never had a unit, and that nothing uses, may be given one.
  const quantity = old && (old.quantity !== 'number' || destination.used.includes(name)) ? old.quantity : undefined;
  const assumed =
    quantity && quantity !== 'number' && !column.unit
      ? { ...unitOf(quantity, destination.units), quantity }
      : undefined;
  if (assumed && !chosen && /[)\]]$/.test(column.name) && !sameName(column.name, name)) {
    throw new InputError(
      `The unit of ${quote(column.name)} is not known, so it cannot replace ${quote(name)}. Give its unit (--unit), or another name (--map).`,
    );
  }
  const withUnit = assumed ? { ...column, unit: { ...assumed, held: true } } : column;
  const conversion = convertAsAsked(withUnit, {
    source: describeSource(reading, withUnit),
    name,
    quantity,
    timeZone: destination.timeZone,
    stored: old,
    warn,
  });
  if (!old || !quantity) return conversion;
  const [fresh, before] = compareSizes(conversion.series, old);
  const suspect =
    !['number', 'temperature'].includes(quantity) &&
    fresh > 0 &&
    before > 0 &&
    Math.max(fresh / before, before / fresh) > SUSPECT_RATIO;
  const against = `${formatQuantity(before, quantity, destination.units)} in the series that it replaces`;
  if (assumed && suspect) {
    throw new InputError(
      `${quote(column.name)} has no unit, and averages ${formatNumber(toShown(fresh, assumed))} against ${against}. Give its unit, as in --unit "${column.name}=UNIT".`,
    );
  }
  if (assumed)
    warn(
      `${quote(column.name)} has no unit, and was taken to be in ${assumed.symbol}, like the series that it replaces (--unit).`,
    );
  else if (suspect)
    warn(
      `${quote(name)} averages ${formatQuantity(fresh, quantity, destination.units)} against ${against}. Check its unit.`,
    );
  return conversion;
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
  { prefer = 'corrections' }: Choices,
  destination: Destination,
): string[] {
  return columns.flatMap(({ column, series, overlap, likeness }) => {
    const old = destination.series.find(({ name }) => name === (likeness ?? series.name));
    if (!old) return [];
    if (overlap && old.step !== series.step && (isTimed(old) || isTimed(series))) return [];
    if (overlap) return overlapWarnings(old, overlap, prefer, destination.units, destination.timeZone);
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
        const combined = old ? importInto(old, result.series, choices) : result;
        const { series } = combined;
        if (old && old.step !== series.step && (isTimed(old) || isTimed(series)))
          warn(
            `${quote(target)} was ${describeResolution(old)}, and becomes ${describeResolution(series)}: none of its old values is kept.`,
          );
        warnOfGaps(series, warn, destination.timeZone);
        if (matters) warnOfPeriods(series, destination, warn);
        return { ...result, ...combined };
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
