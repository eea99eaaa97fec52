/**
 * Perfect foresight by deterministic dynamic programming: once over every storage that can be reached, and then in
 * ever narrower corridors about the best path (Heidari et al., 1971). Each path is one that the simulator can follow.
 */
import { clamp, range, sum } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { lengthInYears } from '../../base/time.ts';
import { timelineOf } from '../../engine/model.ts';
import { compileProbe, currentParameters, runProbe } from '../../engine/runs.ts';
import type { Heartbeat } from '../../numerics/learning.ts';
import { openDecision, operate, ownName, ownRule, windowPeriod, seriesByStep, type Site, type Window } from './site.ts';
import { trajectoryProbe, type Trajectory } from './trajectory.ts';
import { createTransition, type StorageTargets, type Outcomes, type Transition } from './transition.ts';

/** Grid points on each side of the middle in the first pass, whose cost grows with their square. */
const coarseHalfWidth = (steps: number): number => Math.round(clamp(Math.sqrt(500_000 / steps), 10, 30));
/** The same in a corridor. */
const CORRIDOR_HALF_WIDTH = 4;
const MOST_CORRIDORS = 60;
/** A corridor narrows once a pass gains less than this share of the energy, and this many times in all. */
const LEAST_GAIN = 2e-6;
const NARROWINGS = 7;

interface Stage extends StorageTargets {
  readonly lowest: number;
  readonly highest: number;
}

interface Path {
  readonly storages: Float64Array;
  readonly releases: Float64Array;
  /** GWh, after the charge for storage. */
  readonly energy: number;
}

interface Problem {
  readonly start: number;
  readonly waterValue: number;
  readonly heartbeat: Heartbeat;
}

function storageGrid({ middle, spacing, lowest, highest }: Stage, reach: number): number[] {
  return range(2 * reach + 1).map((index) => clamp(middle + (index - reach) * spacing, lowest, highest));
}

/** Bellman's equation, V(t, s) = max over releases of energy + V(t + 1, s′), with V linear between grid points. */
function bellmanMaximiser(
  stage: Stage,
  reach: number,
  valueToGo: readonly number[],
  waterValue: number,
): (outcomes: Outcomes) => [choice: number, energy: number] {
  const points = storageGrid(stage, reach);
  const last = points.length - 1;
  function valueAt(storage: number): number {
    // V is flat above the grid, and falls at twice the water value below it, so that no path gains by leaving it.
    if (storage >= points[last]) return valueToGo[last];
    if (storage <= points[0]) return valueToGo[0] - 2 * waterValue * (points[0] - storage);
    const cell = clamp(Math.floor((storage - stage.middle) / stage.spacing) + reach, 0, last - 1);
    const width = points[cell + 1] - points[cell];
    return width > 0
      ? valueToGo[cell] + ((valueToGo[cell + 1] - valueToGo[cell]) * (storage - points[cell])) / width
      : valueToGo[cell];
  }
  return ([storages, energies]) => {
    let [choice, best] = [0, -Infinity];
    for (let index = 0; index < storages.length; index++) {
      const total = energies[index] + valueAt(storages[index]);
      if (total <= best) continue;
      best = total;
      choice = index;
    }
    return [choice, best];
  };
}

/** `stages` give the storages at the end of each step. */
function solve(
  { start, waterValue, heartbeat }: Problem,
  transition: Transition,
  reach: number,
  stages: readonly Stage[],
): Path {
  const count = stages.length;
  const maximisers = new Array<ReturnType<typeof bellmanMaximiser>>(count);
  let valueToGo = storageGrid(stages[count - 1], reach).map((storage) => waterValue * (storage - start));
  for (let step = count - 1; step >= 0; step--) {
    if (step % 256 === 0) heartbeat();
    const choose = (maximisers[step] = bellmanMaximiser(stages[step], reach, valueToGo, waterValue));
    if (step > 0)
      valueToGo = transition(
        step,
        storageGrid(stages[step - 1], reach),
        stages[step],
        (outcomes) => choose(outcomes)[1],
      );
  }
  const [storages, releases, energies] = [0, 1, 2].map(() => new Float64Array(count));
  for (let step = 0; step < count; step++) {
    transition(step, [step === 0 ? start : storages[step - 1]], stages[step], (outcomes) => {
      const [choice] = maximisers[step](outcomes);
      [storages[step], energies[step], releases[step]] = outcomes.map((values) => values[choice]);
    });
  }
  return { storages, releases, energy: sum(energies) + waterValue * (storages[count - 1] - start) };
}

export interface Plan {
  /** As requested. The outlets' capacity may allow less. */
  readonly releases: Float64Array;
  /** GWh a year, as the dynamic programme reckons it. */
  readonly energyPerYear: number;
}

export function planWithForesight(site: Site, window: Window, onProgress: OnProgress = () => {}): Plan {
  const operated = operate(site, openDecision(site.reservoir), windowPeriod(site, window));
  const { graph, timeline } = operated.setting.clock;
  const fixed = currentParameters(site.model);
  // Releasing nothing and releasing all that can be released bound the feasible storages.
  const [fullest, emptiest] = compileProbe(
    graph,
    trajectoryProbe(operated.decision),
    2,
  )([0, 1e9].map((release) => ({ parameters: [...fixed, release], member: 0 })));
  const wide = coarseHalfWidth(timeline.count);
  const whole = range(timeline.count).map((step): Stage => {
    const [a, b] = [emptiest.storage[step], fullest.storage[step]];
    const [lowest, highest] = [Math.min(a, b), Math.max(a, b)];
    return { lowest, highest, middle: (lowest + highest) / 2, spacing: (highest - lowest) / (2 * wide) };
  });
  let narrowings = 0;
  const heartbeat = (): void => onProgress(narrowings / NARROWINGS);
  const problem = { start: fullest.opening[0], waterValue: site.waterValue, heartbeat };
  const evenly = (count: number): number[] => range(count + 1).map((index) => index / count);
  let best = solve(problem, createTransition(operated, site.fullFlow, wide, evenly(10)), wide, whole);

  const narrow = createTransition(operated, site.fullFlow, CORRIDOR_HALF_WIDTH, evenly(1));
  let spacing = whole.reduce((widest, stage) => Math.max(widest, stage.spacing), 0) / 2;
  for (let pass = 0; pass < MOST_CORRIDORS && narrowings < NARROWINGS; pass++) {
    const corridor = whole.map((stage, step) => ({ ...stage, middle: best.storages[step], spacing }));
    const path = solve(problem, narrow, CORRIDOR_HALF_WIDTH, corridor);
    if (!(path.energy - best.energy > LEAST_GAIN * Math.abs(best.energy)))
      [spacing, narrowings] = [spacing / 3, narrowings + 1];
    if (path.energy > best.energy) best = path;
  }
  return { releases: best.releases, energyPerYear: best.energy / lengthInYears(timeline) };
}

/** Runs given releases through the simulator, as a rule that follows a series. */
export function replay(site: Site, window: Window, releases: Float64Array): Trajectory {
  const period = windowPeriod(site, window);
  const series = seriesByStep(ownName('releases'), 'flow', releases, timelineOf(site.model, period));
  const flow = { kind: 'series', name: series.name };
  const rule = ownRule(site.reservoir, 'replay', { kind: 'release', limit: 'exactly', flow });
  const operated = operate(site, { rules: [rule], series: [series] }, period);
  return runProbe(operated, trajectoryProbe(operated.decision))[0];
}
