// The blocks of a path, as one series.
import { extent, sum } from '../../../base/arrays.ts';
import type { Sampling } from '../../../base/series.ts';
import { isoTime } from '../cells/serial.ts';
import { fold, WORDS } from '../cells/words.ts';
import type { FileStep, Track } from '../column.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext, type Warn } from '../hints.ts';
import { createTrackSet } from '../tracks.ts';
import { isSameUnit, parseUnit } from '../units.ts';
import { createFlagTally } from '../xml/flag-tally.ts';
import { moveToMidnights } from '../xml/midnights.ts';
import { amountsInSteps } from '../xml/running-total.ts';
import type { Dataset } from './datasets.ts';
import { atOffset, parseInterval } from './intervals.ts';
import { Uncertainty, type Block } from './records.ts';
import { readZone } from './time-zone.ts';

const SAMPLINGS = new Map<string, Sampling>([
  ['PER-AVER', 'mean'],
  ['PER-CUM', 'total'],
  ['INST-VAL', 'reading'],
  ['INST-CUM', 'total'],
]);
/** The low five bits of a flag: that the value was screened, and one verdict. */
const VERDICTS = new Map([
  [0b00101, 'missing'],
  [0b01001, 'questionable'],
  [0b10001, 'rejected'],
]);
/** Version 6 keeps eight letters of a unit. */
const SPELLINGS = new Map([
  ['ACRE-FEE', 'ACRE-FEET'],
  ['THOU M3', '1000 M3'],
  ['UNSPECIF', ''],
  ['UNSPECIFIED', ''],
]);

const isPresent = (value: number): boolean => !Number.isNaN(value);

export function spellUnit(unit: string): string {
  return SPELLINGS.get(unit.toUpperCase()) ?? unit;
}

function areSameUnit(a: string, b: string): boolean {
  const [first, second] = [a, b].map((each) => parseUnit(spellUnit(each)));
  return first && second ? isSameUnit(first, second) && first.offset === second.offset : false;
}

/** What all blocks say, among those that say anything. */
function agreed(blocks: readonly Block[], field: 'unit' | 'type' | 'zone'): string {
  const [first = '', ...others] = new Set(blocks.map((block) => block[field]).filter(Boolean));
  const other = others.find(
    (each) => each.toUpperCase() !== first.toUpperCase() && !(field === 'unit' && areSameUnit(each, first)),
  );
  if (other) throw new Uncertainty(`its blocks differ in their ${field}: ${quote(first)} and ${quote(other)}`);
  return first;
}

/** A volume or a depth is held, or passes in each step. Part C and the type say which, and the name of the place must not. */
function unitWithSense(unit: string, type: string, parameter: string): string {
  const known = parseUnit(unit);
  if (!known || known.per || !['volume', 'depth'].includes(known.quantity)) return unit;
  const [words, isTotal] = [fold(parameter), SAMPLINGS.get(type) === 'total'];
  const isStored = /^stor/.test(words) || WORDS.stored.test(words);
  const isPassing = isTotal ? !isStored : !isStored && (WORDS.flowing.test(words) || WORDS.rain.test(words));
  const sensed = isPassing ? `${unit}/step` : known.quantity === 'volume' ? `${unit} stored` : unit;
  return parseUnit(sensed) ? sensed : unit;
}

/** A value that is flagged as missing becomes a gap. The others are kept, and counted. */
function applyFlags(name: string, blocks: readonly Block[], warn: Warn): void {
  const tally = createFlagTally();
  for (const { times, values, quality } of blocks) {
    quality?.forEach((flag, at) => {
      const verdict = isPresent(values[at]) ? VERDICTS.get(flag & 0b11111) : undefined;
      if (verdict === 'missing') {
        values[at] = NaN;
        warn(`${quote(name)} has numbers that are flagged as missing. They were read as gaps.`);
      } else if (verdict) tally.add(name, verdict, times[at]);
    });
  }
  tally.report(warn);
}

