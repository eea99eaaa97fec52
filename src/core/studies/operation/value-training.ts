/**
 * Water values by stochastic dual dynamic programming over a year that repeats. Each round solves one year, which ends
 * on the values that the round before found for its start, and has its power linearised about that round's mean path.
 */
import { mean, range, sum } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import {
  backwardPass,
  cutAt,
  evaluateExpression,
  forwardPass,
  futureCostAt,
  highestCut,
  mergeCuts,
  NO_CUTS,
  optimalityGaps,
  type FutureCost,
  type Policy,
  type Solver,
  type State,
} from '../../numerics/linear-programming.ts';
import { below, seedRandom, uniform, type RandomState } from '../../numerics/statistics.ts';
import type { Basin } from './basin.ts';
import type { WaterValues } from './end-value.ts';
import { typicalYear, type OperatingPath, type TypicalYear } from './value-stages.ts';

/** One worker's part of an iteration. */
export interface Pass extends Pick<Policy, 'futures'> {
  readonly starts: readonly State[];
  readonly seed: number;
  /** Counts the passes, each of which has its own random numbers. */
  readonly index: number;
}

export interface Improvement {
  readonly found: readonly FutureCost[];
  readonly ends: readonly State[];
}

export interface Appraisal extends OperatingPath {
  /** Money a year: the policy's cost above the lower bound, and all that it buys, sells and is fined. */
  readonly gap: number;
  readonly turnover: number;
}

/** Where the work is done: in this thread, or across workers. */
export interface ValueWorkers {
  year(path?: OperatingPath): Promise<TypicalYear | undefined>;
  improve(year: TypicalYear, pass: Pass): Promise<Improvement>;
  appraise(year: TypicalYear, pass: Pass, withGap: boolean): Promise<Appraisal>;
}

const atFilling = ({ ranges }: TypicalYear, filling: number): number[] =>
  ranges.map(([floor, full]) => floor + filling * (full - floor));

/** States that the policy may never visit, but an operator may: all lakes at one filling, and one lake apart. */
function exploringStates(year: TypicalYear, visited: readonly State[], index: number, random: RandomState): State[] {
  // Steps of the golden ratio fill a range evenly, however few are taken.
  const storages = atFilling(year, (0.5 + index * 0.618034) % 1);
  const together = [...storages, visited[0][storages.length]];
  if (storages.length === 1) return [together];
  const lake = below(random, storages.length);
  return [together, visited[visited.length - 1].with(lake, atFilling(year, uniform(random))[lake])];
}

/** With no cuts yet, it only goes backwards, from the points that each stage lists. */
export function improveValues(solver: Solver, year: TypicalYear, { futures, starts, seed, index }: Pass): Improvement {
  const policy = { stages: year.stages, futures };
  const tried = futures.map(({ points }) => points);
  if (futures[0].cuts.length === 0) return { found: backwardPass(solver, policy, tried), ends: starts };
  const random = seedRandom(seed, index);
  const paths = forwardPass(solver, policy, starts, random, index % PASSES);
  const points = year.stages.map((_, at) => {
    const visited = paths.map(({ states }) => states[at]);
    return [...visited, ...exploringStates(year, visited, index, random)];
  });
  return { found: backwardPass(solver, policy, points), ends: paths.map(({ states }) => states[year.stages.length]) };
}

function meanOfLists(lists: readonly (readonly number[])[]): number[] {
  return lists[0].map((_, at) => mean(lists.map((list) => list[at])));
}

/** Simulated years for the mean path. Two of them are also solved for every opening, to find the gap. */
const YEARS_PER_START = 6;

