/** Whether a reading can be believed and, if not, what may have been meant. */
import { extent, mean, sum } from '../../../base/arrays.ts';
import type { AnySeries } from '../../../base/series.ts';
import { MILLISECONDS_PER_DAY, type Instant } from '../../../base/time.ts';
import { DAY_VOLUME, formatQuantity, toShown, toStored, unitOf } from '../../../base/units.ts';
import {
  createNetwork,
  intakesOn,
  lakeGeometry,
  reservoirsFedBy,
  type Contents,
  type Geometry,
} from '../../../engine/model.ts';
import { present } from '../../../numerics/statistics.ts';
import { describeMoment, longestBridge } from './clock.ts';
import { isOnLake, isPumped, lakeGauge, type Gauge, type LakeGauge } from './gauges.ts';
import { latestLevel, meanOfSlots, slotsOfEntry } from './sheet.ts';
import { isMeasured, slotsEnding } from './slots.ts';

export interface Doubt {
  readonly text: string;
  /** It cannot be, so confirming it does not help. */
  readonly isImpossible?: boolean;
  /** A value that would be believed, and the slip that would explain it. */
  readonly likely?: { readonly value: number; readonly slip: string };
}

/** The gauges hold the other readings of the entry, and the contents the record before it. */
export interface Evidence {
  readonly contents: Contents;
  readonly gauges: readonly Gauge[];
  readonly time: Instant;
}

/** How far above its table a lake may stand, as a share of the table's height. Past it, a typing error is likelier. */
const MOST_SURCHARGE = 0.25;
export const highestCredibleLevel = ({ topLevel, bedLevel }: Geometry): number =>
  topLevel + MOST_SURCHARGE * (topLevel - bedLevel);

/** A record seldom grows by more than this, and a shorter one says little of what can come. */
const BEYOND_THE_RECORD = 1.5;
const TELLING_RECORD = 300;
/** Just short of the ten of a slipped decimal point. */
const LEAP = 8;
/** In metres: wind and waves on a staff gauge, and a day of strong evaporation. */
const LEVEL_NOISE = 0.05;
const DAILY_LOSS = 0.015;
/** Of a flow that is read from a rating. */
const RATING_ERROR = 0.15;

function statistics({ members: [values] }: AnySeries): { least: number; most: number; usual: number } | undefined {
  const known = present(values);
  const [least, most] = extent(known);
  return known.length >= TELLING_RECORD ? { least, most, usual: mean(known) } : undefined;
}

/** All the rivers above a lake together: at their greatest, on average, and when last measured. */
function riversAbove(
  { contents, gauges, time }: Evidence,
  lake: string,
): Record<'most' | 'usual' | 'last', number> | undefined {
  const { model } = contents;
  const rivers = gauges.filter(
    ({ kind, name, quantity }) =>
      kind === 'flow' && quantity === 'flow' && reservoirsFedBy(contents, name).some((each) => each.name === lake),
  );
  const found = rivers.flatMap(({ series }) => {
    const last = slotsEnding(series, time - longestBridge(model), time, model.timeZone).findLast(isMeasured)?.value;
    const record = statistics(series);
    return record ? { ...record, last: last ?? record.usual } : [];
  });
  const total = (key: 'most' | 'usual' | 'last'): number => sum(found.map((each) => each[key]));
  return found.length > 0 && found.length === rivers.length
    ? { most: total('most'), usual: total('usual'), last: total('last') }
    : undefined;
}

