/** Where a run goes on, but its numbers may not be what its user takes them for. */
import { stepLengths } from '../calendar/timeline.ts';
import type { Problem } from '../errors.ts';
import type { Condition, Node } from '../kernel/graph.ts';
import type { Element, Plant, Pump } from '../model/elements/index.ts';
import { placeOfElement } from '../model/subjects.ts';
import { variableOf } from '../model/values.ts';
import type { Variable } from '../model/variables.ts';
import { mapProbe, type Probe } from '../simulation/probe.ts';
import { FLOW_TOLERANCE } from '../simulation/release.ts';
import type { Decision } from '../simulation/sweep.ts';
import { formatQuantity } from '../units/format.ts';
import { DAY_ENERGY, DAY_VOLUME, POWER_TOLERANCE } from '../units/quantities.ts';
import type { Prepared } from './prepare.ts';
import { watchProbe, type Watch } from './watch.ts';

type Notice = Omit<Watch, 'place'>;

/** A lake that a step's inflow would fill this many times cannot even out the days within that step. */
const MOST_FILLINGS_IN_A_STEP = 3;
/** A change of area within a step, as a share, at which evaporation and rain on the lake are off by half of it. */
const MOST_AREA_CHANGE = 0.3;
/** The metres by which open gates could lower a lake in a step, beyond which its routing is coarse. */
const MOST_DRAWDOWN = 5;
const SHORTER_STEP = 'Use a shorter step.';
const EVENED_OUT = `Peaks within a step are evened out, which hides spill and overstates power. ${SHORTER_STEP}`;

export function noticesProbe({ model, system: { scope, decisions } }: Prepared): Probe<Problem[]> {
  const { graph, network } = scope;
  const of = ({ name }: Element, variable: Variable): Node => scope.signal(variableOf(name, variable));
  const volume = (flowDays: number): string => formatQuantity(flowDays * DAY_VOLUME, 'volume', model.units);
  const flows = (node: Node): Condition => graph.less(FLOW_TOLERANCE, node);
  const isLong = stepLengths(model.step)[0] > 1;

  function ofLake({ pool: { reservoir, geometry } }: Decision): Notice[] {
    const [unmet, overtopping] = [of(reservoir, 'unmet'), of(reservoir, 'overtopping')];
    const top = formatQuantity(geometry.topLevel, 'level', model.units);
    return [
      {
        happens: graph.less(geometry.topLevel + 1e-6, of(reservoir, 'level')),
        describe: (when) =>
          `The level is above the table’s last row, ${top}, ${when}. The last slope is extended, and no water is lost.`,
      },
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

  /** Gates and free flow are routed one after the other unless the gates are fully open, and both then count the head. */
  function ofSmallLake({ pool }: Decision): Notice[] {
    const { reservoir, outlets, storage } = pool;
    if (!outlets.gatesFollowLevel || reservoir.capacityAt === 'start') return [];
    const stopsSpilling = graph.and(
      flows(pool.freeFlowAt(storage)),
      graph.not(flows(pool.freeFlowAt(of(reservoir, 'storage')))),
    );
    const isQuick = graph.less(graph.multiply(pool.area, MOST_DRAWDOWN), scope.volumeOf(pool.gateFlowAt(storage)));
    const describe = (when: string): string =>
      `It stops spilling ${when}. The lake is so small for its gates that, unless they are fully open, such a step can end too low.`;
    return [{ happens: graph.and(stopsSpilling, isQuick), describe }];
  }

  function ofMinimumLoad({ pool, entries, wanted }: Decision): Notice[] {
    if (pool.turbines.every(({ plant }) => plant.minimumLoad === 0)) return [];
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

  function ofLongStep({ pool }: Decision): Notice[] {
    const { reservoir, area } = pool;
    const change = graph.unary('abs', graph.subtract(pool.areaAt(of(reservoir, 'storage')), area));
    const usesArea = reservoir.evaporation !== 0 || reservoir.rain !== 0;
    return [
      {
        happens: graph.less(graph.multiply(pool.usefulStorage, MOST_FILLINGS_IN_A_STEP), scope.volumeOf(pool.inflow)),
        describe: (when) =>
          `One step’s inflow is over ${MOST_FILLINGS_IN_A_STEP} times its useful storage ${when}. ${EVENED_OUT}`,
      },
      {
        happens: graph.and(graph.truth(usesArea), graph.less(graph.multiply(area, MOST_AREA_CHANGE), change)),
        describe: (when) =>
          `Its area changes by more than ${formatQuantity(MOST_AREA_CHANGE, 'fraction')} within a step ${when}, ` +
          `but evaporation and rain use the area at the start. ${SHORTER_STEP}`,
      },
    ];
  }

  function ofPump(pump: Pump): Notice {
    const [from, to] = [pump.from, pump.to].map((name) => decisions.get(name)?.pool.usefulStorage ?? Infinity);
    return {
      happens: graph.and(flows(of(pump, 'outflow')), graph.less(graph.min(from, to), scope.volumeOf(pump.capacity))),
      describe: (when) =>
        `It could fill or empty a lake within a step ${when}, but moves only what there is water and room for at the start. ${SHORTER_STEP}`,
    };
  }

  /** Within a week or more, a river's flow may well double. */
  function ofRunOfRiver(plant: Plant): Notice {
    const isNearFull = graph.less(plant.fullFlow / 2, of(plant, 'inflow'));
    return {
      happens: graph.and(graph.truth(stepLengths(model.step)[0] >= 7), isNearFull),
      describe: (when) => `With no storage, it gets over half its full flow ${when}. ${EVENED_OUT}`,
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

  function noticesOf(element: Element): Notice[] {
    const decision = decisions.get(element.name);
    if (decision)
      return [ofLake, ofSmallLake, ofMinimumLoad, ...(isLong ? [ofLongStep] : [])].flatMap((find) => find(decision));
    if (element.kind === 'pump') return isLong ? [ofPump(element)] : [];
    if (!isRiver(element)) return [];
    return [ofNegativeFlow(element), ...(element.kind === 'plant' ? [ofRunOfRiver(element)] : [])];
  }

  const watches = model.elements.flatMap((element, index) =>
    noticesOf(element).map((notice) => ({ ...notice, place: placeOfElement(element, index) })),
  );
  return mapProbe(watchProbe(scope, watches), (found) => found.map((notice) => ({ ...notice, warning: true })));
}

/** Whether an element passes on what flows into it. */
function isRiver(element: Element): boolean {
  return element.kind === 'plant'
    ? element.reservoir === undefined
    : !['reservoir', 'inflow', 'pump'].includes(element.kind);
}
