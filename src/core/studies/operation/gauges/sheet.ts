/** The readings of a morning as the record holds them, and the time that each field of the form stands for. */
import { sum } from '../../../base/arrays.ts';
import { findByName, instantOfTick, isTimed, lastTick } from '../../../base/series.ts';
import { calendarIn, isoDate, MILLISECONDS_PER_DAY, type Instant } from '../../../base/time.ts';
import { listInWords, type Quantity } from '../../../base/units.ts';
import {
  gateCount,
  hasOpenings,
  lakeGeometry,
  type Contents,
  type Model,
  type Reservoir,
} from '../../../engine/model.ts';
import { describeMoment, describeSpan, longestBridge, longestSpan, readTime, recordTime, writeTime } from './clock.ts';
import { fromKept, isOnLake, listGauges, type Gauge } from './gauges.ts';
import type { GaugeKind, MorningReadings, Reading } from './morning-readings.ts';
import { isMeasured, slotsEnding, type Slot } from './slots.ts';

const LONGEST_STEP = 32 * MILLISECONDS_PER_DAY;

export interface LevelRead {
  readonly level: number;
  readonly at: Instant;
  readonly isEntered: boolean;
}

/** The last level that was measured by a time, in any of the lake's records, unless it is too old to say anything. */
export function latestLevel({ model, series }: Contents, reservoir: Reservoir, time: Instant): LevelRead | undefined {
  const found = model.observations.flatMap(({ of: { element, variable }, series: name }) => {
    const record = element === reservoir.name && ['level', 'storage'].includes(variable) && findByName(series, name);
    const slot = record && slotsEnding(record, time - longestBridge(model), time, model.timeZone).findLast(isMeasured);
    if (!slot) return [];
    const level = variable === 'level' ? slot.value : lakeGeometry(reservoir).levelAt(slot.value);
    return { level, at: slot.to, isEntered: slot.state === 'entered' };
  });
  return found.toSorted((a, b) => b.at - a.at).at(0);
}

/** The morning to open on: today where readings are up to date, and else that of the last level. Undefined with none. */
export function usualMorning({ model, series }: Contents, now: Instant): string | undefined {
  const ends = model.observations.flatMap(({ of, series: name }) => {
    const record = ['level', 'storage'].includes(of.variable) && findByName(series, name);
    return record ? instantOfTick(record, lastTick(record) + 1, model.timeZone) - Number(isTimed(record)) : [];
  });
  const last = Math.max(...ends);
  return ends.length > 0
    ? isoDate(calendarIn(model.timeZone).dayAt(last <= now && now - last < longestBridge(model) ? now : last))
    : undefined;
}

/** The steps that a mean typed at a time is for: those since the last entry, or else the last that has ended. */
export function slotsOfEntry(model: Model, { series }: Gauge, time: Instant): Slot[] {
  const reach = series.step === 'month' ? LONGEST_STEP : longestSpan(model);
  const slots = slotsEnding(series, time - 2 * reach, time, model.timeZone);
  const end = slots.at(-1)?.to ?? time;
  const isSince = ({ from, state, enteredFor = -Infinity }: Slot): boolean =>
    from >= end - longestSpan(model) && (['gap', 'bridged'].includes(state) || enteredFor >= time);
  const since = slots.slice(slots.findLastIndex((slot) => !isSince(slot)) + 1);
  return since.length > 0 ? since : slots.slice(-1);
}

export function meanOfSlots(slots: readonly Slot[]): number {
  if (slots.every(({ value }) => value === slots[0].value)) return slots.at(0)?.value ?? NaN;
  return sum(slots.map(({ value, from, to }) => value * (to - from))) / sum(slots.map(({ from, to }) => to - from));
}

export interface SheetRow {
  readonly kind: GaugeKind;
  readonly name: string;
  readonly label: string;
  readonly quantity: Quantity;
  /** The time that a typed value stands for, in words. */
  readonly when: string;
  /** What the record holds for that time. */
  readonly reading?: Reading;
  /** The last that was measured before it. */
  readonly before?: { readonly value: number; readonly when: string };
  /** Left empty, it follows from a lake's water balance. */
  readonly isComputable: boolean;
  readonly gates: readonly { readonly outlet: string; readonly count: number }[];
}

