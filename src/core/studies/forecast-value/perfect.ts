/**
 * Perfect foresight by deterministic dynamic programming: once over every storage that can be reached, and then in
 * ever narrower corridors about the best path (Heidari et al., 1971). Each path is one that the simulator can follow.
 */
import { range, sum } from '../../base/arrays.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { lengthInYears } from '../../base/time.ts';
import { timelineOf } from '../../engine/model.ts';
import { compileProbe, currentParameters, runProbe } from '../../engine/runs.ts';
import type { Heartbeat } from '../../numerics/learning.ts';
import { openDecision, operate, ownName, ownRule, windowPeriod, seriesByStep, type Site, type Window } from './site.ts';
import { trajectoryProbe, type Trajectory } from './trajectory.ts';
import { createTransition, type Aims, type Outcomes, type Transition } from './transition.ts';

/** Grid points on each side of the middle in the first pass, whose cost grows with their square. */
const reachFor = (steps: number): number => Math.round(Math.min(Math.max(Math.sqrt(500_000 / steps), 10), 30));
/** The same in a corridor. */
const NARROW = 4;
const MOST_CORRIDORS = 60;
/** A corridor narrows once a pass gains less than this share of the energy, and this many times in all. */
const LEAST_GAIN = 2e-6;
const NARROWINGS = 7;

interface Stage extends Aims {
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
  return range(2 * reach + 1).map((index) => Math.min(Math.max(middle + (index - reach) * spacing, lowest), highest));
}

/** The best of the releases tried, and the energy from there to the end. */
function chooser(
  stage: Stage,
  reach: number,
  toCome: readonly number[],
  waterValue: number,
): (outcomes: Outcomes) => [choice: number, energy: number] {
  const points = storageGrid(stage, reach);
  const last = points.length - 1;
  function valueAt(storage: number): number {
    // Outside the grid, water in excess is worth nothing and water lacking costs double: no path gains by leaving it.
    if (storage >= points[last]) return toCome[last];
    if (storage <= points[0]) return toCome[0] - 2 * waterValue * (points[0] - storage);
    const cell = Math.min(Math.max(Math.floor((storage - stage.middle) / stage.spacing) + reach, 0), last - 1);
    const width = points[cell + 1] - points[cell];
    return width > 0
      ? toCome[cell] + ((toCome[cell + 1] - toCome[cell]) * (storage - points[cell])) / width
      : toCome[cell];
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
  const choosers = new Array<ReturnType<typeof chooser>>(count);
  let toCome = storageGrid(stages[count - 1], reach).map((storage) => waterValue * (storage - start));
  for (let step = count - 1; step >= 0; step--) {
    if (step % 256 === 0) heartbeat();
    const choose = (choosers[step] = chooser(stages[step], reach, toCome, waterValue));
    if (step > 0)
      toCome = transition(step, storageGrid(stages[step - 1], reach), stages[step], (outcomes) => choose(outcomes)[1]);
  }
  const [storages, releases, energies] = [0, 1, 2].map(() => new Float64Array(count));
  for (let step = 0; step < count; step++) {
    transition(step, [step === 0 ? start : storages[step - 1]], stages[step], (outcomes) => {
      const [choice] = choosers[step](outcomes);
      [storages[step], energies[step], releases[step]] = outcomes.map((values) => values[choice]);
    });
  }
  return { storages, releases, energy: sum(energies) + waterValue * (storages[count - 1] - start) };
}

export interface Plan {
  /** As asked for: a limit of the works may release less. */
  readonly releases: Float64Array;
  /** GWh a year, by the programme's own count. */
  readonly energyPerYear: number;
}

export function planWithForesight(site: Site, window: Window, onProgress: OnProgress = () => {}): Plan {
  const operated = operate(site, openDecision(site.reservoir), windowPeriod(site, window));
  const { graph, timeline } = operated.setting.clock;
  const fixed = currentParameters(site.model);
  // No policy holds more than one that releases nothing, or less than one that releases all that it can.
  const [fullest, emptiest] = compileProbe(
    graph,
    trajectoryProbe(operated.decision),
    2,
  )([0, 1e9].map((release) => ({ parameters: [...fixed, release], member: 0 })));
  const wide = reachFor(timeline.count);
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

  const narrow = createTransition(operated, site.fullFlow, NARROW, evenly(1));
  let spacing = whole.reduce((widest, stage) => Math.max(widest, stage.spacing), 0) / 2;
  for (let pass = 0; pass < MOST_CORRIDORS && narrowings < NARROWINGS; pass++) {
    const corridor = whole.map((stage, step) => ({ ...stage, middle: best.storages[step], spacing }));
    const path = solve(problem, narrow, NARROW, corridor);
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