export function appraiseValues(solver: Solver, { stages }: TypicalYear, pass: Pass, withGap: boolean): Appraisal {
  const policy = { stages, futures: pass.futures };
  const starts = range(YEARS_PER_START).flatMap(() => pass.starts);
  const paths = forwardPass(solver, policy, starts, seedRandom(pass.seed, pass.index));
  const turnovers = paths.flatMap(({ solutions }) =>
    stages.map(
      ({ problem, future, moneyUnit }, at) =>
        moneyUnit *
        sum(solutions[at].map((value, column) => (column === future ? 0 : Math.abs(value * problem.cost[column])))),
    ),
  );
  return {
    storages: stages.map((_, at) => meanOfLists(paths.map(({ states }) => states[at].slice(0, -1)))),
    turbines: stages.map(({ turbines }, at) =>
      meanOfLists(paths.map(({ solutions }) => turbines.map((flow) => evaluateExpression(flow, solutions[at])))),
    ),
    gap: withGap ? mean(optimalityGaps(solver, policy, paths.slice(0, 2 * pass.starts.length))) : NaN,
    turnover: sum(turnovers) / paths.length,
  };
}

function valueWorkersHere(solver: Solver, basin: Basin, calendarYear: number): ValueWorkers {
  return {
    year: (path) => Promise.resolve(typicalYear(solver, basin, calendarYear, path)),
    improve: (year, pass) => Promise.resolve(improveValues(solver, year, pass)),
    appraise: (year, pass, withGap) => Promise.resolve(appraiseValues(solver, year, pass, withGap)),
  };
}

export interface Effort {
  /** The rounds before the last, and the iterations of each. */
  readonly fewestRounds: number;
  readonly mostRounds: number;
  readonly iterations: number;
  /** The last round goes on, by as many iterations at a time, until its gap is closed or it has done so this often. */
  readonly mostChecks: number;
  readonly seed: number;
}

const USUAL_EFFORT: Effort = { fewestRounds: 3, mostRounds: 6, iterations: 4, mostChecks: 8, seed: 1 };

/** An iteration is cut into this many passes whatever the number of workers, so that the result is the same. */
const PASSES = 2;
const PATHS_PER_PASS = 2;
/** The rounds end when the worth of the upper half of the lakes at New Year changes by less than this share. Short rounds waver by half of it. */
const SETTLED = 0.1;
/** Shares of the turnover: the gap that is aimed at, and one that earns a warning. */
const [GAP_AIMED_AT, GAP_WARNED_OF] = [0.002, 0.05];

interface Round {
  readonly year: TypicalYear;
  futures: readonly FutureCost[];
  starts: readonly (readonly State[])[];
}

/** The same cuts as costs above that of being full after a normal stage, each with one point at which it is the highest. */
function aboveFull(year: TypicalYear, { cuts, points }: FutureCost): FutureCost {
  const whenFull = futureCostAt(cuts, [...atFilling(year, 1), 1]);
  const kept = new Map(points.map((point) => [highestCut(cuts, point), point]));
  return { cuts: [...kept.keys()].map((cut) => cut.with(0, cut[0] - whenFull)), points: [...kept.values()] };
}

const blendPaths = (paths: readonly OperatingPath[]): OperatingPath => ({
  storages: paths[0].storages.map((_, at) => meanOfLists(paths.map(({ storages }) => storages[at]))),
  turbines: paths[0].turbines.map((_, at) => meanOfLists(paths.map(({ turbines }) => turbines[at]))),
});

