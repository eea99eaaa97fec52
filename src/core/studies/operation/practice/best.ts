/** The search for the best releases, knowing the whole flood. Every plan that it tries goes through the simulator. */
import { clamp, range, sum } from '../../../base/arrays.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { maximiseByCmaEs } from '../../../numerics/optimisers.ts';
import { seedRandom } from '../../../numerics/statistics.ts';
import { meanOfSteps } from '../morning/dam-settings.ts';
import { canPump, type PlanColumn } from '../morning/own-plan.ts';
import { compileTrack, outcomeProbe, type Outcome, type Track } from './course.ts';
import { cappedOutflows } from './first-guesses.ts';
import type { Measure } from './measure.ts';

/** A release is held through a block of periods. */
const MOST_BLOCKS = 36;
/** Wide moves first, to leave the plateaus where the outlets pass all that they can, and then fine ones. */
const SPREADS = [0.15, 0.02];
/** For each spread. A long flood in hours gets fewer tries. */
const TRIES = { stepsInAll: 750_000, fewest: 1500, most: 5000, forEachRelease: 250 };
/** A peak alone says nothing of the other steps, so the search is also drawn towards an even outflow. */
const EVENNESS = 0.2;
/** On a miss, for each m³/s that it could take off the peak of one block. */
const PENALTY = 2;

interface Found {
  readonly peak: number;
  readonly outcome: Outcome;
  /** By period. */
  readonly plan: readonly PlanColumn[];
}

/** Searches the releases of some dams, while the rules govern the others. Undefined if no try keeps the conditions. */
function searchDams(
  whole: Track,
  measure: Measure,
  dams: readonly number[],
  starts: readonly Outcome[],
  onProgress: OnProgress,
): Found | undefined {
  const { timeline } = whole.stretch;
  const count = whole.periods.length - 1;
  const periodsInBlock = Math.ceil(count / MOST_BLOCKS);
  const blocks = range(Math.ceil(count / periodsInBlock));
  const edges = [...blocks.map((block) => whole.periods[block * periodsInBlock]), timeline.count];
  const track = { ...whole, periods: edges };
  const planAt = (point: ArrayLike<number>): PlanColumn[] =>
    dams.map((dam, place) => ({
      reservoir: whole.basin.stores[dam].name,
      measure: 'flow',
      values: blocks.map((block) => point[place * blocks.length + block]),
    }));
  const run = compileTrack(track, planAt([]), (prepared) => outcomeProbe(track, prepared));
  const blockDays = timeline.length / blocks.length;

  let best: Found | undefined;
  function evaluate(points: readonly ArrayLike<number>[]): number[] {
    const plans = points.map(planAt);
    return run(plans).map((outcome, at) => {
      const [peak, missed] = [measure.peak(outcome), sum(measure.misses(outcome).map(({ size }) => size))];
      if (missed === 0 && peak < (best?.peak ?? Infinity)) best = { peak, outcome, plan: plans[at] };
      const rootMeanSquares = measure.lowest.map((dam) =>
        Math.sqrt(outcome.dams[dam].outflow.reduce((total, flow) => total + flow * flow, 0) / timeline.count),
      );
      return -(peak + EVENNESS * sum(rootMeanSquares) + (PENALTY * missed) / Math.min(1, blockDays));
    });
  }

  const highest = dams.map((dam) => Math.max(...starts.map((start) => start.dams[dam].peakOutflow), 1e-3));
  const pointOf = (flow: (dam: number, block: number, place: number) => number): number[] =>
    dams.flatMap((dam, place) => blocks.map((block) => flow(dam, block, place)));
  const capped = dams.map((dam) => cappedOutflows(whole.basin.stores[dam], starts[0].dams[dam], timeline, edges));
  const firstTries = [
    ...starts.map((start) =>
      pointOf((dam, block) =>
        Math.max(0, meanOfSteps(timeline, start.dams[dam].release, edges[block], edges[block + 1])),
      ),
    ),
    pointOf((dam) => Math.max(0, meanOfSteps(timeline, starts[0].dams[dam].release, 0, timeline.count))),
    ...range(capped[0].length).map((guess) => pointOf((_dam, block, place) => capped[place][guess][block])),
  ];
  const values = evaluate(firstTries);
  const start = firstTries[values.indexOf(Math.max(...values.filter(Number.isFinite)))] ?? firstTries[0];
  const evaluations = Math.min(
    TRIES.forEachRelease * start.length,
    clamp(Math.round(TRIES.stepsInAll / timeline.count), TRIES.fewest, TRIES.most),
  );
  SPREADS.reduce(
    (from, spread, round) =>
      maximiseByCmaEs({
        start: from,
        bounds: highest.flatMap((most) => blocks.map(() => [0, most] as const)),
        spread,
        evaluations,
        random: seedRandom(1),
        evaluate,
        onProgress: (done) => onProgress((round + done / evaluations) / SPREADS.length),
      }).point,
    start,
  );
  if (!best) return undefined;
  const byPeriod = ({ values: flows, ...column }: PlanColumn): PlanColumn => ({
    ...column,
    values: range(count).map((period) => flows[Math.floor(period / periodsInBlock)]),
  });
  return { ...best, plan: best.plan.map(byPeriod) };
}

/** First the lowest dams alone, and from there all together. A lake that is pumped into stays with its rules. `known` begins with the rules' outcome. */
export function searchPlans(
  track: Track,
  measure: Measure,
  known: readonly Outcome[],
  onProgress: OnProgress,
): (readonly PlanColumn[])[] {
  const { stores, model } = track.basin;
  const all = range(stores.length).filter((dam) => measure.lowest.includes(dam) || !canPump(model, stores[dam].name));
  const stages = all.length > measure.lowest.length ? [measure.lowest, all] : [all];
  const found: Found[] = [];
  stages.forEach((dams, stage) => {
    const starts = [...known, ...found.map(({ outcome }) => outcome)];
    const best = searchDams(track, measure, dams, starts, (fraction) => onProgress((stage + fraction) / stages.length));
    if (best) found.push(best);
  });
  return found.map(({ plan }) => plan);
}
