// Whether a number such as −999 or 9999 was measured, where the record has other values of its size.
import { extent, filterValues, range, sum } from '../../base/arrays.ts';
import type { Track } from './column.ts';

/** Fewer values say nothing of how a record moves. */
const FEWEST_OTHERS = 4;
/** The values on each side of a suspect that show how fast the record moves there. */
const NEIGHBOURS = 4;
const TOO_RARE_FOR_CHANCE = 0.005;

export type Verdict = 'code' | 'doubtful' | 'measured';

type Side = 'leads up' | 'jumps' | 'unclear';

function inTimeOrder({ times, values }: Track): Float64Array {
  if (times.every((time, index) => index === 0 || time >= times[index - 1])) return values;
  const order = range(times.length).sort((a, b) => times[a] - times[b]);
  return Float64Array.from(order, (index) => values[index]);
}

/** `neighbours` run away from the suspect, the nearest first. */
function judgeSide(suspect: number, neighbours: readonly number[]): Side {
  const jump = Math.abs(suspect - neighbours[0]);
  const pace = Math.max(...neighbours.slice(1).map((value, index) => Math.abs(value - neighbours[index])));
  if (jump <= 0.02 * Math.abs(suspect)) return 'leads up';
  if (jump > 5 * pace) return 'jumps';
  // A flood may treble in a step, but a net inflow does not fall so.
  return neighbours[0] / suspect >= (suspect > 0 ? 1 / 3 : 1 / 2) && jump <= 3 * pace ? 'leads up' : 'unclear';
}

/** For each run of the suspect, how the record meets it before and after. */
function judgeRuns(suspect: number, record: Float64Array): Side[][] {
  const runs: Side[][] = [];
  let end: number;
  for (let first = record.indexOf(suspect); first >= 0; first = record.indexOf(suspect, end)) {
    for (end = first; record[end] === suspect;) end++;
    const sides = [
      [...record.subarray(Math.max(first - NEIGHBOURS, 0), first)].reverse(),
      [...record.subarray(end, end + NEIGHBOURS)],
    ];
    const usable = sides.map((side) => side.filter((value) => value !== suspect)).filter(({ length }) => length > 1);
    if (usable.length > 0) runs.push(usable.map((side) => judgeSide(suspect, side)));
  }
  return runs;
}

/** How many values would be exactly the suspect by chance: their density near it, times their resolution. */
function expectedHits(suspect: number, others: Float64Array): number {
  const width = Math.abs(suspect) / 2;
  const near = filterValues(others, (value) => Math.abs(value - suspect) <= width / 2);
  const scale = 10 ** (String(suspect).split('.').at(1)?.length ?? 0);
  const asRound = filterValues(near, (value) => Math.abs(value * scale - Math.round(value * scale)) < 1e-6);
  return asRound.length / (width * scale);
}

/** P(N ≥ hits) for a Poisson count N, or a little more: the Chernoff bound e^−λ·(eλ/k)^k, and at most λ. */
function chanceOfHits(hits: number, expected: number): number {
  if (hits <= expected) return 1;
  return Math.min(expected, Math.exp(hits - expected + hits * Math.log(expected / hits)));
}

/** `suspects` are all the usual codes that the tracks hold. None of them is evidence for another. */
export function judgeSuspect(suspect: number, suspects: ReadonlySet<number>, tracks: readonly Track[]): Verdict {
  const records = tracks.map((track) =>
    filterValues(inTimeOrder(track), (value) => value === suspect || !(Number.isNaN(value) || suspects.has(value))),
  );
  const all = new Float64Array(sum(records.map(({ length }) => length)));
  records.reduce((offset, record) => (all.set(record, offset), offset + record.length), 0);
  const others = filterValues(all, (value) => value !== suspect);
  if (others.length < FEWEST_OTHERS) return 'doubtful';
  const runs = records.flatMap((record) => judgeRuns(suspect, record));
  const mostly = (test: (sides: Side[]) => boolean): boolean => runs.filter(test).length > runs.length / 2;
  const expected = expectedHits(suspect, others);
  const chance = chanceOfHits(all.length - others.length, expected);
  const kept = chance < 0.2 ? 'doubtful' : 'measured';
  if (mostly((sides) => sides.every((side) => side === 'leads up'))) return kept;
  if (mostly((sides) => sides.every((side) => side === 'jumps'))) return 'code';
  const [lowest, highest] = extent(others);
  const isBeyondAll = suspect < lowest || suspect > highest;
  // A net inflow comes upon −99 far more easily than upon −999.
  const isCode =
    Math.abs(suspect) > 900
      ? isBeyondAll || chance < TOO_RARE_FOR_CHANCE
      : all.length - others.length > 1 && chance < TOO_RARE_FOR_CHANCE;
  return isCode ? 'code' : kept;
}
