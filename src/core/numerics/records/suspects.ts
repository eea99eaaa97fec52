/** Values that look like faults of the gauge or of the file. They are only pointed out: the user decides. */
import { clamp, extent, range, sum, toDigits } from '../../base/arrays.ts';
import {
  usualAggregation,
  firstTick,
  PROVENANCE,
  provenanceByStep,
  type Mark,
  minutesInStep,
  type AnySeries,
} from '../../base/series.ts';
import { toShown, unitOf, type Quantity, type Unit } from '../../base/units.ts';
import { present } from '../statistics/series.ts';
import { quantileOfSorted } from '../statistics/summary.ts';

export const SUSPECT_LABELS = { code: 'Missing-value code', spike: 'Spike', stuck: 'Stuck gauge' } as const;

export interface Suspect extends Mark {
  readonly kind: keyof typeof SUSPECT_LABELS;
  /** Of its first step. */
  readonly value: number;
}

/** The first and the last position. */
type Run = readonly [from: number, to: number];

/** How many steps on either side show what is usual at the time. */
const NEARBY = 15;
/** The most steps in a spike. A flood may last as long, but a lake cannot leap away and back at all. */
const LONGEST_SPIKE = { rate: 5, state: 31 };
/** What operators set may hold still or jump as they please. */
const SET_BY_OPERATORS =
  /releas|outflow|spill|turbin|demand|diver|withdraw|target|limit|minimum|maximum|schedul|generat|pump|gate/i;
const CODE = /^(-9{2,}(\.9+)?|9{3,}(\.9+)?|-?9{3,}8|-(7{3,}|8{3,}|90[12]|3276[78])|8{4,}|7{4,})$/;
/** A code was converted with the values around it. These are the factors of units that no project shows. */
const OTHER_FACTORS: Partial<Record<Quantity, readonly number[]>> = {
  flow: [1e-3, 28.316846592, 1e3 / 86_400, 1e6 / 86_400, 1233.48183754752 / 86_400, 1_233_481.83754752 / 86_400],
  volume: [1e-6, 1e-3, 1233.48183754752e-6],
  level: [0.01, 0.001],
};

function equalRuns(values: Float64Array): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 0; from < values.length; from = ++to) {
    while (values[to + 1] === values[from]) to++;
    if (!Number.isNaN(values[from])) runs.push([from, to]);
  }
  return runs;
}

function nearbyValues(values: Float64Array, [from, to]: Run): Float64Array {
  const sides = [...values.subarray(Math.max(from - NEARBY, 0), from), ...values.subarray(to + 1, to + 1 + NEARBY)];
  return present(Float64Array.from(sides));
}

const quantile = (values: Float64Array, fraction: number): number =>
  values.length > 0 ? quantileOfSorted(values.toSorted(), fraction) : NaN;

/** The values before and after, across a gap of up to two steps. */
function sidesOfRun(values: Float64Array, [from, to]: Run): [before: number, after: number] {
  const nearest = (index: number, way: number): number =>
    [1, 2, 3].map((steps) => values[index + way * steps]).find(Number.isFinite) ?? NaN;
  return [nearest(from, -1), nearest(to, 1)];
}

/** The size of the change into each step. */
const changeSizes = (values: Float64Array): Float64Array =>
  values.map((value, index) => Math.abs(value - values[index - 1]));

/** A number such as −999 or 9999 in any likely unit, far from the values next to it. */
function findCodes(values: Float64Array, quantity: Quantity): Run[] {
  const others = (OTHER_FACTORS[quantity] ?? []).map((factor): Unit => ({ symbol: '', factor }));
  const units = [unitOf(quantity, 'si'), unitOf(quantity, 'us'), ...others];
  const looksLikeCode = (value: number): boolean =>
    Math.abs(value) > 1e19 ||
    units.some((unit) => {
      const thousandths = 1000 * toShown(value, unit);
      const whole = Math.round(thousandths);
      return Math.abs(thousandths - whole) < 1e-4 && CODE.test(String(whole / 1000));
    });
  const negatives = new Set(values.filter((value) => value < 0));
  const isOnlyNegative = (value: number): boolean =>
    ['flow', 'depthRate', 'volume'].includes(quantity) &&
    negatives.size === 1 &&
    value < 0 &&
    units.some((unit) => [-1, -9].includes(toDigits(toShown(value, unit), 9)));
  const runs = equalRuns(values);
  const isLikeCode = runs.map(([from]) => looksLikeCode(values[from]) || isOnlyNegative(values[from]));
  const plain = values.slice();
  runs.forEach(([from, to], place) => isLikeCode[place] && plain.fill(NaN, from, to + 1));
  return runs.filter((run, place) => {
    if (!isLikeCode[place]) return false;
    const [value, nearby] = [values[run[0]], nearbyValues(plain, run)];
    const around = nearby.length > 0 ? nearby : present(plain);
    const [lowest, highest] = [quantile(around, 0), quantile(around, 1)];
    return (
      isOnlyNegative(value) ||
      Math.max(value - highest, lowest - value) > 2 * (highest - lowest) + 0.05 * Math.abs(value)
    );
  });
}