function levelRow(
  contents: Contents,
  gauge: Gauge,
  reservoir: Reservoir,
  time: Instant,
): Pick<SheetRow, 'when' | 'reading' | 'before'> {
  const { model } = contents;
  const [now, before] = [time, time - 1].map((until) => latestLevel(contents, reservoir, until));
  const { label, kind, name, quantity } = gauge;
  const origin = now?.at !== time ? 'carried' : now.isEntered ? 'entered' : 'recorded';
  return {
    when: describeMoment(time, model),
    reading: now && { label, kind, name, quantity, value: now.level, origin, at: writeTime(now.at, model) },
    before: before && { value: before.level, when: describeMoment(before.at, model) },
  };
}

function originOfMean(slots: readonly Slot[]): Reading['origin'] {
  if (!slots.every(isMeasured)) return 'bridged';
  const { state } = slots[0];
  return state === 'entered' || state === 'computed' ? state : 'recorded';
}

function meanRow(model: Model, gauge: Gauge, time: Instant): Pick<SheetRow, 'when' | 'reading' | 'before'> {
  const slots = slotsOfEntry(model, gauge, time);
  const [from, to, value] = [slots[0].from, slots[slots.length - 1].to, fromKept(gauge, meanOfSlots(slots))];
  const { label, kind, name, quantity, series } = gauge;
  const before = slotsEnding(series, from - longestBridge(model), from, model.timeZone).findLast(isMeasured);
  const span = { at: writeTime(to, model), from: writeTime(from, model) };
  return {
    when: describeSpan(from, to, model),
    reading: Number.isNaN(value)
      ? undefined
      : { label, kind, name, quantity, value, origin: originOfMean(slots), ...span },
    before: before && { value: before.value, when: describeSpan(before.from, before.to, model) },
  };
}

export function readingSheet(contents: Contents, time: Instant): SheetRow[] {
  return listGauges(contents, time).map((gauge) => {
    const { kind, name, label, quantity } = gauge;
    const outlets = gauge.kind === 'release' ? gauge.reservoir.outlets.filter(hasOpenings) : [];
    return {
      ...{ kind, name, label, quantity },
      ...(gauge.kind === 'level'
        ? levelRow(contents, gauge, gauge.reservoir, time)
        : meanRow(contents.model, gauge, time)),
      ...(isOnLake(gauge) &&
        recordTime(contents.model, time) < time && { when: `at ${describeMoment(time, contents.model)}` }),
      isComputable: !isOnLake(gauge) && gauge.balance !== undefined,
      gates: outlets.map((outlet) => ({ outlet: outlet.name, count: gateCount(outlet) })),
    };
  });
}

/** `time` is an ISO date or time. Readings that the record does not hold take the place of those that it does. */
export function morningReadings(
  contents: Contents,
  time: string,
  unrecorded: readonly Reading[] = [],
): MorningReadings {
  const instant = readTime(contents.model, time);
  const rows = readingSheet(contents, instant).map((row) => ({
    ...row,
    reading: unrecorded.find(({ kind, name }) => kind === row.kind && name === row.name) ?? row.reading,
  }));
  const unknown = rows.filter(({ reading }) => !reading).map(({ label }) => label);
  const warnings = rows.flatMap(({ label, reading, before }) => {
    if (reading?.origin === 'carried') return `${label} is carried forward from ${before?.when ?? reading.at}.`;
    return reading?.origin === 'bridged' ? `${label} is an estimate for this morning, since a reading is missing.` : [];
  });
  return {
    time: writeTime(instant, contents.model),
    readings: rows.flatMap(({ reading }) => reading ?? []),
    warnings: [...warnings, ...(unknown.length > 0 ? [`There is no reading for ${listInWords(unknown)}.`] : [])],
  };
}
