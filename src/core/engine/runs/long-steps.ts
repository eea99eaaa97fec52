/** What a step of several days hides: each element works on its mean flow, whichever side of a threshold the days were. */
import { DAILY, stepLengths } from '../../base/time.ts';
import { DAY_VOLUME, formatQuantity } from '../../base/units.ts';
import type { Condition, Node, Operand } from '../../numerics/kernel.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { Diversion, Element, ElementOf, Plant, Pump } from '../schema/elements/index.ts';
import { listsUnits, listUnits, wholePlant } from '../schema/units.ts';
import { variableOf, type Amount } from '../schema/values.ts';
import type { Variable } from '../schema/variables.ts';
import { named } from '../scope/series-reader.ts';
import type { Decision } from '../simulation/sweep.ts';
import type { Prepared } from './prepare.ts';
import { addSwings, followSwings, halvesOrDoubles, steadyFlow, type Swing } from './swings.ts';
import type { Notice } from './watch.ts';

/** A lake that a step's inflow would fill this many times cannot even out the days within that step. */
const MOST_FILLINGS_IN_A_STEP = 3;
/** A change of area within a step, as a share, at which evaporation and rain on the lake are off by half of it. */
const MOST_AREA_CHANGE = 0.3;
export const SHORTER_STEP = 'Use a shorter step.';
const EVENED_OUT = `Peaks within a step are evened out, which hides spill and overstates power. ${SHORTER_STEP}`;