/** Whether the steps leap away from a quiet stretch and come straight back. A flood does not: it recedes. */
function isLeap(
  values: Float64Array,
  changes: Float64Array,
  [from, to]: Run,
  isRate: boolean,
  spread: number,
): boolean {
  // At an end or beside a long gap, the one neighbour stands for both.
  const sides = sidesOfRun(values, [from, to]).filter(Number.isFinite);
  const [lower, upper] = [Math.min(...sides), Math.max(...sides)];
  const [least, most] = extent(values.subarray(from, to + 1));
  const height = Math.max(least - upper, lower - most);
  if (sides.length < (to - from > 1 ? 2 : 1) || !(height > 10 * (upper - lower) && height > 0.1 * spread)) return false;
  // Of steps that are far apart, only some are at fault.
  if (most - least > 3 * height) return false;
  const usualChange = quantile(nearbyValues(changes, [from, to + 1]), 0.8);
  if (!isRate) return height > 10 * usualChange;
  // A slip of the decimal point is tenfold. The sharpest floods of the American River stand six times above their sides.
  const isFarOff = most < lower ? lower > 0 && most < lower / 8 : least > 8 * Math.abs(upper);
  return isFarOff && height > 10 * usualChange;
}

/** Leaps of a few steps. Where leaps are natural, as in rain, only one far beyond the rest of the record counts. */
function findSpikes(values: Float64Array, { name, quantity, step }: AnySeries): Run[] {
  const [changes, all] = [changeSizes(values), present(values)];
  const isRate = usualAggregation(quantity) !== 'last' && quantity !== 'temperature';
  const spread = quantile(all, 0.95) - quantile(all, 0.05);
  const lengths = range(step === 'month' ? 2 : LONGEST_SPIKE[isRate ? 'rate' : 'state']);
  const leaps: Run[] = [];
  for (let from = 0; from < values.length; from++) {
    if (Number.isNaN(values[from]) || changes[from] <= 0.1 * spread) continue;
    const to = lengths
      .map((more) => from + more)
      .find((last) => Number.isFinite(values[last]) && isLeap(values, changes, [from, last], isRate, spread));
    if (to === undefined) continue;
    leaps.push([from, to]);
    from = to + 1;
  }
  const rest = values.slice();
  for (const [from, to] of leaps) rest.fill(NaN, from, to + 1);
  const isHabit = leaps.length > Math.max(5, all.length / 500);
  const tail = clamp(3 / all.length, 0.001, 0.5);
  const [bottom, top] = isHabit ? [quantile(all, tail), quantile(all, 1 - tail)] : extent(rest);
  const isOftenDry = all.filter((value) => value === 0).length > all.length / 10;
  const leapsByNature =
    isHabit ||
    isOftenDry ||
    step === 'month' ||
    ['depthRate', 'price'].includes(quantity) ||
    SET_BY_OPERATORS.test(name);
  // In a short record of such values, the largest is often far beyond the rest.
  const isKnown = !leapsByNature || (top > bottom && all.length >= (step === 'month' ? 24 : 365));
  const median = quantile(all, 0.5);
  return leaps.filter(([from, to]) => {
    const beyond = Math.max(values[from] - top, bottom - values[from]);
    const [before, after] = sidesOfRun(values, [from, to]);
    // Good days between two faults leap too, but towards what is usual.
    if (to - from > 1 && Math.abs(values[from] - median) < Math.abs(before - median)) return false;
    // A rise on the last day may yet recede, unless it is out of all proportion.
    if (!Number.isFinite(before + after))
      return isKnown && beyond > 20 * Math.max(top - bottom, isRate ? Math.abs(top) : 0);
    if (leapsByNature) return isKnown && beyond > (isOftenDry ? 10 : 4) * (top - bottom);
    const hasRecession = after > (values[from] > 30 * after ? 3 : 1.4) * before;
    return !isRate || values[from] < before || (before !== 0 && !hasRecession) || beyond > 50 * (top - bottom);
  });
}

