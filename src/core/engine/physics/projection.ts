/** What the river would carry to a point if some reservoirs let out given flows. Reaches only delay and lose here. */
import { required } from '../../base/errors.ts';
import { stepLengths } from '../../base/time.ts';
import type { Node } from '../../numerics/kernel.ts';
import { ofKind, type Element, type Outlet, type Reservoir } from '../schema/elements/index.ts';
import { outletName, outletsElsewhere } from '../schema/gates.ts';
import { pathDown } from '../schema/network.ts';
import type { VariableSignal } from '../schema/values.ts';
import { remember } from '../scope/clock.ts';
import type { RuleScope, Scope } from '../scope/scope.ts';
import { travelTimeThrough } from './reach.ts';
import type { Variables } from './release.ts';
import { foreseeLoss } from './river-tables.ts';
import { demandIn, flowOfInflow, flowOpenInRiver, passChannel, passDiversion } from './river.ts';

export const daysPerStep = ({ step }: Scope): number => (step.unit === 'month' ? 30.4 : stepLengths(step)[0]);

interface Arrival {
  readonly from: Element;
  readonly isReturnFlow: boolean;
  readonly flow: Node;
}

/** An element at the time when the water that will reach the point passes it. */
export interface Passage {
  /** It reads the element's amounts for that time, on the projected flows. */
  readonly scope: Scope;
  readonly arrivals: readonly Arrival[];
  /** `allowed` is a diversion's demand within its licence. */
  readonly flows: Variables & { readonly outflow: Node; readonly returned?: Node; readonly allowed?: Node };
}

export interface Projection {
  readonly atPoint: Node;
  /** For the point, only its arrivals count. */
  passage(element: Element): Passage;
}

/** Nodes that differ from each other and from any constant, so that nothing built on them folds away. */
export function createUnknowns(scope: RuleScope, { name }: Reservoir): { next(): Node } {
  let count = 0;
  return { next: () => scope.graph.add(scope.lake(name).storage, ++count) };
}

/**
 * The flow into `point` some steps from now. Inflows and demands are known ahead, and an intake that is short stays
 * so. A reservoir on the way passes on what it gets, and any other goes on releasing what it last did.
 */