/** Undefined where no whole year comes before. */
export async function trainWaterValues(
  workers: ValueWorkers,
  onProgress?: OnProgress,
  { fewestRounds, mostRounds, iterations, mostChecks, seed }: Effort = USUAL_EFFORT,
): Promise<WaterValues | undefined> {
  const first = await workers.year();
  if (!first) return undefined;
  let [passesDone, iterationsDone] = [0, 0];
  const expectedIterations = iterations * (fewestRounds + 1 + mostChecks);
  const spreadStates = (count: number): State[][] =>
    range(PASSES).map((pass) =>
      range(count).map((at) => [...atFilling(first, (at * PASSES + pass + 0.5) / (count * PASSES)), 1]),
    );
  const passes = ({ futures, starts }: Round): Pass[] =>
    starts.map((own) => ({ futures, starts: own, seed, index: passesDone++ }));

  async function improve(round: Round, work = passes(round)): Promise<void> {
    const results = await Promise.all(work.map((pass) => workers.improve(round.year, pass)));
    round.futures = round.futures.map((future, at) => mergeCuts(future, ...results.map(({ found }) => found[at])));
    round.starts = results.map(({ ends }) => ends);
  }

  async function iterate(round: Round): Promise<void> {
    for (let iteration = 0; iteration < iterations; iteration++) {
      await improve(round);
      iterationsDone++;
      onProgress?.(Math.min(1, iterationsDone / expectedIterations));
    }
  }

  /** The cuts of the round before do not hold in this one, but its latest points are where to lay the first. */
  async function openRound(year: TypicalYear, end: FutureCost, before?: Round): Promise<Round> {
    const futures = [...year.stages.map(() => NO_CUTS), end];
    const round = { year, futures, starts: before?.starts ?? spreadStates(PATHS_PER_PASS) };
    const pointsFor = (at: number, pass: number): State[] =>
      before?.futures[at].points.slice(-(PATHS_PER_PASS + 2) * PASSES).filter((_, index) => index % PASSES === pass) ??
      spreadStates(2)[pass];
    const work = passes(round).map((pass, index) => ({
      ...pass,
      futures: futures.map((future, at) => (future === end ? end : { cuts: [], points: pointsFor(at, index) })),
    }));
    await improve(round, work);
    return round;
  }

  async function appraise(round: Round, withGap: boolean): Promise<Appraisal> {
    const parts = await Promise.all(passes(round).map((pass) => workers.appraise(round.year, pass, withGap)));
    const [gap, turnover] = [mean(parts.map((part) => part.gap)), mean(parts.map((part) => part.turnover))];
    return { ...blendPaths(parts), gap: Math.max(0, gap), turnover };
  }

  const halfFull = [...atFilling(first, 0.5), 1];
  let end: FutureCost = { cuts: [[...first.flat, 0]], points: [halfFull] };
  let round = await openRound(first, end);
  let [rounds, change] = [1, Infinity];
  for (
    let path: OperatingPath | undefined;
    rounds <= mostRounds && (rounds <= fewestRounds || change > SETTLED);
    rounds++
  ) {
    await iterate(round);
    const start = aboveFull(first, round.futures[0]);
    const [now, before] = [start, end].map(({ cuts }) => futureCostAt(cuts, halfFull));
    // Water that is worth next to nothing has settled, however its worth wavers.
    const scale = Math.max(Math.abs(now), Math.abs(before), SETTLED * cutAt(first.flat, halfFull.slice(0, -1)));
    [end, change] = [start, Math.abs(now - before) / scale || 0];
    // Half a step towards the new path, or the rounds would swing between two.
    path = blendPaths([await appraise(round, false), ...(path ? [path] : [])]);
    round = await openRound((await workers.year(path)) ?? first, end, round);
  }
  let appraisal: Appraisal;
  let checks = 0;
  do {
    await iterate(round);
    appraisal = await appraise(round, true);
  } while (++checks < mostChecks && (checks < 2 || appraisal.gap > GAP_AIMED_AT * appraisal.turnover));

  const gapShare = appraisal.gap / appraisal.turnover || 0;
  const warnings = [
    ...first.warnings,
    ...(change > SETTLED
      ? [`It had not settled after ${rounds} years: that at New Year still changed by ${Math.round(100 * change)} %.`]
      : []),
    ...(gapShare > GAP_WARNED_OF
      ? [`It has not converged: its gap is ${Math.round(100 * gapShare)} % of a year’s trade and penalties.`]
      : []),
  ];
  return {
    stages: first.seasons.map(({ normal, spread, wettest }, at) => ({
      ...aboveFull(first, round.futures[at]),
      normal,
      spread,
      wettest,
      usualStorages: appraisal.storages[at],
    })),
    years: first.years,
    convergence: { rounds, iterations: iterationsDone, gap: appraisal.gap, gapShare, change },
    warnings: warnings.map((text) => `The value of the water left: ${text}`),
  };
}

/** In this thread, from the calendar years before `year`. */
export function computeWaterValues(
  solver: Solver,
  basin: Basin,
  year: number,
  effort?: Effort,
): Promise<WaterValues | undefined> {
  return trainWaterValues(valueWorkersHere(solver, basin, year), undefined, effort);
}
