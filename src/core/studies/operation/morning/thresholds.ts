/** The levels and flows that should not be passed: of the works, the zones, the obligations and the objectives. */
import { sum, toDigits } from '../../../base/arrays.ts';
import { required } from '../../../base/errors.ts';
import type { Timeline } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import {
  isSpillway,
  ofKind,
  PEAK_WITHIN_STEP,
  sillLevel,
  variableOf,
  VARIABLES,
  type Amount,
  type Model,
  type Objective,
  type VariableSignal,
} from '../../../engine/model.ts';
import type { Prepared } from '../../../engine/runs.ts';
import { allProbes, byStage, mapProbe, namedProbes, traceProbe, type Probe } from '../../../engine/simulation.ts';
import { demandWithinLicence } from '../../../engine/users.ts';
import type { Operand } from '../../../numerics/kernel.ts';
import type { Basin, Store } from '../basin.ts';
import { limitsProbe } from '../limit-readings.ts';
import { quantityOfLimit } from '../limits.ts';
import { boundsInForce } from '../readings.ts';
import { LEVEL_DIGITS } from './sheet-fans.ts';
import type { ThresholdRisk } from './sheet-plan.ts';

type Side = 'above' | 'below';

/** One member's course against a threshold. `bound` is NaN where it is not in force. */
export interface Watched {
  readonly name: string;
  readonly element: string;
  readonly quantity: Quantity;
  /** The side that is to be avoided. */
  readonly side: Side;
  /** The lake stops at it, and so cannot pass it. */
  readonly isReachingEnough?: boolean;
  readonly bound: Float64Array;
  readonly value: Float64Array;
}

export interface ObjectiveThreshold {
  readonly objective: Objective;
  readonly of: VariableSignal;
  readonly side: Side;
  readonly threshold: Amount;
}

/** Those of the objectives that count what lies beyond a threshold against the operation. */
export function objectiveThresholds({ objectives }: Model): ObjectiveThreshold[] {
  return objectives.flatMap((objective) => {
    if (!('threshold' in objective && 'of' in objective) || objective.threshold === undefined) return [];
    if ('better' in objective && objective.better !== 'minimise') return [];
    const { of, threshold } = objective;
    return { objective, of, threshold, side: 'side' in objective ? objective.side : 'above' };
  });
}

/** A level that is held at a line strays by millimetres, and a flow that is held at a limit by a little routing. */
export const passingMargin = (quantity: Quantity, bound: number): number =>
  quantity === 'level' ? 0.005 : 1e-6 + 0.005 * Math.abs(bound);

function watch(
  { scope }: Prepared['system'],
  name: string,
  { element, variable }: VariableSignal,
  side: Side,
  bound: Operand,
): Probe<Watched> {
  const isLake = scope.network.find(element)?.kind === 'reservoir';
  const read = (isLake && side === 'above' ? PEAK_WITHIN_STEP[variable] : undefined) ?? variable;
  const traces = namedProbes({
    bound: traceProbe(scope.graph.node(bound)),
    value: traceProbe(scope.signal(variableOf(element, read))),
  });
  const { quantity } = VARIABLES[variable];
  return mapProbe(traces, (found) => ({ name, element: element ?? '', quantity, side, ...found }));
}

function ofLake(system: Prepared['system'], { name, reservoir, geometry }: Store): Probe<Watched>[] {
  const { scope, decisions } = system;
  const { pool } = required(decisions.get(name), name);
  const level = (side: Side, what: string, bound: Operand): Probe<Watched> =>
    watch(system, `${name} ${side} ${what}`, variableOf(name, 'level'), side, bound);
  const floor = (what: string, bound: number): Probe<Watched> =>
    mapProbe(level('below', what, bound), (found) => ({
      ...found,
      name: `${name} at its ${what}`,
      isReachingEnough: true,
    }));
  const ofStage = (read: (stage: typeof reservoir) => number | undefined): Operand =>
    byStage(scope, reservoir, (stage) => scope.graph.node(read(stage) ?? NaN));
  const guide = pool.zoneTops.findIndex(({ zone }) => zone.guide);
  return [
    ...(reservoir.crestLevel === undefined
      ? []
      : [
          level(
            'above',
            'its crest',
            ofStage((stage) => stage.crestLevel),
          ),
        ]),
    ...reservoir.outlets
      .filter((outlet) => isSpillway(outlet) && outlet.type !== 'gated')
      .map((outlet) =>
        level(
          'above',
          `the sill of “${outlet.name}”`,
          ofStage((stage) => sillLevel(outlet, stage)),
        ),
      ),
    // The guide curve itself is among the limits, where there is flood space above it.
    ...pool.zoneTops.flatMap(({ zone, top }, index) =>
      guide < 0 || index === guide
        ? []
        : level(index < guide ? 'above' : 'below', `the top of “${zone.name}”`, pool.levelAt(top)),
    ),
    ...(geometry.minimumLevel > geometry.deadLevel ? [floor('minimum operating level', geometry.minimumLevel)] : []),
    floor('dead level', geometry.deadLevel),
    watch(system, `${name} spills`, variableOf(name, 'spill'), 'above', 0),
  ];
}

