/** Where a run goes on, but its numbers may not be what its user takes them for. */
import type { Problem } from '../../base/errors.ts';
import { DAILY, onOrAt, stepLengths, type Step } from '../../base/time.ts';
import { DAY_ENERGY, DAY_VOLUME, formatQuantity, POWER_TOLERANCE } from '../../base/units.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import { placeOfElement, placeOfRule } from '../model/subjects.ts';
import { travelTimeThrough } from '../physics/reach.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { Element, Reach } from '../schema/elements/index.ts';
import { hasLeastLoad } from '../schema/units.ts';
import { variableOf } from '../schema/values.ts';
import type { Variable } from '../schema/variables.ts';
import { mapProbe, type Probe } from '../scope/probe.ts';
import type { Decision } from '../simulation/sweep.ts';
import { hiddenFloodNotices } from './hidden-floods.ts';
import { longStepNotices, SHORTER_STEP } from './long-steps.ts';
import type { Prepared } from './prepare.ts';
import { tableWatches } from './table-ends.ts';
import { watchProbe, type Notice, type Watch } from './watch.ts';
import { conditionHolds } from '../simulation/directives.ts';
import { judge } from '../explanation/misses.ts';

/** In metres. */
const MOST_DEPTH_UNDER_MINIMUM = 0.1;
/** The share by which a routed outflow may miss a record. */
const REPLAY_TOLERANCE = 1e-3;
const FINER_STEPS: readonly Step[] = [DAILY, ...[60, 5, 1].map((minutes) => ({ unit: 'minute', minutes }) as const)];