/** Gives the notices of an element. There are none at a daily step. */
export function longStepNotices(prepared: Prepared): (element: Element) => Notice[] {
  const {
    model,
    setting,
    system: { scope, decisions },
  } = prepared;
  const { graph } = scope;
  const of = ({ name }: Element, variable: Variable): Node => scope.signal(variableOf(name, variable));
  const [stepDays] = stepLengths(model.step);
  const steady = steadyFlow(graph);

  /** A series' days are known, and a pattern's hardly differ. Anything else may well halve or double. */
  function swingOfAmount(amount: Amount): Swing {
    if (typeof amount === 'number' || ['parameter', 'monthly', 'seasonal'].includes(amount.kind)) return steady;
    const mean = scope.amount(amount, 'flow');
    if (amount.kind !== 'series') return halvesOrDoubles(graph, mean);
    const { lowest, highest } = setting.reader.extremes(named(amount.name));
    return { down: graph.subtract(mean, graph.input(...lowest)), up: graph.subtract(graph.input(...highest), mean) };
  }

  const swingInto = followSwings(prepared, swingOfAmount);

  /** Whether the inflow may be on both sides of a threshold, on different days of a step. */
  function straddles(element: Element, threshold: Operand, own: Swing = steady): Condition {
    const { down, up } = swingInto(element);
    const over = graph.subtract(of(element, 'inflow'), threshold);
    return graph.and(
      graph.less(graph.add(over, FLOW_TOLERANCE), graph.add(down, own.up)),
      graph.less(FLOW_TOLERANCE, graph.sum([over, up, own.down])),
    );
  }

  function ofLake({ pool, release }: Decision): Notice[] {
    const { reservoir, area } = pool;
    const [storage, inflow, released] = (['storage', 'inflow', 'release'] as const).map((each) => of(reservoir, each));
    const change = graph.unary('abs', graph.subtract(pool.areaAt(storage), area));
    const usesArea = reservoir.evaporation !== 0 || reservoir.rain !== 0;
    const isSmall = graph.less(graph.multiply(pool.usefulStorage, MOST_FILLINGS_IN_A_STEP), scope.volumeOf(inflow));
    const { down, up } = swingInto(reservoir);
    const inADay = (flow: Node, less: Node): Node => graph.multiply(graph.subtract(flow, less), DAY_VOLUME);
    const room = graph.subtract(pool.fullStorage, graph.max(pool.storage, storage));
    const held = graph.subtract(graph.min(pool.storage, storage), pool.deadStorage);
    const mayOverflow = graph.less(room, inADay(graph.add(inflow, up), release.capacity));
    const mayRunDry = graph.less(held, inADay(released, graph.subtract(inflow, down)));
    return [
      {
        happens: isSmall,
        describe: (when) =>
          `One step’s inflow is over ${MOST_FILLINGS_IN_A_STEP} times its useful storage ${when}. ${EVENED_OUT}`,
      },
      {
        happens: graph.and(graph.not(isSmall), graph.and(mayOverflow, straddles(reservoir, release.capacity))),
        describe: (when) =>
          `It is nearly full while a day’s inflow may be more than it can release ${when}. ${EVENED_OUT}`,
      },
      {
        happens: graph.and(graph.and(mayRunDry, graph.less(FLOW_TOLERANCE, released)), straddles(reservoir, released)),
        describe: (when) =>
          `It is nearly empty while a day’s inflow may be less than its release ${when}. ` +
          `Dry days within a step are evened out, which hides days without water. ${SHORTER_STEP}`,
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
    const isQuick = graph.less(graph.min(from, to), scope.volumeOf(pump.capacity));
    return {
      happens: graph.and(graph.less(FLOW_TOLERANCE, of(pump, 'outflow')), isQuick),
      describe: (when) =>
        `It could fill or empty a lake within a step ${when}, but moves only what there is water and room for at the start. ${SHORTER_STEP}`,
    };
  }

  function ofRunOfRiver(given: Plant): Notice[] {
    const plant = wholePlant(given);
    // Within a week or more, a river's flow may well double, whatever the record shows.
    const isNearFull = graph.and(graph.truth(stepDays >= 7), graph.less(plant.fullFlow / 2, of(plant, 'inflow')));
    const leastFlow = listsUnits(plant)
      ? Math.min(...listUnits(plant).map(({ group }) => group.leastFlow))
      : (plant.fullFlow * plant.minimumLoad) / plant.units;
    return [
      {
        happens: graph.or(isNearFull, straddles(plant, plant.fullFlow)),
        describe: (when) =>
          `With no storage, it may get more than its full flow for part of a step ${when}. ${EVENED_OUT}`,
      },
      {
        happens: graph.and(graph.truth(leastFlow > 0), straddles(plant, leastFlow)),
        describe: (when) =>
          `Its flow may be under a unit’s minimum load for part of a step ${when}. The step’s mean flow decides whether it runs. ${SHORTER_STEP}`,
      },
    ];
  }

  function ofChannel(channel: ElementOf<'channel'>): Notice {
    return {
      happens: straddles(channel, scope.amount(channel.capacity, 'flow'), swingOfAmount(channel.capacity)),
      describe: (when) =>
        `It may get more than its capacity for part of a step ${when}. ` +
        `Peaks within a step are evened out, which hides spill and overstates what it carries. ${SHORTER_STEP}`,
    };
  }

  function ofDiversion(diversion: Diversion): Notice {
    const [demand, leaves] = [of(diversion, 'demand'), scope.amount(diversion.leaves, 'flow')];
    const [ofDemand, ofLeaves] = [diversion.demand, diversion.leaves].map(swingOfAmount);
    const mayFallShort = straddles(diversion, graph.add(demand, leaves), addSwings(graph, [ofDemand, ofLeaves]));
    const mayStop = graph.and(graph.less(0, leaves), straddles(diversion, leaves, ofLeaves));
    return {
      happens: graph.and(graph.less(FLOW_TOLERANCE, demand), graph.or(mayFallShort, mayStop)),
      describe: (when) =>
        `The river may fall short of its demand for part of a step ${when}. ` +
        `Dry days within a step are evened out with wet ones, which hides shortage and overstates the delivery. ${SHORTER_STEP}`,
    };
  }

  /** A rule is kept on the step's mean flow at its point. */
  function ofRulesAt(element: Element): Notice[] {
    return [...decisions.values()].flatMap(({ entries, wanted }) =>
      entries.flatMap(({ aim, rule }, index) =>
        aim?.of.element === element.name && aim.of.variable === 'inflow'
          ? {
              happens: graph.and(wanted.inForce[index], straddles(element, aim.target)),
              describe: (when: string) =>
                `The rule “${rule.name}” is judged on a step’s mean flow here, though single days may be on either side of its limit ${when}. ${SHORTER_STEP}`,
            }
          : [],
      ),
    );
  }

  function ofElement(element: Element): Notice | Notice[] {
    const decision = decisions.get(element.name);
    if (decision) return ofLake(decision);
    if (element.kind === 'pump') return ofPump(element);
    if (element.kind === 'channel') return ofChannel(element);
    if (element.kind === 'diversion') return ofDiversion(element);
    return element.kind === 'plant' && element.reservoir === undefined ? ofRunOfRiver(element) : [];
  }

  return (element) =>
    stepDays > 1
      ? [ofElement(element), ofRulesAt(element)].flat().map((notice) => ({ ...notice, shorterStep: DAILY }))
      : [];
}