/** Without the gaps that fill up its first block and its last. */
function joinBlocks(blocks: readonly Block[], isRegular: boolean): Pick<Block, 'times' | 'values'> {
  const length = sum(blocks.map(({ times }) => times.length));
  const [times, values] = [new Float64Array(length), new Float64Array(length)];
  let filled = 0;
  for (const block of blocks) {
    times.set(block.times, filled);
    values.set(block.values, filled);
    filled += block.times.length;
  }
  if (isRegular && times.some((time, at) => time <= times[at - 1])) throw new Uncertainty('two of its blocks overlap');
  const [first, end] = [values.findIndex(isPresent), values.findLastIndex(isPresent) + 1];
  return { times: times.subarray(first, end), values: values.subarray(first, end) };
}

function warnOfOffset(name: string, step: FileStep, first: number, warn: Warn): void {
  warn(
    `The values of ${quote(name)} are dated within their steps, the first at ${isoTime(first)}. Each was taken as that at the end of the ${step.unit} that holds its date.`,
  );
}

export function toSeries(
  { name, path, parts: [basin, , parameter, , partE, version] }: Dataset,
  members: ReadonlyMap<string | undefined, readonly Block[]>,
  { hints, warn }: ReadingContext,
): FoundSeries {
  applyFlags(name, [...members.values()].flat(), warn);
  const withValues = (blocks: readonly Block[]): Block[] => blocks.filter(({ values }) => values.some(isPresent));
  const blocks = withValues([...members.values()].flat());
  const [unit, type] = [spellUnit(agreed(blocks, 'unit')), agreed(blocks, 'type').toUpperCase()];
  const [offset = 0, otherOffset] = new Set(blocks.map((block) => block.offset));
  if (otherOffset !== undefined) throw new Uncertainty('its blocks differ in their time offset');

  const step = parseInterval(partE)?.step;
  const tracks = createTrackSet();
  const ends: number[] = [];
  for (const [member, own] of members) {
    const joined = joinBlocks(withValues(own), step !== undefined);
    if (joined.times.length === 0) {
      if (members.size > 1) warn(`Member ${quote(member ?? '')} of ${quote(name)} has no values, and was left out.`);
      continue;
    }
    const times = step ? atOffset(joined.times, step, offset) : joined.times;
    Object.assign(tracks.trackOf(member, undefined), { times, values: joined.values, length: times.length });
    ends.push(times[0], times[times.length - 1]);
  }

  const sampling = SAMPLINGS.get(type) ?? (type.startsWith('PER-') ? 'mean' : undefined);
  if (blocks.length > 0 && !SAMPLINGS.has(type))
    warn(
      `${quote(name)} has ${type ? `the type ${quote(type)}` : 'no type'}, which does not say whether its values are means, totals or readings (--sampling).`,
    );
  const [first, last] = extent(ends);
  const isCoarse = step !== undefined && step.unit !== 'second';
  const needsZone = !isCoarse && hints.timeZone === undefined && blocks.length > 0;
  const overAStep = sampling !== undefined && sampling !== 'reading';
  const isMoved = isCoarse && step.unit === 'day' && overAStep;
  if (isCoarse && offset !== 0 && !isMoved) warnOfOffset(name, step, first, warn);
  return {
    name,
    path,
    aliases: [name, path],
    qualifiers: [version, basin].map((part) => part.toUpperCase()),
    unit: unitWithSense(unit, type, parameter),
    tracks,
    step,
    endStamped: true,
    sampling,
    totals: sampling === 'total',
    ...(needsZone && readZone(agreed(blocks, 'zone'), step && [first, last], warn)),
    finish(read): readonly Track[] {
      const amounts = type === 'INST-CUM' ? read.map((track) => amountsInSteps(name, track, {}, warn)) : read;
      return isMoved ? moveToMidnights(amounts, { overAStep, endStamped: true, inGmt: false }, warn) : amounts;
    },
  };
}