/** One for steps of a day or longer. Irregular values are taken to be about an hour apart. */
function stepsInADay(step: AnySeries['step']): number {
  return step === 'day' || step === 'month' ? 1 : Math.max(1440 / (minutesInStep(step) || 60), 1);
}

/** A river may well read the same for some hours. */
function fewestStuckSteps(step: AnySeries['step']): number {
  return step === 'month' ? 4 : Math.max(stepsInADay(step), 7);
}

/** One value repeated, in a record that otherwise moves at nearly every step. */
function findStuck(values: Float64Array, { name, quantity, step }: AnySeries): Run[] {
  if (SET_BY_OPERATORS.test(name) || ['power', 'energy', 'price', 'fraction'].includes(quantity)) return [];
  const [changes, runs] = [changeSizes(values), equalRuns(values)];
  const shortest = fewestStuckSteps(step);
  const long = runs.filter(([from, to]) => to - from + 1 >= shortest);
  const held = long.filter(([from]) => values[from] !== 0);
  // A guide curve or a schedule holds still for much of every year, whatever it is called.
  const isSchedule = held.length > 5 && sum(held.map(([from, to]) => to - from + 1)) > values.length / 3;
  if (long.length === 0 || isSchedule) return [];
  const [, highest] = extent(values);
  const repeats = Map.groupBy(long, ([from]) => values[from]);
  const moving = values.filter((value) => value > 0);
  const [resolution] = extent(changes.filter((change) => change > 0));
  const isLake = quantity === 'level' || quantity === 'volume';
  const leastBeforeZero = quantity === 'flow' ? quantile(moving, 0.1) : isLake ? highest / 4 : Infinity;
  return long.flatMap(([from, to]): Run[] => {
    const [value, nearby] = [values[from], nearbyValues(changes, [from, to + 1])];
    // A full lake, a dry river and a least release come back to the same value.
    if (repeats.get(value)?.length !== 1 || nearby.length < 5 || quantile(nearby, 0.15) === 0) return [];
    // A river or a lake dries up by degrees, where a gauge drops to zero from an ordinary reading.
    if (value === 0) return Math.min(values[from - 1], values[to + 1]) > leastBeforeZero ? [[from, to]] : [];
    if (value === highest && usualAggregation(quantity) === 'last') return [];
    // A slow recession, read to few digits, repeats itself too, but does not have to catch up afterwards.
    const usualChange = quantile(nearby, 0.5);
    const isLively = usualChange > Math.max(1.5 * resolution, 0.02 * Math.abs(value));
    // The first of the run is a true reading, unless the gauge leapt to it.
    const first = changes[from] > 3 * usualChange ? from : from + 1;
    return isLively || changes[to + 1] > 3 * usualChange || to - from >= 30 * stepsInADay(step) ? [[first, to]] : [];
  });
}

/** Among the measured values, by member and date. */
export function findSuspects(series: AnySeries): Suspect[] {
  if (series.forecasts) return [];
  return series.members.flatMap((stored, member) => {
    const provenance = provenanceByStep(series, member);
    const values = stored.map((value, index) => (provenance[index] === PROVENANCE.real ? value : NaN));
    const suspects: Suspect[] = [];
    const note = (kind: Suspect['kind'], runs: readonly Run[]): void => {
      for (const [from, to] of runs) {
        const days = { first: firstTick(series, from), last: firstTick(series, to + 1) - 1 };
        suspects.push({ kind, ...days, ...(series.members.length > 1 && { member }), value: values[from] });
        values.fill(NaN, from, to + 1);
      }
    };
    note('code', findCodes(values, series.quantity));
    note('spike', findSpikes(values, series));
    note('stuck', findStuck(values, series));
    return suspects.sort((a, b) => a.first - b.first);
  });
}
