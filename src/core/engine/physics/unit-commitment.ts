/**
 * Which units run for each flow through a plant, at one head. Dynamic programming over a grid of flows proposes
 * combinations. Their exact limits then decide where each is used, so the grid never puts a unit in a rough zone.
 */
import { clamp, range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Band } from '../schema/units.ts';
import type { UnitCurve } from './unit-curves.ts';

/** For each unit: the band that it runs in, (0, 0) at rest, and its flow where the combination was found best. */
export interface Commitment {
  readonly least: readonly number[];
  readonly target: readonly number[];
  readonly most: readonly number[];
}

/** It holds from a flow up to the next piece's. Flows that no combination takes belong to the piece after them. */
interface Piece {
  readonly from: number;
  readonly commitment: Commitment;
}

export interface Dispatch {
  readonly pieces: readonly Piece[];
  /** The least flow for each power, as points of a curve that never falls. */
  readonly flowByPower: readonly (readonly [power: number, flow: number])[];
}

const FLOW_CELLS = 1024;
/** The share of a plant's full flow by which a limit gives way to rounding. */
export const ROUNDING = 1e-9;
/** A combination is kept until another yields this share more, which spares starts and keeps the table short. */
const WORTH_A_CHANGE = 2e-5;
/** Of the plant's power, for each running unit: among equal yields the fewest run, and those listed first. */
const RUNNING_PENALTY = 1e-9;

const AT_REST: Band = [0, 0];

function joinBands(bands: readonly Band[], slack: number): Band[] {
  const joined: [number, number][] = [];
  for (const [least, most] of bands.toSorted(([a], [b]) => a - b)) {
    const last = joined.at(-1);
    if (last && least <= last[1] + slack) last[1] = Math.max(last[1], most);
    else joined.push([least, most]);
  }
  return joined;
}

const fullFlow = (units: readonly UnitCurve[]): number => sum(units.map(({ bands }) => bands.at(-1)?.[1] ?? 0));

/** Units of fixed flows have as many sums as combinations. Beyond so many, some are given up. */
const MOST_BANDS = 2000;

/** The flows that no unit, the first, the first two and so on can take together. The last entry is the plant's. */
export function reachableFlows(units: readonly UnitCurve[]): Band[][] {
  const slack = ROUNDING * fullFlow(units);
  const reached: Band[][] = [[AT_REST]];
  for (const { bands } of units) {
    const sums = reached[reached.length - 1].flatMap(([from, to]) =>
      [AT_REST, ...bands].map(([least, most]): Band => [from + least, to + most]),
    );
    const joined = joinBands(sums, slack);
    const stride = Math.ceil(joined.length / MOST_BANDS);
    reached.push(joined.filter((_, index) => index % stride === 0 || index === joined.length - 1));
  }
  return reached;
}

function commit(bands: readonly Band[], flows: readonly number[]): Commitment {
  return {
    least: bands.map(([least]) => least),
    target: bands.map(([least, most], unit) => clamp(flows[unit], least, most)),
    most: bands.map(([, most]) => most),
  };
}

/** Some combination that takes a reachable flow, whatever it yields. */
function anyCommitment(units: readonly UnitCurve[], reached: readonly Band[][], flow: number): Commitment {
  const slack = 4 * ROUNDING * fullFlow(units);
  const bands: Band[] = [];
  let [low, high] = [flow - slack, flow + slack];
  for (let unit = units.length - 1; unit >= 0; unit--) {
    const fits = ([least, most]: Band): boolean =>
      reached[unit].some(([from, to]) => from <= high - least && low - most <= to);
    bands[unit] = required([AT_REST, ...units[unit].bands].find(fits), 'a band that fits');
    [low, high] = [low - bands[unit][1], high - bands[unit][0]];
  }
  return commit(
    bands,
    bands.map(([least]) => least),
  );
}