export function projectRiver(
  scope: RuleScope,
  outflows: ReadonlyMap<Reservoir, Node>,
  point: string,
  steps: number,
  isStepBefore = false,
): Projection {
  const { graph, network } = scope;
  const stepDays = daysPerStep(scope);
  const onward = new Map<Element, Element>();
  for (const source of outflows.keys()) {
    const path = required(pathDown(network, source, point), 'path downstream');
    [source, ...path.slice(0, -1)].forEach((element, index) => onward.set(element, path[index]));
  }
  const isOnTheWay = (element: Element | undefined): boolean => element !== undefined && onward.has(element);
  const flowsByName = new Map<string | undefined, Variables>();
  const passages = new Map<string, Passage>();
  const firstPassages = new Map<Element, Passage>();
  const unknowns = createUnknowns(scope, [...outflows.keys()][0]);
  let stepBefore: Projection | undefined;

  /** As in a settled step, an element sees its own inflow and what lies upstream, and the rest a step late. */
  function findReading(
    asker: Element,
    { element: name, variable }: VariableSignal,
  ): (() => Node | undefined) | undefined {
    const element = network.find(name);
    if (!element) return undefined;
    const isCurrent = element === asker ? variable === 'inflow' : network.below(element.name).has(asker.name);
    const current = isCurrent ? flowsByName.get(name)?.[variable] : undefined;
    if (current) return () => current;
    if (isCurrent || isStepBefore || !isOnTheWay(element)) return undefined;
    return () => {
      const last = new Map([...outflows.keys()].map((source) => [source, scope.latestOutflow(source.name)]));
      stepBefore ??= projectRiver(scope, last, point, steps - 1, true);
      return stepBefore.passage(element).flows[variable];
    };
  }

  /** An amount that reads no projected flow, or that keeps a total, is read as it stands. */
  function scopeFor(asker: Element, days: number): Scope {
    const then = scope.later(Math.round(days / stepDays));
    const amount: Scope['amount'] = (given, quantity) => {
      let readsProjection = false;
      const nodeCount = graph.definitions.length;
      const probing = then.supposing((signal) => {
        readsProjection ||= findReading(asker, signal) !== undefined;
        return unknowns.next();
      });
      probing.amount(given, quantity);
      const remembers = graph.definitions.slice(nodeCount).some(({ type }) => type === 'state');
      const projected = then.supposing((signal) => findReading(asker, signal)?.() ?? then.signal(signal));
      return (readsProjection && !remembers ? projected : then).amount(given, quantity);
    };
    return { ...then, amount };
  }

  function feeds(from: Element, to: Element): boolean {
    if (from.kind === 'pump') return false;
    if (from.kind === 'reservoir' && isOnTheWay(from)) return onward.get(from) === to;
    return network.destinationOf(from) === to.name;
  }

  const latestThrough = (reservoir: Reservoir, outlet: Outlet): Node =>
    scope.latestOutflow(reservoir.name, outletName(reservoir, outlet));

  function arrivalsAt(element: Element, days: number): Arrival[] {
    const returning = ofKind(network.elements, 'diversion').filter(({ returnTo }) => returnTo === element.name);
    return [
      ...network.elements
        .filter((from) => feeds(from, element))
        .map((from) => ({ from, isReturnFlow: false, flow: pass(from, days).flows.outflow })),
      ...ofKind(network.elements, 'reservoir')
        .filter((from) => !isOnTheWay(from))
        .flatMap((from) =>
          outletsElsewhere(from)
            .filter(({ to }) => to === element.name)
            .map((outlet) => ({ from, isReturnFlow: false, flow: latestThrough(from, outlet) })),
        ),
      ...returning.map((from) => ({
        from,
        isReturnFlow: true,
        flow: pass(from, days).flows.returned ?? graph.node(0),
      })),
    ];
  }

  /** What a dam lets out, where that does not follow from what reaches it. */
  function flowsOfDam(element: Element): Passage['flows'] | undefined {
    if (element.kind === 'reservoir') {
      const supposed = outflows.get(element);
      if (supposed) return { outflow: supposed, release: supposed };
      if (isOnTheWay(element)) return undefined;
      const elsewhere = network.plantsOn(element.name).filter((plant) => network.destinationOf(plant) !== element.to);
      const turbined = graph.sum(elsewhere.map(({ name }) => scope.latestOutflow(name)));
      const diverted = graph.sum(outletsElsewhere(element).map((outlet) => latestThrough(element, outlet)));
      return { outflow: graph.subtract(scope.latestOutflow(element.name), graph.add(turbined, diverted)) };
    }
    if (element.kind !== 'plant' || element.reservoir === undefined || isOnTheWay(element)) return undefined;
    // A reservoir's outflow counts that of its plants, unless a plant sends it elsewhere.
    const reservoir = network.find(element.reservoir);
    const isCounted = isOnTheWay(reservoir) || network.destinationOf(element) === reservoir?.to;
    return { outflow: isCounted ? graph.node(0) : scope.latestOutflow(element.name) };
  }

  /** A plant takes a supposed outflow first, whichever way that is counted. */
  function noteDam(element: Element, flows: Passage['flows']): void {
    if (element.kind !== 'reservoir' || !outflows.has(element)) return;
    flowsByName.set(element.name, flows);
    let left = flows.outflow;
    for (const { name, fullFlow } of network.plantsOn(element.name)) {
      const turbine = graph.min(left, fullFlow);
      flowsByName.set(name, { turbine, inflow: turbine, outflow: turbine });
      left = graph.subtract(left, turbine);
    }
  }

  function flowsThrough(element: Element, own: Scope, inflow: Node, days: number): Passage['flows'] {
    switch (element.kind) {
      case 'inflow':
        return { outflow: flowOfInflow(own, element) };
      case 'channel':
        return passChannel(own, element, inflow);
      case 'diversion': {
        const demand = demandIn(own, element);
        const allowed =
          element.licence === undefined ? demand : scope.allowedDemand(element, Math.round(days / stepDays));
        const open =
          element.reservoir === undefined ? flowOpenInRiver(own, element, inflow) : scope.shortSupply(element);
        return { ...passDiversion(own, element, inflow, { demand, delivered: graph.min(allowed, open) }), allowed };
      }
      case 'reach':
        return foreseeLoss(own, element, inflow);
      default:
        return { outflow: inflow };
    }
  }

  /** `days` from now is when the water leaves the element. */
  function pass(element: Element, days: number): Passage {
    const passage = remember(passages, `${days} ${element.name}`, () => {
      const own = scopeFor(element, days);
      const ofDam = flowsOfDam(element);
      if (ofDam) {
        noteDam(element, ofDam);
        return { scope: own, arrivals: [], flows: ofDam };
      }
      const arrivals = arrivalsAt(element, days - (element.kind === 'reach' ? travelTimeThrough(own, element) : 0));
      const inflow = graph.sum(arrivals.map(({ flow }) => flow));
      flowsByName.set(element.name, { inflow });
      const flows = { inflow, ...flowsThrough(element, own, inflow, days) };
      flowsByName.set(element.name, flows);
      return { scope: own, arrivals, flows };
    });
    if (!firstPassages.has(element)) firstPassages.set(element, passage);
    return passage;
  }

  const end = required(network.find(point), point);
  const arrivals = arrivalsAt(end, steps * stepDays);
  const atPoint = graph.sum(arrivals.map(({ flow }) => flow));
  firstPassages.set(end, { scope, arrivals, flows: { inflow: atPoint, outflow: atPoint } });
  return { atPoint, passage: (element) => required(firstPassages.get(element), `passage of ${element.name}`) };
}
