/** Files that have arrived in the project's folder: each read as the last of its kind was, and checked like typed readings. */
import { attempt } from '../../../base/errors.ts';
import type { FileContent } from '../../../base/protocol.ts';
import {
  describeTick,
  findByName,
  instantOfTick,
  lastTick,
  overlapWarnings,
  type AnySeries,
} from '../../../base/series.ts';
import { type Instant } from '../../../base/time.ts';
import { formatQuantity, listInWords, plural } from '../../../base/units.ts';
import { dispatchSettings, type Contents } from '../../../engine/model.ts';
import { findContinuation, planImport, withoutFlags, type Destination } from '../../../exchange/formats.ts';
import { describeMoment, describeSpan, lastReadingTime, longestBridge, readTime, writeTime } from './clock.ts';
import { fromKept, listGauges, type Gauge } from './gauges.ts';
import { doubtReading, type Doubt } from './plausibility.ts';
import { settleRecord, withSettled, type Settled } from './settle.ts';
import { isMeasured, slotsEnding, withEstimates, type Slot } from './slots.ts';

export interface ArrivedFile {
  readonly file: string;
  readonly outcome: 'read' | 'repeated' | 'waiting' | 'left';
  readonly message: string;
}

export interface ArrivalChoices {
  /** What becomes of the values that are questioned. One that cannot be is always left out. */
  readonly questioned?: 'confirm' | 'omit';
  /** Whether a file's revised values replace measured ones. Typed values always stay. */
  readonly revises?: boolean;
}

export interface Arrivals extends Settled {
  readonly files: ArrivedFile[];
  readonly questions: Doubt[];
  /** Whether any file differs from what was measured before. */
  readonly hasRevisions: boolean;
  /** The morning that the newest readings are of. */
  readonly time?: string;
}

const countValues = ({ members, forecasts }: AnySeries): number =>
  forecasts?.length ?? members[0].filter(Number.isFinite).length;

function isSame(old: AnySeries, merged: AnySeries): boolean {
  const arrays = ({ members, forecasts = [] }: AnySeries): Float64Array[] => [
    ...members,
    ...forecasts.flatMap((each) => each.members),
  ];
  const [ours, theirs] = [arrays(old), arrays(merged)];
  const agrees = (values: Float64Array, at: number): boolean =>
    values.length === theirs[at].length && values.every((value, step) => Object.is(value, theirs[at][step]));
  return (
    old.start === merged.start &&
    old.filled?.length === merged.filled?.length &&
    ours.length === theirs.length &&
    ours.every(agrees)
  );
}

interface Merged {
  readonly changed: AnySeries[];
  readonly message: string;
  readonly revisions: string[];
  readonly warnings: string[];
}

function mergeFile(
  { model, series }: Contents,
  file: FileContent,
  destination: Omit<Destination, 'series'>,
  revises: boolean,
): Merged | string {
  const { units, timeZone } = model;
  const {
    verdict,
    message,
    reading,
    series: names,
  } = findContinuation(file, series, { hints: { projectZone: timeZone } });
  if (verdict !== 'continues' || !reading)
    return `${message} Import it once on the Data screen, and its like are read from then on.`;
  const listed = dispatchSettings(model).forecasts.map(({ forecast }) => findByName(series, forecast));
  const isForecast = (each?: AnySeries): boolean =>
    each !== undefined && (each.members.length > 1 || !!each.forecasts || listed.includes(each));
  // A newer forecast takes the place of an older, where a measurement stays.
  const areForecasts = names.every((name) => isForecast(findByName(series, name)));
  const prefer = revises || areForecasts ? 'corrections' : 'stored';
  const columns = planImport(reading, { merge: true, prefer }, { ...destination, periods: [], series }).columns.filter(
    ({ target }) => target !== undefined,
  );
  const problem = columns.find((column) => column.problem)?.problem;
  if (problem !== undefined) return problem;
  const pairs = columns.flatMap(({ series: merged, overlap }) => {
    const old = findByName(series, merged.name);
    return old ? { old, merged, overlap } : [];
  });
  const changed = pairs.filter(({ old, merged }) => !isSame(old, merged));
  const parts = changed.map(({ old, merged }) => {
    const added = countValues(merged) - countValues(old);
    const latest = describeTick(merged, merged.forecasts?.at(-1)?.issued ?? lastTick(merged), timeZone);
    return `${added > 0 ? plural(added, merged.forecasts ? 'new forecast' : 'new value') : 'newer values'} of “${merged.name}” up to ${latest}`;
  });
  return {
    changed: changed.map(({ merged }) => merged),
    message: parts.length > 0 ? `It brings ${listInWords(parts)}.` : 'It holds nothing new.',
    revisions: areForecasts
      ? []
      : pairs.flatMap(({ old, overlap }) => (overlap ? overlapWarnings(old, overlap, prefer, units, timeZone) : [])),
    warnings: changed.length > 0 ? [...reading.warnings] : [],
  };
}

/** Older values are the Data screen's to point out. */
const MOST_CHECKED = 72;

