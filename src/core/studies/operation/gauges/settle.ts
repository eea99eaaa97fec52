/** What follows from the measured values around a time: missed steps are bridged, and inflows worked out again. */
import { attempt } from '../../../base/errors.ts';
import { trimmed, type AnySeries } from '../../../base/series.ts';
import { MILLISECONDS_PER_HOUR, type Instant } from '../../../base/time.ts';
import { formatQuantity } from '../../../base/units.ts';
import type { Contents, Model } from '../../../engine/model.ts';
import { describeSpan, longestBridge, longestSpan } from './clock.ts';
import { isOnLake, observationBy, type Gauge } from './gauges.ts';
import { computeInflows } from './inflows.ts';
import {
  HELD,
  INTERPOLATED,
  isMeasured,
  isOpen,
  slotsEnding,
  withEstimates,
  type Estimate,
  type Slot,
} from './slots.ts';

type Window = readonly [from: Instant, to: Instant];

/** A gap between two values is a straight line. After the last, a flow holds and a level stays unknown. */
function bridged(model: Model, gauge: Gauge, [from, to]: Window): AnySeries {
  if (!isOnLake(gauge) && gauge.drivesCatchment) return gauge.series;
  const reach = longestBridge(model);
  const slots = slotsEnding(gauge.series, from - reach, to + reach, model.timeZone);
  const known = slots.filter(({ value }) => !Number.isNaN(value));
  const measured = slots.filter(isMeasured);
  const estimates = slots.flatMap(({ tick, state, to: time }): Estimate | [] => {
    if (state !== 'gap' || time <= from || time > to) return [];
    const [before, after] = [known.findLast((each) => each.to < time), known.find((each) => each.to > time)];
    const since = measured.findLast((each) => each.to < time)?.to ?? -Infinity;
    if (!before || (after?.to ?? time) - since > reach) return [];
    if (!after) return gauge.kind === 'level' ? [] : { tick, value: before.value, method: HELD };
    const share = (time - before.to) / (after.to - before.to);
    return { tick, value: before.value + share * (after.value - before.value), method: INTERPOLATED };
  });
  return withEstimates(gauge.series, estimates);
}

/** Without what was bridged before, which a new reading may have outdated. */
function unbridged({ timeZone }: Model, { series }: Gauge, [from, to]: Window): AnySeries {
  const slots = slotsEnding(series, from, to, timeZone).filter(({ state }) => state === 'bridged');
  return withEstimates(
    series,
    slots.map(({ tick }) => ({ tick, value: NaN })),
  );
}

/** A changed reading alters what was worked out from it, back to the reading before and on to the last that it bears on. */
function windowAround(model: Model, gauges: readonly Gauge[], [first, last]: Window): Window {
  const reach = longestBridge(model);
  const later = gauges.flatMap(({ series }) => slotsEnding(series, last, last + reach, model.timeZone));
  const ours = later.filter(({ state }) => ['entered', 'computed', 'bridged'].includes(state));
  return [first - reach, ours.reduce((latest, { to }) => Math.max(latest, to), last)];
}

function isUnchanged(a: AnySeries, b: AnySeries): boolean {
  const marks = ({ start, filled, corrected }: AnySeries): string =>
    JSON.stringify([
      start,
      filled?.map(({ first, last, method }) => [first, last, method]),
      corrected?.map(({ first, reason }) => [first, reason]),
    ]);
  const [ours, theirs] = [a.members[0], b.members[0]];
  return (
    ours.length === theirs.length && ours.every((value, at) => Object.is(value, theirs[at])) && marks(a) === marks(b)
  );
}

/** Of the steps that are new, or have another value. */
function describeEstimates(model: Model, gauge: Gauge, old: AnySeries | undefined, [from, to]: Window): string[] {
  const before = new Map(old && slotsEnding(old, from, to, model.timeZone).map(({ tick, value }) => [tick, value]));
  const changed = slotsEnding(gauge.series, from, to, model.timeZone).filter(
    (slot) => isOpen(slot) && slot.state !== 'gap' && !(Math.abs((before.get(slot.tick) ?? NaN) - slot.value) < 1e-3),
  );
  const span = (slots: readonly Slot[]): string => describeSpan(slots[0].from, slots[slots.length - 1].to, model);
  const estimated = changed.filter(({ state }) => state === 'bridged');
  const negative = gauge.kind === 'flow' ? changed.filter(({ value }) => value < 0) : [];
  // Between two entries of one day, a level is always a straight line.
  const isUsual =
    gauge.kind === 'level' &&
    estimated.reduce((time, slot) => time + slot.to - slot.from, 0) < longestSpan(model) - MILLISECONDS_PER_HOUR;
  const least = formatQuantity(Math.min(...negative.map(({ value }) => value)), gauge.quantity, model.units);
  return [
    ...(estimated.length > 0 && !isUsual
      ? [`${gauge.label} is bridged ${span(estimated)}, where a reading is missing.`]
      : []),
    ...(negative.length > 0
      ? [
          `${gauge.label} comes out as low as ${least} ${span(negative)}: the lake lost more than is known to have left it.`,
        ]
      : []),
  ];
}

export interface Settled {
  /** The series that are new or changed, and the records of operation that the new ones are. */
  readonly series: AnySeries[];
  readonly observations: Model['observations'];
  readonly warnings: string[];
}

/** The gauges hold the new readings, which lie within `changed`, and the contents what there was before. */
export function settleRecord(contents: Contents, given: readonly Gauge[], changed: Window): Settled {
  const { model } = contents;
  const window = windowAround(model, given, changed);
  const isBalanced = (gauge: Gauge): boolean => !isOnLake(gauge) && gauge.balance !== undefined;
  const terms = given
    .map((gauge) => ({ ...gauge, series: unbridged(model, gauge, window) }))
    .map((gauge) => (isBalanced(gauge) ? gauge : { ...gauge, series: bridged(model, gauge, window) }));
  const { value: inflows = [], problem } = attempt(() => computeInflows(contents, terms, ...window));
  const stored = (gauge: Gauge): AnySeries | undefined =>
    contents.series.find(({ name }) => name === gauge.series.name);
  const gauges = terms
    .map((gauge) => ({ ...gauge, series: inflows.find(({ name }) => name === gauge.series.name) ?? gauge.series }))
    .map((gauge) => (isBalanced(gauge) ? { ...gauge, series: bridged(model, gauge, window) } : gauge))
    .filter((gauge) => gauge.series !== stored(gauge) && gauge.series.members[0].some(Number.isFinite))
    .map((gauge) => ({ ...gauge, series: trimmed(gauge.series) }))
    .filter((gauge) => {
      const old = stored(gauge);
      return !old || !isUnchanged(old, gauge.series);
    });
  return {
    series: gauges.map(({ series }) => series),
    observations: gauges
      .filter(isOnLake)
      .filter((gauge) => !stored(gauge))
      .map(observationBy),
    warnings: [
      ...(problem === undefined ? [] : [`No inflow could be computed. ${problem}`]),
      ...gauges.flatMap((gauge) => describeEstimates(model, gauge, stored(gauge), window)),
    ],
  };
}

export function withSettled({ model, series }: Contents, settled: Pick<Settled, 'series' | 'observations'>): Contents {
  const all = new Map([...series, ...settled.series].map((each) => [each.name, each]));
  const observations = [...model.observations, ...settled.observations];
  return { model: settled.observations.length > 0 ? { ...model, observations } : model, series: [...all.values()] };
}
