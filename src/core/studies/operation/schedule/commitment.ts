/**
 * A plant's units in one step of the programme. Like units are counted, and not told apart, which spares the search
 * from trying the same plan under every order of their names.
 */
import { sum } from '../../../base/arrays.ts';
import { WATER_POWER } from '../../../base/units.ts';
import { bestEfficiency, type Band, type Plant, type UnitGroup } from '../../../engine/model.ts';
import {
  constant,
  minus,
  plus,
  single,
  times,
  type Builder,
  type Expression,
} from '../../../numerics/linear-programming.ts';
import { evenly } from '../envelope.ts';
import { concaveCorners, cornersAtHead, IDLING, type Point } from './unit-ranges.ts';

export interface StepBuilder extends Builder {
  /** A whole number from 0 to `most`. */
  count(most: number): Expression;
  /** Money, for each unit of the expression. */
  charge(expression: Expression, price: number): void;
}

export interface GroupInStep {
  readonly group: UnitGroup;
  readonly ranges: readonly Band[];
  /** The units that are in service for the whole step. */
  readonly available: number;
}

interface GroupColumns {
  readonly group: UnitGroup;
  /** How many units run in each range, and their flow together. */
  readonly ranges: readonly { readonly band: Band; readonly count: Expression; readonly flow: Expression }[];
  readonly running: Expression;
  readonly pumping: Expression;
  readonly pumped: Expression;
}

export interface Commitment {
  readonly groups: readonly GroupColumns[];
  readonly head: number;
  readonly flow: Expression;
  readonly mostFlow: number;
  readonly pumped: Expression;
  /** Net of pumping. */
  readonly power: Expression;
}

export interface Heads {
  readonly byFlow: (flow: number) => number;
  /** The plant's flow at whose head the units' power is read. */
  readonly likelyFlow: number;
  /** Undefined where the plant cannot pump. */
  readonly pumping?: number;
}

/** A mean of points, with weights that add up to `total`. */
function mixPoints(
  builder: Builder,
  points: readonly Point[],
  total: Expression,
): Record<'flow' | 'power', Expression> {
  const weights = points.map(() => builder.column(0, Infinity));
  builder.row(0, minus(plus(...weights.map(single)), total), 0);
  return {
    flow: weights.map((column, at) => [column, points[at][0]]),
    power: weights.map((column, at) => [column, points[at][1]]),
  };
}

/** What the plant gains or loses where its flow leaves another head than the likely: ρ g η · Q · (H(Q) − H(likely)). */
function addHeadCorrection(
  builder: Builder,
  plant: Plant,
  heads: Heads,
  flow: Expression,
  mostFlow: number,
): Expression {
  const { byFlow, likelyFlow } = heads;
  const efficiency =
    sum((plant.unitGroups ?? []).map((group) => group.count * group.fullFlow * bestEfficiency(group))) / plant.fullFlow;
  const flows = [...new Set([...evenly(0, mostFlow, 7), Math.min(likelyFlow, mostFlow)])].sort((a, b) => a - b);
  const points = flows.map((at): Point => [at, WATER_POWER * efficiency * at * (byFlow(at) - byFlow(likelyFlow))]);
  if (points.every(([, power]) => Math.abs(power) < 1e-6 * plant.capacity)) return [];
  const mixed = mixPoints(builder, concaveCorners(points, 1e-4 * plant.capacity), constant(1));
  builder.row(0, minus(mixed.flow, flow), 0);
  return mixed.power;
}

function addPumps(builder: StepBuilder, { group, available }: GroupInStep): Record<'pumping' | 'pumped', Expression> {
  const { pumpFlow, startCost } = group;
  if (pumpFlow === undefined) return { pumping: [], pumped: [] };
  const [pumping, pumped] = [builder.count(available), single(builder.column(0, available * pumpFlow))];
  // Pumps have one speed. All but the last run for the whole step.
  const lacking = minus(times(pumping, pumpFlow), pumped);
  builder.row(0, lacking, startCost > 0 ? (1 - IDLING) * pumpFlow : Infinity);
  return { pumping, pumped };
}

function chargeStarts(builder: StepBuilder, { startCost }: UnitGroup, now: Expression, before: Expression = []): void {
  if (startCost === 0 || now.length === 0) return;
  const starts = single(builder.column(0, Infinity));
  builder.row(0, minus(starts, minus(now, before)), Infinity);
  builder.charge(starts, startCost);
}

/** Before the first step, with no `before`, the units are at rest. */
export function commitUnits(
  builder: StepBuilder,
  plant: Plant,
  groups: readonly GroupInStep[],
  heads: Heads,
  before?: Commitment,
): Commitment {
  const head = heads.byFlow(heads.likelyFlow);
  const powers: Expression[] = [];
  let mostFlow = 0;
  const columns = groups.map((inStep, index): GroupColumns => {
    const { group, available } = inStep;
    const corners = cornersAtHead(group, inStep.ranges, head);
    const ranges = corners.map((points, at) => {
      const count = builder.count(available);
      const { flow, power } = mixPoints(builder, points, count);
      powers.push(power);
      return { band: [inStep.ranges[at][0], points.at(-1)?.[0] ?? 0] as const, count, flow };
    });
    const running = plus(...ranges.map(({ count }) => count));
    if (ranges.length > 1) builder.row(0, running, available);
    mostFlow += available * Math.max(...ranges.map(({ band }) => band[1]));
    const { pumping, pumped } = heads.pumping === undefined ? { pumping: [], pumped: [] } : addPumps(builder, inStep);
    powers.push(times(pumped, (-WATER_POWER * (heads.pumping ?? 0)) / group.pumpEfficiency));
    chargeStarts(builder, group, running, before?.groups[index].running);
    chargeStarts(builder, group, pumping, before?.groups[index].pumping);
    return { group, ranges, running, pumping, pumped };
  });
  const flow = single(builder.column(0, mostFlow));
  builder.row(0, minus(flow, plus(...columns.flatMap(({ ranges }) => ranges.map((each) => each.flow)))), 0);
  const power = plus(...powers, mostFlow > 0 ? addHeadCorrection(builder, plant, heads, flow, mostFlow) : []);
  return { groups: columns, head, flow, mostFlow, pumped: plus(...columns.map(({ pumped }) => pumped)), power };
}