/** The latest steps that the files have measured, and the record had not. */
function newSlots({ model, series: before }: Contents, { series }: Gauge): Slot[] {
  const old = before.find(({ name }) => name === series.name);
  if (!old || old === series) return [];
  const end = instantOfTick(series, lastTick(series) + 1, model.timeZone);
  const recent = (each: AnySeries): Slot[] =>
    slotsEnding(each, end - 3 * longestBridge(model), end, model.timeZone).filter(isMeasured);
  const known = new Map(recent(old).map(({ tick, value }) => [tick, value]));
  return recent(series).filter(({ tick, value }) => known.get(tick) !== value);
}

/** In order of time, and each against the last that was believed. Levels come last, since their check needs the outflows. */
function checkValues(
  before: Contents,
  merged: Contents,
  time: Instant,
): { doubts: (Doubt & { name: string; tick: number })[]; times: Instant[]; levelTimes: Instant[] } {
  const { model } = merged;
  let gauges = listGauges(merged, time);
  const fresh = gauges.map((gauge) => ({ gauge, slots: newSlots(before, gauge) }));
  const [levels, means] = [true, false].map((wanted) =>
    fresh.filter(({ gauge }) => (gauge.kind === 'level') === wanted),
  );
  const doubts = [...means, ...levels].flatMap(({ gauge, slots }) =>
    slots.slice(-MOST_CHECKED).flatMap(({ tick, from, to, value: kept }) => {
      const contents =
        gauge.kind === 'level'
          ? withSettled(merged, { series: gauges.map(({ series }) => series), observations: [] })
          : before;
      const value = fromKept(gauge, kept);
      const doubt = doubtReading({ contents, gauges, time: to }, gauge, value);
      if (!doubt) return [];
      const { name } = gauge.series;
      gauges = gauges.map((each) =>
        each.series.name === name ? { ...each, series: withEstimates(each.series, [{ tick, value: NaN }]) } : each,
      );
      const when =
        gauge.kind === 'level'
          ? `at ${describeMoment(to, model)}`.replace('at the', 'on the')
          : describeSpan(from, to, model);
      return {
        ...doubt,
        name,
        tick,
        text: `${gauge.label} ${when}: ${formatQuantity(value, gauge.quantity, model.units, 6)}. ${doubt.text}`,
      };
    }),
  );
  const ends = (some: typeof fresh): Instant[] => some.flatMap(({ slots }) => slots.map(({ to }) => to));
  return { doubts, times: ends(fresh), levelTimes: ends(levels) };
}

/** Changes nothing. `files` are oldest first. */
export function readArrivals(
  before: Contents,
  files: readonly FileContent[],
  destination: Omit<Destination, 'series'>,
  { questioned, revises = false }: ArrivalChoices,
  onFile?: (index: number) => void,
): Arrivals {
  const { model } = before;
  let contents = before;
  const [revisions, notes]: string[][] = [[], []];
  const outcomes = files.map((file, index): ArrivedFile => {
    onFile?.(index);
    const { value: merged, problem } = attempt(() => mergeFile(contents, file, destination, revises));
    if (typeof merged !== 'object')
      return { file: file.name, outcome: 'left', message: withoutFlags(merged ?? problem ?? '') };
    contents = withSettled(contents, { series: merged.changed, observations: [] });
    revisions.push(...merged.revisions.map((text) => `${file.name}: ${withoutFlags(text)}`));
    notes.push(...merged.warnings.map((text) => `${file.name}: ${withoutFlags(text)}`));
    return { file: file.name, outcome: merged.changed.length > 0 ? 'read' : 'repeated', message: merged.message };
  });
  const changedIn = ({ series }: Contents): AnySeries[] => series.filter((each) => !before.series.includes(each));
  const summary = { files: outcomes, hasRevisions: revisions.length > 0, observations: [] };
  // Any first of a month suits every record.
  const { doubts, times, levelTimes } = checkValues(before, contents, readTime(model, '2000-01-01'));
  const omitted = doubts.filter(({ isImpossible }) => isImpossible === true || questioned !== 'confirm');
  const series = contents.series.map((each) =>
    withEstimates(
      each,
      omitted.flatMap(({ name, tick }) => (name === each.name ? { tick, value: NaN } : [])),
    ),
  );
  contents = { model, series };
  const warnings = [
    ...revisions,
    ...notes,
    ...(questioned
      ? doubts.map((doubt) => `${doubt.text} It is ${omitted.includes(doubt) ? 'left out' : 'confirmed'}.`)
      : []),
  ];
  const questions = questioned ? [] : doubts.map(({ text, isImpossible }) => ({ text, isImpossible }));
  if (times.length === 0) return { ...summary, series: changedIn(contents), questions, warnings };
  const time = lastReadingTime(model, Math.max(...(levelTimes.length > 0 ? levelTimes : times)));
  const settled = settleRecord(contents, listGauges(contents, time), [Math.min(time, ...times), time]);
  return {
    ...summary,
    series: changedIn(withSettled(contents, settled)),
    observations: settled.observations,
    questions,
    time: writeTime(time, model),
    warnings: [...warnings, ...settled.warnings],
  };
}