/** The best combination for each whole number of cells, where there is one. */
function proposeCommitments(units: readonly UnitCurve[], head: number, cell: number): (Commitment | undefined)[] {
  const penalty = RUNNING_PENALTY * sum(units.map((unit) => unit.powerAt(fullFlow([unit]), head)));
  let best = Float64Array.of(0);
  const stages = units.map((unit, index) => {
    const options = unit.bands.flatMap((band) => {
      const [first, last] = band.map((flow) => Math.max(1, Math.round(flow / cell)));
      return range(last - first + 1).map((offset) => {
        const cells = first + offset;
        const flow = cells === last ? band[1] : cells === first && band[0] > 0 ? band[0] : cells * cell;
        // As if it took its cells exactly, so that rounding favours no unit.
        const power = (unit.powerAt(flow, head) * cells * cell) / flow - penalty * (1 + index / units.length);
        return { band, cells, flow, power };
      });
    });
    const next = new Float64Array(best.length + (options.at(-1)?.cells ?? 0)).fill(-Infinity);
    const chosen = new Int16Array(next.length).fill(-1);
    next.set(best);
    for (const [option, { cells, power }] of options.entries()) {
      for (let before = 0; before < best.length; before++) {
        if (!(best[before] + power > next[before + cells])) continue;
        next[before + cells] = best[before] + power;
        chosen[before + cells] = option;
      }
    }
    best = next;
    return { options, chosen };
  });
  return Array.from(best, (power, total) => {
    if (power === -Infinity) return undefined;
    const [bands, flows]: [Band[], number[]] = [[], []];
    for (let [unit, left] = [units.length - 1, total]; unit >= 0; unit--) {
      const { options, chosen } = stages[unit];
      const option = chosen[left] < 0 ? undefined : options[chosen[left]];
      [bands[unit], flows[unit]] = [option?.band ?? AT_REST, option?.flow ?? 0];
      left -= option?.cells ?? 0;
    }
    return commit(bands, shareAmongLike(units, bands, flows, head));
  });
}

/** Like units in the same band share their flow evenly, unless that yields less. */
function shareAmongLike(units: readonly UnitCurve[], bands: Band[], flows: number[], head: number): number[] {
  const shared = [...flows];
  for (const [band, like] of Map.groupBy(range(units.length), (unit) => bands[unit])) {
    if (band === AT_REST || like.length === 1) continue;
    const curve = units[like[0]];
    const even = sum(like.map((unit) => flows[unit])) / like.length;
    const apart = sum(like.map((unit) => curve.powerAt(flows[unit], head)));
    if (like.length * curve.powerAt(even, head) >= apart * (1 - 1e-12)) for (const unit of like) shared[unit] = even;
  }
  return shared;
}

interface Candidate {
  readonly commitment: Commitment;
  readonly takes: Band;
  /** The same for those with the same bands. */
  readonly key: string;
  powerAt(flow: number): number;
}

/** The units rise together through these rungs: least flow, target, installed power, top of the band. */
function candidate(units: readonly UnitCurve[], head: number, atCapacity: number[], commitment: Commitment): Candidate {
  const { least, target, most } = commitment;
  const capped = atCapacity.map((flow, unit) => clamp(flow, least[unit], most[unit]));
  const rungs = [least, target.map((flow, unit) => Math.min(flow, capped[unit])), capped, most];
  const totals = rungs.map((flows) => sum(flows));
  function powerAt(flow: number): number {
    const rung = flow <= totals[1] ? 0 : flow <= totals[2] ? 1 : 2;
    const share = clamp((flow - totals[rung]) / (totals[rung + 1] - totals[rung] || 1), 0, 1);
    const [below, above] = [rungs[rung], rungs[rung + 1]];
    return units.reduce(
      (power, unit, at) => power + unit.powerAt(below[at] + share * (above[at] - below[at]), head),
      0,
    );
  }
  return { commitment, takes: [totals[0], totals[3]], key: most.join(), powerAt };
}