export function noticesProbe(prepared: Prepared): Probe<Problem[]> {
  const { model, system } = prepared;
  const { scope, decisions } = system;
  const { graph, network } = scope;
  const of = ({ name }: Element, variable: Variable): Node => scope.signal(variableOf(name, variable));
  const volume = (flowDays: number): string => formatQuantity(flowDays * DAY_VOLUME, 'volume', model.units);
  const flows = (node: Node): Condition => graph.less(FLOW_TOLERANCE, node);

  function ofLake({ pool: { reservoir } }: Decision): Notice[] {
    const [unmet, overtopping] = [of(reservoir, 'unmet'), of(reservoir, 'overtopping')];
    return [
      {
        happens: flows(unmet),
        rate: unmet,
        describe: (when, total) =>
          `It is empty while the net inflow is negative ${when}: a loss of ${volume(total)} could not be taken.`,
      },
      {
        happens: flows(overtopping),
        rate: overtopping,
        describe: (when, total) => `The dam is overtopped ${when}, by ${volume(total)} in all.`,
      },
    ];
  }

  function ofMinimumLoad({ pool, entries, wanted }: Decision): Notice[] {
    if (pool.turbines.every(({ plant }) => !hasLeastLoad(plant))) return [];
    const excesses = entries.flatMap(({ measure, limit, rule, value }, index) => {
      if (measure !== 'power' || (limit !== 'exactly' && !('reservoirs' in rule))) return [];
      const excess = graph.subtract(of(pool.reservoir, 'power'), value);
      const governs = graph.less(graph.unary('abs', graph.subtract(wanted.governing, index)), 0.5);
      const isOver = graph.less(graph.add(graph.multiply(value, POWER_TOLERANCE), 1e-6), excess);
      return graph.select(graph.and(governs, isOver), excess, 0);
    });
    const rate = graph.sum(excesses);
    const describe = (when: string, total: number): string =>
      `A unit’s minimum load is more than the power target needs ${when}: ` +
      `${formatQuantity(total * DAY_ENERGY, 'energy', model.units)} more is generated than was asked for.`;
    return [{ happens: graph.less(0, rate), rate, describe }];
  }

  /** The turbines take a steady flow, and so do not stop when other outlets draw the lake past their intake. */
  function ofMinimumLevel({ pool: { reservoir, geometry } }: Decision): Notice[] {
    const { minimumLevel, deadLevel } = geometry;
    const [stepDays] = stepLengths(model.step);
    const shorterStep = FINER_STEPS.find((step) => stepLengths(step)[0] < stepDays);
    if (minimumLevel <= deadLevel || !shorterStep) return [];
    const depth = graph.subtract(minimumLevel, of(reservoir, 'level'));
    const describe: Notice['describe'] = (when, _, [deepest]) =>
      `Its turbines run while the outlets draw it as much as ${formatQuantity(deepest, 'level', model.units)} below its minimum operating level ${when}. ` +
      `They stop only at the end of a step, which overstates power. ${SHORTER_STEP}`;
    const happens = graph.and(flows(of(reservoir, 'turbine')), graph.less(MOST_DEPTH_UNDER_MINIMUM, depth));
    return [{ happens, peaks: [depth], shorterStep, describe }];
  }

  function ofSlowRamp({ pool, entries, wanted }: Decision): Notice[] {
    return entries.flatMap(({ rule, foreseenFall }, index) =>
      foreseenFall
        ? {
            happens: graph.and(wanted.inForce[index], graph.less(foreseenFall, of(pool.reservoir, 'release'))),
            describe: (when: string) =>
              `Its release would take longer to ramp down than “${rule.name}” looks ahead ${when}, so that rule may start too late.`,
          }
        : [],
    );
  }

  function ofEmptyReach(reach: Reach): Notice {
    const startsEmpty = graph.truth(reach.initialFlow === 0 && travelTimeThrough(scope, reach) > 0);
    return {
      happens: graph.and(graph.and(startsEmpty, scope.isFirstStep), flows(of(reach, 'inflow'))),
      describe: () =>
        `With no flow before the start, it is empty ${onOrAt(scope.timeline, 0)}, and the river below gets too little until it has filled.`,
    };
  }

  /** Only where it begins: the elements below pass the same loss on. */
  function ofNegativeFlow(element: Element): Notice {
    const isNegative = (node: Node): Condition => graph.less(node, -FLOW_TOLERANCE);
    const above = model.elements.filter((each) => isRiver(each) && network.next(each).includes(element));
    const inflow = of(element, 'inflow');
    return {
      happens: above.reduce(
        (all, each) => graph.and(all, graph.not(isNegative(of(each, 'outflow')))),
        isNegative(inflow),
      ),
      rate: inflow,
      describe: (when, total) =>
        `The flow here is negative ${when}: a loss of ${volume(-total)} is passed on down the river.`,
    };
  }

  function ofReplay(decision: Decision): Notice[] {
    return decision.entries.flatMap(({ rule }, index) => {
      if (rule.kind !== 'override' || !rule.replays) return [];
      const { miss, target } = judge(decision, index, scope);
      return {
        happens: flows(graph.subtract(miss, graph.multiply(target, REPLAY_TOLERANCE))),
        rate: miss,
        describe: (when, total) =>
          `Its ${rule.replays} differs from the record that it replays ${when}, by ${volume(total)} in all. Ask why on such a day to see what stood in the way.`,
      };
    });
  }

  function noticesOf(element: Element): Notice[] {
    const decision = decisions.get(element.name);
    if (decision)
      return [ofLake, ofReplay, ofMinimumLoad, ofMinimumLevel, ofSlowRamp].flatMap((find) => find(decision));
    if (!isRiver(element)) return [];
    return [ofNegativeFlow(element), ...(element.kind === 'reach' ? [ofEmptyReach(element)] : [])];
  }

  const ofLongStep = longStepNotices(prepared);
  const ofHiddenFlood = hiddenFloodNotices(prepared);
  const watches = model.elements.flatMap((element, index) =>
    [...noticesOf(element), ...ofLongStep(element), ...ofHiddenFlood(element)].map((notice) => ({
      ...notice,
      place: placeOfElement(element, index),
    })),
  );
  return mapProbe(watchProbe(scope, [...watches, ...ruleWatches(prepared), ...tableWatches(prepared)]), (found) =>
    found.map((notice) => ({ ...notice, warning: true })),
  );
}

/** What the rules themselves warn of. */
function ruleWatches({ model, system }: Prepared): Watch[] {
  return [...system.decisions.values()].flatMap(({ scope, pool, entries }) =>
    entries.flatMap(({ rule, notices = [] }) =>
      notices.map(({ happens, describe }) => ({
        place: placeOfRule(rule, model.rules.indexOf(rule)),
        happens: scope.graph.and(happens, conditionHolds(scope, pool, rule.when)),
        describe,
      })),
    ),
  );
}

/** Whether an element passes on what flows into it. */
function isRiver(element: Element): boolean {
  return element.kind === 'plant'
    ? element.reservoir === undefined
    : !['reservoir', 'inflow', 'pump'].includes(element.kind);
}
