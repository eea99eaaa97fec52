/** The lines of a routed flood, step by step, and the peaks that are read from them. */
import { extent } from '../../../base/arrays.ts';
import { required } from '../../../base/errors.ts';
import { integrate, type Timeline } from '../../../base/time.ts';
import { DAY_VOLUME, type Quantity } from '../../../base/units.ts';
import { arrivingFlow, highestArrivingFlow } from '../../../engine/floods.ts';
import {
  partSignals,
  variableOf,
  VARIABLES,
  type Element,
  type Flood,
  type Reservoir,
  type Variable,
} from '../../../engine/model.ts';
import type { Prepared } from '../../../engine/runs.ts';
import { allProbes, mapProbe, namedProbes, stageAtFlow, traceProbe, type Probe } from '../../../engine/simulation.ts';
import type { LakeResult, Passage, Peak } from './result.ts';

/** A flow is its mean over each step, and a level is that at its end. */
export interface FloodLine {
  readonly element: string;
  /** Such as a gate. */
  readonly part?: string;
  readonly label: string;
  readonly quantity: Quantity;
  readonly values: Float64Array;
  readonly isWithoutDams?: boolean;
}

export interface Drawn<Result> {
  readonly result: Result;
  readonly lines: readonly FloodLine[];
}

/** The first step that reaches it, since a lake may stay at its peak, where rounding would pick any hour. */
function stepOfPeak(values: Float64Array): number {
  const [, highest] = extent(values);
  return Math.max(
    values.findIndex((value) => value >= highest - 1e-9 * Math.max(Math.abs(highest), 1)),
    0,
  );
}

/**
 * `highest` is within each step. A peak at the edge between two steps is the highest of both, and is timed at that
 * edge. Any other is timed at the middle of its step, rounded down to the minute.
 */
function peakWithinSteps(highest: Float64Array, { instants }: Timeline): Peak {
  const step = stepOfPeak(highest);
  const value = highest[step];
  const isShared = Math.abs(highest[step + 1] - value) <= 1e-9 * Math.abs(value);
  const middle = instants[step] + 60_000 * Math.floor((instants[step + 1] - instants[step]) / 120_000);
  return { value, time: isShared ? instants[step + 1] : middle };
}

export function lakeProbe(prepared: Prepared, flood: Flood, lake: Reservoir): Probe<Drawn<LakeResult>> {
  const { scope, decisions } = prepared.system;
  const { timeline } = scope;
  const trace = (variable: Variable): Probe<Float64Array> => traceProbe(scope.signal(variableOf(lake.name, variable)));
  const gates = partSignals(lake);
  const traces = namedProbes({
    gates: allProbes(gates.map((signal) => traceProbe(scope.signal(signal)))),
    before: traceProbe(required(decisions.get(lake.name), lake.name).pool.level),
    level: trace('level'),
    inflow: trace('inflow'),
    outflow: trace('outflow'),
    overtopping: trace('overtopping'),
    peakInflow: traceProbe(highestArrivingFlow(prepared, flood, lake)),
    peakOutflow: trace('peakOutflow'),
  });
  return mapProbe(traces, (found) => {
    const levels = new Float64Array(timeline.count + 1).fill(found.before[0]);
    levels.set(found.level, 1);
    const top = stepOfPeak(levels);
    const element = lake.name;
    return {
      result: {
        reservoir: lake.name,
        startLevel: levels[0],
        endLevel: levels[timeline.count],
        inflow: peakWithinSteps(found.peakInflow, timeline),
        outflow: peakWithinSteps(found.peakOutflow, timeline),
        level: { value: levels[top], time: timeline.instants[top] },
        crest: lake.crestLevel,
        overtopped: integrate(timeline, found.overtopping) * DAY_VOLUME,
      },
      lines: [
        { element, label: 'inflow', quantity: 'flow', values: found.inflow },
        { element, label: 'outflow', quantity: 'flow', values: found.outflow },
        { element, label: 'level', quantity: 'level', values: found.level },
        ...gates.map(({ part, variable }, at) => {
          const { label, quantity } = VARIABLES[variable];
          return { element, part, label, quantity, values: found.gates[at] };
        }),
      ],
    };
  });
}

/** Between the middles of the two steps on either side of half the rise, to the minute. */
function arrivalTime(flows: Float64Array, { instants }: Timeline): number | undefined {
  const [first, [, highest]] = [flows[0], extent(flows)];
  if (highest - first <= 0.01 * Math.abs(highest)) return undefined;
  const half = (first + highest) / 2;
  const step = flows.findIndex((flow) => flow >= half);
  const [before, after] = [step - 1, step].map((at) => (instants[at] + instants[at + 1]) / 2);
  const time = before + ((after - before) * (half - flows[step - 1])) / (flows[step] - flows[step - 1]);
  return 60_000 * Math.round(time / 60_000);
}

export function pointProbe(prepared: Prepared, flood: Flood, point: Element): Probe<Drawn<Passage>> {
  const { timeline, graph } = prepared.system.scope;
  const flows = [arrivingFlow(prepared, point), highestArrivingFlow(prepared, flood, point)];
  const stages = point.kind === 'junction' && point.rating ? flows.map((flow) => stageAtFlow(graph, point, flow)) : [];
  const element = point.name;
  return mapProbe(allProbes([...flows, ...stages].map(traceProbe)), ([flow, highest, ...found]) => {
    const [stage, highestStage] = [found.at(0), found.at(1)];
    return {
      result: {
        flow: peakWithinSteps(highest, timeline),
        stage: highestStage && extent(highestStage)[1],
        arrival: arrivalTime(flow, timeline),
      },
      lines: [
        { element, label: 'flow', quantity: 'flow', values: flow },
        ...(stage ? [{ element, label: 'stage', quantity: 'level' as const, values: stage }] : []),
      ],
    };
  });
}
