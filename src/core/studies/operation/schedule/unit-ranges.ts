/** A unit's power against its flow, as concave pieces that a mixed-integer programme can choose between. */
import { range } from '../../../base/arrays.ts';
import type { Band, UnitGroup } from '../../../engine/model.ts';
import { unitCurve } from '../../../engine/simulation.ts';
import { interpolate } from '../../../numerics/kernel.ts';
import { evenly } from '../envelope.ts';

export type Point = readonly [flow: number, power: number];

/** Shares of a unit's power: by which a piece may promise too much, and within which a corner is dropped. */
const [MOST_PROMISED, STRAIGHT_ENOUGH] = [0.01, 5e-4];
const MOST_SPLITS = 2;
/** The simulator counts a start after any step with no flow. So a unit that stays on takes this share of its full flow. */
export const IDLING = 0.01;

/** The corners of the least concave line over points that rise in flow. */
export function concaveCorners(points: readonly Point[], tolerance: number): Point[] {
  if (points.length <= 2) return [...points];
  const [[fromFlow, fromPower], [toFlow, toPower]] = [points[0], points[points.length - 1]];
  const above = points.map(
    ([flow, power]) => power - fromPower - ((toPower - fromPower) * (flow - fromFlow)) / (toFlow - fromFlow),
  );
  const highest = above.indexOf(Math.max(...above.slice(1, -1)), 1);
  if (!(above[highest] > tolerance)) return [points[0], points[points.length - 1]];
  return [
    ...concaveCorners(points.slice(0, highest + 1), tolerance),
    ...concaveCorners(points.slice(highest), tolerance).slice(1),
  ];
}

function samplePower(group: UnitGroup, [least, most]: Band, head: number): Point[] {
  const loads = group.efficiencyByHead?.columns ?? group.efficiency.map(([load]) => load);
  const kinks = loads.map((load) => load * group.fullFlow).filter((flow) => least < flow && flow < most);
  const { powerAt } = unitCurve(group);
  return [...new Set([...evenly(least, most, 9), ...kinks])]
    .sort((a, b) => a - b)
    .map((flow) => [flow, powerAt(flow, head)]);
}

function splitWhereConvex(group: UnitGroup, band: Band, head: number, splits: number): Band[] {
  const points = samplePower(group, band, head);
  const corners = concaveCorners(points, 0);
  const line = { x: corners.map(([flow]) => flow), y: corners.map(([, power]) => power) };
  const promised = points.map(([flow, power]) => interpolate(line, flow) - power);
  const worst = promised.indexOf(Math.max(...promised));
  if (splits === 0 || !(promised[worst] > MOST_PROMISED * group.capacity)) return [band];
  const [at] = points[worst];
  return [[band[0], at] as const, [at, band[1]] as const].flatMap((part) =>
    splitWhereConvex(group, part, head, splits - 1),
  );
}

/** The flows between a unit's least flow, rough zones and full flow, split where its power is far from concave. */
export function operatingRanges(group: UnitGroup, head: number): Band[] {
  const idling = group.startCost > 0 ? IDLING * group.fullFlow : 0;
  return unitCurve(group).bands.flatMap(([least, most]) =>
    splitWhereConvex(group, [Math.min(most, Math.max(least, idling)), most], head, MOST_SPLITS),
  );
}

/** The corners of each range at a head. A unit takes no more than its installed power needs, so a range may have none. */
export function cornersAtHead(group: UnitGroup, ranges: readonly Band[], head: number): Point[][] {
  const intake = Math.max(ranges[0][0], unitCurve(group).flowAtCapacity(head));
  return ranges.map(([least, most]) =>
    least > intake
      ? []
      : concaveCorners(samplePower(group, [least, Math.min(most, intake)], head), STRAIGHT_ENOUGH * group.capacity),
  );
}

/**
 * The flows of `count` like units that share `flow` within a range: some at its least and the others alike, whichever
 * yields most. Where starts are free, fewer may run.
 */
export function shareFlow(group: UnitGroup, [least, most]: Band, count: number, flow: number, head: number): number[] {
  const { powerAt } = unitCurve(group);
  const slack = 1e-6 * group.fullFlow;
  let best = { flows: range(count).map(() => flow / count), power: -Infinity };
  for (let running = group.startCost > 0 ? Math.max(count, 1) : 1; running <= count; running++) {
    for (let low = 0; low < running; low++) {
      const each = (flow - low * least) / (running - low);
      const power = low * powerAt(least, head) + (running - low) * powerAt(each, head);
      if (each < least - slack || each > most + slack || power <= best.power + 1e-9 * group.capacity) continue;
      best = { flows: range(running).map((unit) => (unit < running - low ? each : least)), power };
    }
  }
  return best.flows;
}
