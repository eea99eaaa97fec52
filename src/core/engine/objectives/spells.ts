/** Runs of steps in which a variable is on the wrong side of a threshold. */
import { POWER_TOLERANCE } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import { bracket } from '../formula/tokens.ts';
import { field, sameAs } from '../schema/fields.ts';
import { variableOf, type Amount, type VariableSignal } from '../schema/values.ts';
import { VARIABLES } from '../schema/variables.ts';
import { mapProbe, stepsProbe, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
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

export const sideField = field.choice('Side', { above: 'above', below: 'below' });

/** Values other than powers are exact but for rounding. */
const TOLERANCE = 1e-6;

/** How far beyond the threshold the variable is at each step, or 0. */
export function beyond(scope: Scope, of: VariableSignal, side: 'above' | 'below', threshold: Amount): Node {
  const { graph } = scope;
  const { quantity } = VARIABLES[of.variable];
  const [value, line] = [scope.signal(of), scope.amount(threshold, quantity)];
  const distance = side === 'above' ? graph.subtract(value, line) : graph.subtract(line, value);
  const tolerance = quantity === 'power' ? graph.multiply(graph.unary('abs', line), POWER_TOLERANCE) : 0;
  // In this order, an undefined value stays undefined.
  return graph.select(graph.lessOrEqual(distance, graph.add(tolerance, TOLERANCE)), 0, distance);
}

export interface Spells {
  readonly count: number;
  readonly steps: number;
  readonly days: number;
  /** The sum over the spells of the greatest distance in each. */
  readonly depth: number;
}

export function spellsProbe({ timeline }: Scope, distance: Node): Probe<Spells> {
  return mapProbe(stepsProbe(distance), (values) => {
    let [count, steps, days, depth, deepest] = [0, 0, 0, 0, 0];
    for (let step = 0; step < values.length; step++) {
      const value = values[step];
      if (Number.isNaN(value)) return { count: NaN, steps: NaN, days: NaN, depth: NaN };
      if (value === 0) deepest = 0;
      else {
        if (deepest === 0) count++;
        steps++;
        days += timeline.days[step];
        depth += Math.max(0, value - deepest);
        deepest = Math.max(deepest, value);
      }
    }
    return { count, steps, days, depth };
  });
}
