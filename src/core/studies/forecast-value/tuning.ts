/** Finds one policy of a study, and runs it over each window. */
import { clamp, extent, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { integrateSpan, lengthInYears, monthSpans, yearSpans } from '../../base/time.ts';
import { DAY_ENERGY } from '../../base/units.ts';
import { timelineOf } from '../../engine/model.ts';
import { maximiseByCmaEs, type Found } from '../../numerics/optimisers.ts';
import { seedRandom } from '../../numerics/statistics.ts';
import { planWithForesight, replay } from './perfect.ts';
import { compilePolicy, firstGenes, informedGenes, type Design } from './policies.ts';
import type { Outcome, Performance } from './results.ts';
import { windowPeriod, WINDOWS, type Site, type Window } from './site.ts';
import { chargedEnergy, type Trajectory } from './trajectory.ts';

export interface Tested {
  readonly performance: Performance;
  /** Over all years. */
  readonly trajectory: Trajectory;
}

function measureOutcome(site: Site, window: Window, trajectory: Trajectory): Outcome {
  const timeline = timelineOf(site.model, windowPeriod(site, window));
  const { power, opening, storage } = trajectory;
  // Both in GWh a day.
  const generated = power.map((value) => value * DAY_ENERGY);
  const stored = storage.map((value, step) => (site.waterValue * (value - opening[step])) / timeline.days[step]);
  const months = monthSpans(timeline);
  const byMonth = (values: Float64Array): number[] =>
    range(12).map(
      (month) =>
        months.reduce((total, span) => total + (span.key % 12 === month ? integrateSpan(span, values) : 0), 0) /
        lengthInYears(timeline),
    );
  const energyPerYear = chargedEnergy(trajectory, timeline, site.waterValue);
  if (!Number.isFinite(energyPerYear))
    throw new InputError(`The rules of “${site.reservoir}” give no release on some steps. Check their formulas.`);
  return {
    energyPerYear,
    years: yearSpans(timeline, site.model.waterYearStart).map(
      (span) => integrateSpan(span, generated) + integrateSpan(span, stored),
    ),
    generated: byMonth(generated),
    stored: byMonth(stored),
  };
}

function test(site: Site, runOver: (window: Window) => Trajectory): Tested {
  const trajectory = runOver('all');
  const all = measureOutcome(site, 'all', trajectory);
  if (site.trainingSteps === site.inflow.length) return { trajectory, performance: { all, training: all } };
  const [training, heldOut] = (['training', 'heldOut'] as const).map((window) =>
    measureOutcome(site, window, runOver(window)),
  );
  return { trajectory, performance: { all, training, heldOut } };
}

/** Each window has its own plan, so that each has a true ceiling. The figures are those of the simulator's replay. */
export function testPerfect(site: Site, onProgress?: OnProgress): Tested & Pick<Design, 'lowestFilling'> {
  const tested = test(site, (window) => {
    const report = (fraction: number): void => onProgress?.((WINDOWS.indexOf(window) + fraction) / WINDOWS.length);
    return replay(site, window, planWithForesight(site, window, report).releases);
  });
  const [lowest] = extent(tested.trajectory.filling.subarray(0, site.trainingSteps));
  return { ...tested, lowestFilling: clamp(lowest, 0, 0.9) };
}

export interface Tuning {
  readonly design: Design;
  readonly evaluations: number;
  readonly seed: number;
  /** The baseline's genes, for an informed policy to start from. */
  readonly from?: readonly number[];
}

/** A baseline has many local optima: half of its evaluations go to several short tries, and half to the best. */
const TRIES = 4;
const LEAST_FOR_TRIES = 8000;
const SPREADS = { first: 0.1, onward: 0.03 };

export function tunePolicy(
  site: Site,
  { design, evaluations, seed, from }: Tuning,
  onProgress?: OnProgress,
): Tested & { genes: number[] } {
  const { energies } = compilePolicy(site, design, 'training');
  const random = seedRandom(seed, from ? 2 : 1);
  let spent = 0;
  function search(start: readonly number[], spread: number, budget: number): Found {
    const report = (done: number): void => onProgress?.((spent + done) / evaluations);
    const found = maximiseByCmaEs({
      start,
      spread,
      evaluations: budget,
      random,
      evaluate: energies,
      onProgress: report,
    });
    spent += budget;
    return found;
  }
  let start = from ? informedGenes(from, design) : firstGenes(site, design);
  let spread = from ? SPREADS.onward : SPREADS.first;
  if (!from && evaluations >= LEAST_FOR_TRIES) {
    const tries = range(TRIES).map(() => search(start, spread, Math.floor(evaluations / 2 / TRIES)));
    [start, spread] = [tries.reduce((a, b) => (b.value > a.value ? b : a)).point, SPREADS.onward];
  }
  const genes = search(start, spread, evaluations - spent).point;
  return { genes, ...test(site, (window) => compilePolicy(site, design, window).trajectory(genes)) };
}
