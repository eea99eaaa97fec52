/** Finds the step at which a flood is routed: the longest that a shorter one bears out. */
import { z } from 'zod';
import { attempt, refuseProblems } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { AnySeries } from '../../base/series.ts';
import { MINUTES_PER_DAY, stepLengths, stepSchema, type Step } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Model } from '../model/model.ts';
import { faultsProbe } from '../runs/faults.ts';
import { prepare, runProbe } from '../runs/prepare.ts';
import { ofKind } from '../schema/elements/index.ts';
import type { Flood } from '../schema/floods.ts';
import { variableOf } from '../schema/values.ts';
import { allProbes, foldProbe, namedProbes, type Probe } from '../scope/probe.ts';
import { floodSize } from './hydrograph.ts';
import { highestArrivingFlow, pointsBelowDams } from './peaks.ts';
import { setUpFlood } from './setup.ts';

/** Each is at most half the one before, and is a whole number of minutes that divides the hour. */
const MINUTES = [60, 30, 15, 5, 2, 1];
const FEWEST_STEPS = 24;
const MOST_STEPS = 500_000;
/** In metres, and as a share. */
export const NO_CHANGE = { level: 0.005, flow: 0.002 };

/** The changes are the most that any peak level differs at the shorter step, in metres, and any peak flow, as a share. */
const stepCheckSchema = z.object({ shorter: stepSchema, levelChange: z.number(), flowChange: z.number() });
export type StepCheck = z.infer<typeof stepCheckSchema>;

/** It has no check where no shorter step could be run. */
export const settledStepSchema = z.object({ step: stepSchema, check: stepCheckSchema.optional() });
export type SettledStep = z.infer<typeof settledStepSchema>;

export function isSettled({ levelChange, flowChange }: StepCheck): boolean {
  return levelChange <= NO_CHANGE.level && flowChange <= NO_CHANGE.flow;
}

type Peaks = Record<'levels' | 'flows', number[]>;

function peaksAtStep(base: Model, stored: readonly AnySeries[], flood: Flood, step: Step): Peaks {
  const { model, series } = setUpFlood(base, stored, flood, step);
  const prepared = prepare(model, series, { noise: false });
  const { scope } = prepared.system;
  const { graph, network } = scope;
  const highest = (nodes: Node[]): Probe<number[]> =>
    allProbes(nodes.map((node) => foldProbe(graph, -Infinity, (sofar) => graph.max(sofar, node))));
  const lakes = ofKind(network.order, 'reservoir');
  const [{ faults, ...peaks }] = runProbe(
    prepared,
    namedProbes({
      levels: highest(lakes.map(({ name }) => scope.signal(variableOf(name, 'peakLevel')))),
      flows: highest([
        ...lakes.map(({ name }) => scope.signal(variableOf(name, 'peakOutflow'))),
        ...[...lakes, ...pointsBelowDams(network)].map((each) => highestArrivingFlow(prepared, flood, each)),
      ]),
      faults: faultsProbe(prepared),
    }),
  );
  refuseProblems(faults);
  return peaks;
}

function compare(longer: Peaks, finer: Peaks, shorter: Step): StepCheck {
  // A trickle is judged against the flood, or it would never settle.
  const least = Math.max(1e-3 * Math.max(...finer.flows), 1e-6);
  const change = (flow: number, at: number): number => Math.abs(longer.flows[at] - flow) / Math.max(flow, least);
  return {
    shorter,
    levelChange: Math.max(0, ...finer.levels.map((level, at) => Math.abs(longer.levels[at] - level))),
    flowChange: Math.max(0, ...finer.flows.map(change)),
  };
}

/** A flood that has a step of its own keeps it, and is only checked. */
export function settleStep(
  model: Model,
  series: readonly AnySeries[],
  flood: Flood,
  onProgress?: OnProgress,
): SettledStep {
  const length = 60 * floodSize(flood).hours + flood.runOn * MINUTES_PER_DAY;
  const inMinutes = (minutes: number): Step => ({ unit: 'minute', minutes });
  const first = flood.step ?? inMinutes(MINUTES.find((minutes) => length / minutes >= FEWEST_STEPS) ?? 1);
  const half = (stepLengths(first)[0] * MINUTES_PER_DAY) / 2 + 1e-9;
  const shorterSteps = MINUTES.filter((minutes) => minutes <= half && length / minutes <= MOST_STEPS).map(inMinutes);
  let [step, peaks] = [first, peaksAtStep(model, series, flood, first)];
  let last: SettledStep = { step };
  for (const [index, shorter] of shorterSteps.entries()) {
    onProgress?.(index / shorterSteps.length);
    // A long travel time may reach back over too many short steps.
    const { value: finer } = attempt(() => peaksAtStep(model, series, flood, shorter));
    if (!finer) break;
    last = { step, check: compare(peaks, finer, shorter) };
    if (flood.step || (last.check && isSettled(last.check))) return last;
    [step, peaks] = [shorter, finer];
  }
  // Nothing has settled: the shortest step is the best there is, and the last change says how good.
  return { step, check: last.check && { ...last.check, shorter: step } };
}