function doubtLevel(evidence: Evidence, { reservoir, name }: LakeGauge, level: number): Doubt | undefined {
  const { contents, gauges, time } = evidence;
  const { model } = contents;
  const geometry = lakeGeometry(reservoir);
  const { bedLevel, topLevel, storageAt } = geometry;
  const height = (value: number): string => formatQuantity(value, 'level', model.units, 6);
  const flow = (value: number): string => formatQuantity(value, 'flow', model.units, 3);
  if (level < bedLevel - 1e-9 || level > topLevel + 1e-9) {
    const text = `It is outside the table, which runs from ${height(bedLevel)} to ${height(topLevel)}.`;
    return { text, isImpossible: level < bedLevel || level > highestCredibleLevel(geometry) };
  }
  const before = latestLevel(contents, reservoir, time - 1);
  if (!before) return undefined;
  const days = (time - before.at) / MILLISECONDS_PER_DAY;
  const asFlow = (from: number, to: number): number => (storageAt(to) - storageAt(from)) / (DAY_VOLUME * days);
  const [gain, noise] = [asFlow(before.level, level), asFlow(level, level + LEVEL_NOISE + DAILY_LOSS * days)];
  const measuredOutflow = (lake: string): number => {
    const gauge = lakeGauge(gauges, 'release', lake);
    const slots = gauge ? slotsEnding(gauge.series, before.at, time, model.timeZone) : [];
    return slots.every(isMeasured) ? meanOfSlots(slots) : NaN;
  };
  const network = createNetwork(model.elements);
  const isClosed = !isPumped(model, name) && intakesOn(model.elements, reservoir).length === 0;
  const [outflow, rivers] = [measuredOutflow(name), riversAbove(evidence, name)];
  const fromAbove = sum(
    gauges.map((above) =>
      above.kind === 'release' && network.below(above.name).has(name) ? measuredOutflow(above.name) || 0 : 0,
    ),
  );
  const inflow = gain + (outflow || 0) - fromAbove - noise;
  const move = `The lake would have ${gain > 0 ? 'risen' : 'fallen'} by ${formatQuantity(Math.abs(level - before.level), 'level', model.units, 3)} since ${describeMoment(before.at, model)}`;
  if (isClosed && gain + (1 + RATING_ERROR) * outflow + noise < 0)
    return { text: `${move}. That takes an outflow of ${flow(-gain)} or more, and it was ${flow(outflow)}.` };
  if (!rivers || isPumped(model, name)) return undefined;
  if (Number.isNaN(outflow) && -gain - noise > rivers.most)
    return {
      text: `${move}. That takes an outflow of ${flow(-gain)} or more, which is above the greatest flood on record.`,
    };
  const takes = `${move}. That takes an inflow of ${flow(inflow + noise)}`;
  if (inflow > BEYOND_THE_RECORD * rivers.most)
    return { text: `${takes}, and the greatest on record is ${flow(rivers.most)}.` };
  return inflow > LEAP * Math.max(rivers.last, rivers.usual)
    ? { text: `${takes}, and the last was ${flow(rivers.last)}.` }
    : undefined;
}

/** °C. A day's mean has never been outside these. */
const EARTHLY = [-70, 50];
const TEMPERATURE_MARGIN = 6;

function doubtMean(evidence: Evidence, gauge: Gauge, value: number): Doubt | undefined {
  const { contents, time } = evidence;
  const { model } = contents;
  const show = (each: number): string => formatQuantity(each, gauge.quantity, model.units, 3);
  const stored = contents.series.find(({ name }) => name === gauge.series.name);
  const record = stored && statistics(stored);
  if (gauge.quantity === 'temperature') {
    const [least, most] = record ? [record.least - TEMPERATURE_MARGIN, record.most + TEMPERATURE_MARGIN] : EARTHLY;
    const text = record
      ? `The record runs from ${show(record.least)} to ${show(record.most)}.`
      : 'No day is so hot or so cold.';
    return value < least || value > most ? { text } : undefined;
  }
  if (value < 0 && (isOnLake(gauge) || gauge.drivesCatchment))
    return { text: 'It cannot be negative.', isImpossible: true };
  if (value < 0 && !(record && value > BEYOND_THE_RECORD * record.least)) return { text: 'It is negative.' };
  const most = Math.max(
    record?.most ?? -Infinity,
    (isOnLake(gauge) ? riversAbove(evidence, gauge.name)?.most : undefined) ?? -Infinity,
  );
  if (most > 0 && value > BEYOND_THE_RECORD * most)
    return { text: `The greatest ${isOnLake(gauge) ? 'flow ' : ''}on record is ${show(most)}.` };
  // Gates and rain do leap.
  if (gauge.kind !== 'flow' || !stored) return undefined;
  const { from } = slotsOfEntry(model, gauge, time)[0];
  const last =
    slotsEnding(stored, from - longestBridge(model), from, model.timeZone).findLast(isMeasured)?.value ?? NaN;
  const [smaller, larger] = [Math.min(value, last), Math.max(value, last)];
  const leaps = smaller > 0 && larger > LEAP * smaller && larger > (record?.usual ?? 0) / 2;
  return leaps ? { text: `The last reading was ${show(last)}.` } : undefined;
}

export function doubtReading(evidence: Evidence, gauge: Gauge, value: number): Doubt | undefined {
  const judge = (each: number): Doubt | undefined =>
    gauge.kind === 'level' ? doubtLevel(evidence, gauge, each) : doubtMean(evidence, gauge, each);
  const doubt = judge(value);
  if (!doubt) return undefined;
  const { units } = evidence.contents.model;
  const [own, other] = [unitOf(gauge.quantity, units), unitOf(gauge.quantity, units === 'si' ? 'us' : 'si')];
  const typed = toShown(value, own);
  const wrongUnit = { value: toStored(typed, other), slip: `if it was read in ${other.symbol}` };
  // On the command line, a number with no unit is in SI.
  const unitLeftOut = { value: toStored(toShown(value, other), own), slip: `if its number is in ${own.symbol}` };
  const slipped = [0.1, 10, 0.01, 100].map((factor) => ({
    value: toStored(typed * factor, own),
    slip: 'if the decimal point slipped',
  }));
  const slips =
    gauge.quantity === 'temperature'
      ? [wrongUnit, ...slipped]
      : [...slipped.slice(0, 2), wrongUnit, unitLeftOut, ...slipped.slice(2)];
  return { ...doubt, likely: slips.find((each) => !judge(each.value)) };
}