/** Like units must be the same object. */
export function dispatchUnits(units: readonly UnitCurve[], head: number): Dispatch {
  const full = fullFlow(units);
  const atRest = commit(
    units.map(() => AT_REST),
    units.map(() => 0),
  );
  const pieces: Piece[] = [{ from: 0, commitment: atRest }];
  const flowByPower: [number, number][] = [[0, 0]];
  if (full === 0) return { pieces, flowByPower };

  const [cell, slack] = [full / FLOW_CELLS, ROUNDING * full];
  const atCapacity = units.map((unit) => unit.flowAtCapacity(head));
  const consider = (commitment: Commitment): Candidate => candidate(units, head, atCapacity, commitment);
  const proposals = proposeCommitments(units, head, cell).map((each) => each && consider(each));
  const reached = reachableFlows(units);
  // Each unit's limits were rounded to a cell, so a combination may have been proposed that far from where it fits.
  const reach = Math.ceil(units.length / 2) + 1;
  const offsets = range(2 * reach + 1).map((index) => (index % 2 === 0 ? -index / 2 : (index + 1) / 2));
  function proposedNear(flow: number): Candidate[] {
    const byBands = new Map<string, Candidate>();
    for (const offset of offsets) {
      const each = proposals[Math.round(flow / cell) + offset];
      if (each && !byBands.has(each.key)) byBands.set(each.key, each);
    }
    // Next to a limit, the cells on either side may load the same units differently.
    const neighbours = [-1, 0, 1, 2].flatMap((offset) => proposals[Math.floor(flow / cell) + offset] ?? []);
    return [...new Set([...byBands.values(), ...neighbours])];
  }

  function notePower(chosen: Candidate, from: number, to: number): void {
    const [[before, lastFlow], first, last] = [
      flowByPower[flowByPower.length - 1],
      chosen.powerAt(from),
      chosen.powerAt(to),
    ];
    if (Math.max(first, last) <= before * (1 + 1e-12)) return;
    const passes = first >= before ? from : from + ((to - from) * (before - first)) / (last - first);
    if (passes > lastFlow + 4 * slack) flowByPower.push([before, passes]);
    if (first > before * (1 + 1e-9)) flowByPower.push([first, from]);
    if (last > first) flowByPower.push([last, to]);
  }

  let current = consider(atRest);
  let covered = slack;
  for (const [least, most] of reached[units.length]) {
    for (let from = Math.max(least - slack, covered); from < most + slack; from = covered) {
      const near = proposedNear(from);
      const takesIt = ({ takes }: Candidate): boolean => takes[0] - 2 * slack <= from && from < takes[1] + slack;
      const able = [current, ...near].filter(takesIt);
      if (able.length === 0) able.push(consider(anyCommitment(units, reached, from + 3 * slack)));
      const edges = [...able, ...near].flatMap(({ takes }) => [takes[0] - slack, takes[1] + slack]);
      const nextCell = (Math.floor(from / cell + 1e-6) + 1) * cell;
      const to = Math.min(nextCell, most + slack, ...edges.filter((edge) => edge > from + slack / 2));
      const powers = able.map((each) => each.powerAt((from + to) / 2));
      const top = Math.max(...powers);
      const chosen = able[powers.findIndex((power) => power >= top * (1 - WORTH_A_CHANGE))];
      if (chosen !== current) pieces.push({ from: covered, commitment: chosen.commitment });
      notePower(chosen, clamp(from, least, most), clamp(to, least, most));
      [current, covered] = [chosen, to];
    }
  }
  // At a lower head than this, flows beyond the one that reaches the installed power still add to it.
  const [topPower, topFlow] = flowByPower[flowByPower.length - 1];
  if (topFlow > 0 && topFlow < full) flowByPower.push([(topPower * full) / topFlow, full]);
  return { pieces, flowByPower };
}
