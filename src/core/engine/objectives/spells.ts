/** Runs of steps in which a variable is on the wrong side of a threshold. */
import type { z } from 'zod';
import { dailyTimeline, isUnderADay } from '../../base/time.ts';
import { POWER_TOLERANCE } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { bracket } from '../formula/tokens.ts';
import { field, optional, sameAs, type Declared } from '../schema/fields.ts';
import { variableOf, type Amount, type VariableSignal } from '../schema/values.ts';
import { VARIABLES } from '../schema/variables.ts';
import { allProbes, mapProbe, stepsProbe, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import { dailyReducer } from './days.ts';
import type { Start } from './definition.ts';

export const targetFields = { of: field.variable('Of'), target: field.amount('Target', sameAs('of')) };
export interface Target {
  of: VariableSignal;
  target: Amount;
}

/** A demand where the model has one, and otherwise a flow in the river. */
export function supplyTarget({ diversion, reservoir, flow }: Start): Target {
  if (diversion === undefined) return { of: variableOf(reservoir, 'outflow'), target: flow };
  return { of: variableOf(diversion, 'delivered'), target: { kind: 'formula', text: `${bracket(diversion)}.demand` } };
}

type Side = 'above' | 'below';
export const sideField = field.choice('Side', { above: 'above', below: 'below' });

/** Values other than powers are exact but for rounding. */
const TOLERANCE = 1e-6;

export const judgedOnField = (absent: string): Declared<z.ZodOptional<z.ZodType<JudgedOn, JudgedOn>>> =>
  optional(
    field.choice(
      'Judged on',
      { days: 'each day’s mean, or its last level', steps: 'every step' },
      { section: 'At steps under a day' },
    ),
    absent,
  );
type JudgedOn = 'days' | 'steps';

/** How far beyond the threshold the variable is, with its sign, and how far is none. */
function distanceBeyond(
  scope: Scope,
  of: VariableSignal,
  side: Side,
  threshold: Amount,
): [distance: Node, tolerance: Node] {
  const { graph } = scope;
  const { quantity } = VARIABLES[of.variable];
  const [value, line] = [scope.signal(of), scope.amount(threshold, quantity)];
  const tolerance = quantity === 'power' ? graph.multiply(graph.unary('abs', line), POWER_TOLERANCE) : 0;
  return [
    side === 'above' ? graph.subtract(value, line) : graph.subtract(line, value),
    graph.add(tolerance, TOLERANCE),
  ];
}

/** How far beyond the threshold the variable is at each step, or 0. */
export function beyond(scope: Scope, of: VariableSignal, side: Side, threshold: Amount): Node {
  const { graph } = scope;
  const [distance, tolerance] = distanceBeyond(scope, of, side, threshold);
  // In this order, an undefined value stays undefined.
  return graph.select(graph.lessOrEqual(distance, tolerance), 0, distance);
}

export interface Spells {
  readonly count: number;
  readonly steps: number;
  readonly days: number;
  /** The sum over the spells of the greatest distance in each. */
  readonly depth: number;
}

function countSpells(distances: Float64Array, lengths: Float64Array): Spells {
  let [count, steps, days, depth, deepest] = [0, 0, 0, 0, 0];
  for (let step = 0; step < distances.length; step++) {
    const value = distances[step];
    if (Number.isNaN(value)) return { count: NaN, steps: NaN, days: NaN, depth: NaN };
    if (value === 0) deepest = 0;
    else {
      if (deepest === 0) count++;
      steps++;
      days += lengths[step];
      depth += Math.max(0, value - deepest);
      deepest = Math.max(deepest, value);
    }
  }
  return { count, steps, days, depth };
}

export function spellsProbe({ timeline }: Scope, distance: Node): Probe<Spells> {
  return mapProbe(stepsProbe(distance), (values) => countSpells(values, timeline.days));
}

/** Judged on days, a plant that peaks every afternoon makes no pulse of each, whatever the step. */
export function spellsBeyond(
  scope: Scope,
  of: VariableSignal,
  side: Side,
  threshold: Amount,
  judgedOn: JudgedOn,
): Probe<Spells> {
  if (judgedOn === 'steps' || !isUnderADay(scope.step)) return spellsProbe(scope, beyond(scope, of, side, threshold));
  const byDay = dailyReducer(scope.timeline, VARIABLES[of.variable].quantity);
  const { days } = dailyTimeline(scope.timeline);
  return mapProbe(allProbes(distanceBeyond(scope, of, side, threshold).map(stepsProbe)), (steps) => {
    const [distances, tolerances] = steps.map(byDay);
    return countSpells(
      distances.map((distance, day) => (distance <= tolerances[day] ? 0 : distance)),
      days,
    );
  });
}