function ofLimits(basin: Basin, system: Prepared['system']): Probe<Watched[]> {
  const { scope } = system;
  // Ramps, and releases that only the simulator can work out, are no lines to cross. A plan is told if it breaks them.
  const limits = basin.limits.filter(
    ({ amount, ramp, variable }) => amount !== undefined && !ramp && variable !== 'export',
  );
  const demands = new Map(
    ofKind(basin.model.elements, 'diversion').map((user) => [
      user.name,
      demandWithinLicence(scope, user, scope.signal(variableOf(user.name, 'demand'))),
    ]),
  );
  const power = scope.signal(variableOf(undefined, 'power'));
  const known = { trace: traceProbe, releases: [], demands, power, load: scope.graph.node(0) };
  return mapProbe(limitsProbe({ ...basin, limits }, system, known), (readings) =>
    limits.map((limit, index): Watched => {
      const { element = '', side } = limit;
      const quantity = quantityOfLimit(limit);
      const geometry = quantity === 'volume' && basin.stores.find(({ name }) => name === element)?.geometry;
      const [bound, value] = [boundsInForce(limit, scope.timeline, readings[index].bound), readings[index].value].map(
        (values) => (geometry ? values.map((each) => (Number.isNaN(each) ? NaN : geometry.levelAt(each))) : values),
      );
      const avoided = side === 'above' ? 'below' : 'above';
      const name = `${avoided === 'above' ? 'Above' : 'Below'} “${limit.name}”`;
      return { name, element, quantity: geometry ? 'level' : quantity, side: avoided, bound, value };
    }),
  );
}

export function thresholdsProbe(
  basin: Basin,
  { system }: Prepared,
  ofObjectives: readonly ObjectiveThreshold[],
): Probe<Watched[]> {
  const single = [
    ...basin.stores.flatMap((store) => ofLake(system, store)),
    ...ofObjectives.map(({ objective, of, side, threshold }) => {
      const bound = system.scope.amount(threshold, VARIABLES[of.variable].quantity);
      return watch(
        system,
        `${side === 'above' ? 'Above' : 'Below'} the threshold of “${objective.name}”`,
        of,
        side,
        bound,
      );
    }),
  ];
  return mapProbe(allProbes([allProbes(single), ofLimits(basin, system)]), (lists) => lists.flat());
}

/** `members` are of one threshold. Undefined if it is never in force. */
export function assessThreshold(
  { instants }: Timeline,
  members: readonly Watched[],
  weights: readonly number[],
): ThresholdRisk | undefined {
  const { name, element, quantity, side, isReachingEnough } = members[0];
  const sign = side === 'above' ? 1 : -1;
  const passes = members.flatMap(({ bound, value }, member) => {
    let [first, furthest] = [-1, -Infinity];
    for (let step = 0; step < bound.length; step++) {
      const margin = passingMargin(quantity, bound[step]) * (isReachingEnough ? -1 : 1);
      if (!(sign * (value[step] - bound[step]) > margin)) continue;
      if (first < 0) first = step;
      furthest = Math.max(furthest, sign * value[step]);
    }
    return first < 0 ? [] : { first, furthest, threshold: bound[first], weight: weights[member] };
  });
  const earliest = passes.toSorted((a, b) => a.first - b.first).at(0);
  const threshold = earliest?.threshold ?? members[0].bound.find(Number.isFinite);
  if (threshold === undefined) return undefined;
  return {
    name,
    element,
    quantity,
    threshold: toDigits(threshold, LEVEL_DIGITS),
    chance: toDigits(Math.min(1, sum(passes.map(({ weight }) => weight))), LEVEL_DIGITS),
    ...(earliest && {
      earliest: instants[earliest.first],
      worst: toDigits(sign * Math.max(...passes.map(({ furthest }) => furthest)), LEVEL_DIGITS),
    }),
  };
}
