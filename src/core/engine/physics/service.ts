/** What dates of service do to a run. A step is in service, or out of it, as its middle day is. */
import { isoDate, lastDayOfStep, type Day, type Timeline } from '../../base/time.ts';
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import type { Element, Plant, Reservoir } from '../schema/elements/index.ts';
import { hasServiceDates, serviceDays, type Dated } from '../schema/service.ts';
import { damStages } from '../schema/stages.ts';
import type { Clock } from '../scope/scope.ts';

export function middleDay(timeline: Timeline, step: number): Day {
  return Math.floor((timeline.edges[step] + lastDayOfStep(timeline, step)) / 2);
}

/** 1 for each step in which all of them are in service, and else 0. */
export function serviceBySteps(timeline: Timeline, ...things: readonly Dated[]): Float64Array {
  const spans = things.map(serviceDays);
  return timeline.days.map((_, step) => {
    const day = middleDay(timeline, step);
    return Number(spans.every(([first, last]) => first <= day && day <= last));
  });
}

export function inService({ graph, column }: Clock, ...things: readonly Dated[]): Condition {
  return things.some(hasServiceDates)
    ? graph.less(
        0,
        column((timeline) => serviceBySteps(timeline, ...things)),
      )
    : graph.truth(true);
}

/** Nothing while any of them is out of service. */
export function whileInService(clock: Clock, value: Operand, ...things: readonly Dated[]): Node {
  return clock.graph.select(inService(clock, ...things), value, 0);
}

/** Something that follows from a dam's levels, as they are in each step. */
export function byStage(clock: Clock, reservoir: Reservoir, valueAt: (stage: Reservoir) => Node): Node {
  const [first, ...raised] = damStages(reservoir);
  return raised.reduce(
    (earlier, stage) => clock.graph.select(inService(clock, stage), valueAt(stage), earlier),
    valueAt(first),
  );
}

/** The plant with all its units out, in the steps in which it or its dam is out of service. */
export function withServiceOutages({ timeline }: Clock, plant: Plant, dam: Reservoir): Plant {
  if (![plant, dam].some(hasServiceDates)) return plant;
  const service = serviceBySteps(timeline, plant, dam);
  const [first, last] = [service.indexOf(1), service.lastIndexOf(1)];
  // They reach past the run, so that every piece of it has outages, and is worked out as the unbroken run is.
  const spans =
    first < 0
      ? [[timeline.first, timeline.last]]
      : [
          [timeline.first - 1, timeline.edges[first] - 1],
          [lastDayOfStep(timeline, last) + 1, timeline.last + 1],
        ];
  const outages = spans.map(([from, to]) => ({ from: isoDate(from), to: isoDate(to), units: plant.units }));
  const unitGroups = plant.unitGroups?.map((group) => ({
    ...group,
    outages: [...group.outages, ...outages.map((outage) => ({ ...outage, units: group.count }))],
  }));
  return { ...plant, outages: [...plant.outages, ...outages], ...(unitGroups && { unitGroups }) };
}

/** Out of service, a reach or a plant on the river takes nothing in, and the river passes it by. */
export function passOrGoRound<Passed extends { readonly outflow: Node }>(
  clock: Clock,
  element: Element,
  inflow: Node,
  pass: (inflow: Node) => Passed,
): Passed {
  if (!hasServiceDates(element) || (element.kind !== 'reach' && element.kind !== 'plant')) return pass(inflow);
  const entering = whileInService(clock, inflow, element);
  const passed = pass(entering);
  return { ...passed, outflow: clock.graph.add(passed.outflow, clock.graph.subtract(inflow, entering)) };
}
