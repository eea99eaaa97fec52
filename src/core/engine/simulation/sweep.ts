/** One pass over the network, from upstream to downstream. It only builds nodes, so it can be made twice. */
import { required } from '../../base/errors.ts';
import type { Condition, Node } from '../../numerics/kernel.ts';
import type { VariableSource } from '../physics/amounts.ts';
import type { Dam } from '../physics/dam.ts';
import { settleInMoves } from '../physics/gate-moves.ts';
import { noteGateTables, outletVariables, shareAmongOutlets } from '../physics/outlet-flows.ts';
import { fillPool, type FilledPool } from '../physics/pool.ts';
import type { Lift } from '../physics/pumping.ts';
import type { Router } from '../physics/reach.ts';
import type { Release, Variables } from '../physics/release.ts';
import { flowOfInflow, passChannel, passDiversion, passRunOfRiver, runPump, type Passed } from '../physics/river.ts';
import { loseOnTheWay, stageAtFlow } from '../physics/river-tables.ts';
import { resolveStack, type Wanted } from '../physics/rule-stack.ts';
import type { Spell, Turbines } from '../physics/turbines.ts';
import type { Rule } from '../rules/registry.ts';
import { ofKind, type Element, type Pump, type Reservoir } from '../schema/elements/index.ts';
import { outletsElsewhere, reportedOutlets } from '../schema/gates.ts';
import type { ResultSignal } from '../schema/parts.ts';
import type { Zone } from '../schema/zones.ts';
import type { RuleScope, Scope } from '../scope/scope.ts';
import type { Allotment } from '../users/allotment.ts';
import { createAllowedDemand, createUsers, type Licences } from '../users/users.ts';
import { entriesFor, type Shares, type StackEntry } from './directives.ts';
import {
  decidePumping,
  findSetFlows,
  withOrders,
  withUnitReleases,
  type OrderedEntry,
  type Pumping,
} from './unit-orders.ts';
import type { StartSparing } from './sparing-starts.ts';
import { unitResults, type UnitOrders } from './unit-results.ts';
import { passOrGoRound } from '../physics/service.ts';

/** The parts of a system that hold state or tables, and so are made once. */
export interface Works {
  readonly base: Scope;
  scopeWith(source: VariableSource): Scope;
  readonly dams: ReadonlyMap<string, Dam>;
  readonly routers: ReadonlyMap<string, Router>;
  readonly runOfRiver: ReadonlyMap<string, readonly Spell[]>;
  readonly startSparing: ReadonlyMap<string, StartSparing | undefined>;
  readonly licences: Licences;
  readonly seriesOver: RuleScope['seriesOver'];
  zonesOf(reservoir: string): Zone[];
  rulesOf(reservoir: string): Rule[];
  /** A variable as it stood when the step began: a storage then, or a flow of the step before. */
  atStart(signal: ResultSignal): Node;
}

export interface Decision {
  readonly scope: RuleScope;
  readonly pool: FilledPool;
  readonly entries: readonly StackEntry[];
  readonly wanted: Wanted;
  readonly release: Release;
  /** Where a rule may run the plant's reversible units as pumps. */
  readonly pumping?: Pumping;
  /** MW by which its plants fall short of their best combinations, to spare starts. */
  readonly powerForgone: Node;
}

/** With no `to`, it leaves the system down a river or over the side of a channel. */
export interface SentFlow {
  readonly from: string;
  readonly to?: string;
  readonly flow: Node;
}

export interface Sweep {
  readonly variables: ReadonlyMap<string, Variables>;
  /** By element, and then by the name of the part: see `listParts`. */
  readonly parts: ReadonlyMap<string, ReadonlyMap<string, Variables>>;
  readonly decisions: ReadonlyMap<string, Decision>;
  readonly allotments: ReadonlyMap<string, Allotment>;
  readonly sent: readonly SentFlow[];
  readonly nextStates: readonly (readonly [state: Node, next: Node])[];
}

export interface SweepOptions {
  readonly shares: Shares;
  /** The look-ahead that came before this sweep. */
  readonly ahead?: Sweep;
  /** In a look-ahead, a guess for each rule that a reservoir may be waiting on, the highest first. */
  guesses?(pool: FilledPool, scope: RuleScope): Guess[];
}

/** The flow beyond its bypass that a reservoir is taken to release, where the rule is in force. */
interface Guess {
  readonly holds: Condition;
  readonly flow: Node;
}

export function sweep(works: Works, options: SweepOptions): Sweep {
  const { graph, network } = works.base;
  const variables = new Map<string, Variables>();
  const parts = new Map<string, ReadonlyMap<string, Variables>>();
  const decisions = new Map<string, Decision>();
  const arriving = new Map<string | undefined, { from: string; flow: Node }[]>();
  const pumpedFrom = new Map<string, Node>();
  const pumpedTo = new Map<string, Node>();
  const powerForgone = new Map<string, Node>();
  const nextStates: (readonly [Node, Node])[] = [];
  const inflows = ofKind(network.elements, 'inflow');
  const damOf = (name: string): Dam => required(works.dams.get(name), `reservoir ${name}`);
  const inflowTo = (name: string): Node => graph.sum((arriving.get(name) ?? []).map(({ flow }) => flow));
  const send = ({ name: from }: Element, to: string | undefined, flow: Node): void =>
    void arriving.set(to, [...(arriving.get(to) ?? []), { from, flow }]);
  const pumpedOutOf = (name: string): Node => pumpedFrom.get(name) ?? graph.node(0);

  const users = createUsers(
    works.licences,
    (scope) => ({
      atStart: works.atStart,
      sent: (from, to) =>
        variables.has(from)
          ? graph.sum((arriving.get(to) ?? []).flatMap((each) => (each.from === from ? each.flow : [])))
          : undefined,
      waterIn: ({ name }, inflow) => fillPool(scope, damOf(name), [], { inflow, pumped: pumpedOutOf(name) }).water,
      supplies: (name, user) => works.rulesOf(name).some((rule) => rule.kind === 'demand' && rule.diversion === user),
    }),
    (state, next) => nextStates.push([state, next]),
  );

  /** An element sees this step's flows of inflows and of what lies upstream, and the last step's of the rest. */
  function scopeFor(asker: Element): RuleScope {
    const isKnown = ({ kind, name }: Element): boolean =>
      kind === 'inflow' ? asker.kind !== 'inflow' && asker.kind !== 'pump' : network.below(name).has(asker.name);
    const scope = works.scopeWith((signal) => {
      const { variable } = signal;
      const element = network.find(signal.element);
      if (!element && variable === 'inflow' && inflows.every(isKnown)) {
        return graph.sum(inflows.flatMap(({ name }) => variables.get(name)?.outflow ?? []));
      }
      if (element === asker && variable === 'inflow') return inflowTo(asker.name);
      const isState = variable === 'level' || variable === 'storage' || variable === 'filling';
      const settled = element && !isState && isKnown(element) ? variables.get(element.name)?.[variable] : undefined;
      return settled ?? works.atStart(signal);
    });
    return {
      ...scope,
      lake: damOf,
      seriesOver: works.seriesOver,
      allowedDemand: createAllowedDemand(scope, works.licences),
      shortSupply: (user) => users.shortSupply(graph, user),
      latestOutflow: (element, part) =>
        (part === undefined ? variables.get(element) : parts.get(element)?.get(part))?.outflow ??
        works.atStart({ kind: 'variable', element, variable: 'outflow', part }),
    };
  }

  function liftBetween(from: string, to: string): Lift {
    const [taken, given] = [pumpedFrom.get(from) ?? graph.node(0), pumpedTo.get(to) ?? graph.node(0)];
    return { from: damOf(from), to: damOf(to), taken, given };
  }

  function notePumped(from: string, to: string, flow: Node): void {
    pumpedFrom.set(from, graph.add(pumpedFrom.get(from) ?? 0, flow));
    pumpedTo.set(to, graph.add(pumpedTo.get(to) ?? 0, flow));
  }

  /** The rules are asked once as if nothing were pumped, to find whether they let the units pump. */
  function pumpBack(scope: RuleScope, pool: FilledPool, entries: readonly StackEntry[]): Pumping | undefined {
    if (!entries.some(({ units }) => units?.pumping)) return undefined;
    const [{ plant }] = pool.turbines;
    const { lakeBelow, pumpsDownTo: downTo, pumpsUpTo: upTo } = plant;
    const [from, to] = [required(lakeBelow, 'lake below'), pool.reservoir.name];
    const pumping = decidePumping(scope, pool, entries, { ...liftBetween(from, to), downTo, upTo });
    notePumped(from, to, pumping.total);
    send(plant, to, pumping.total);
    return pumping;
  }

  function withUnits(turbines: Turbines, settled: Variables, orders?: UnitOrders): Variables {
    const { name } = turbines.plant;
    const results = unitResults(works.base, turbines, settled, works.atStart, works.startSparing.get(name), orders);
    if (results.byUnit.size > 0) parts.set(name, results.byUnit);
    if (results.spared) {
      powerForgone.set(name, results.spared.powerForgone);
      nextStates.push(results.spared.nextState);
    }
    return { ...settled, ...results.ofPlant };
  }

  function operate(reservoir: Reservoir, scope: RuleScope): void {
    const { name } = reservoir;
    const pumped = graph.add(pumpedOutOf(name), users.drawFromLake(scope, reservoir, inflowTo(name)));
    function askRules(): { pool: FilledPool; entries: OrderedEntry[] } {
      const pool = fillPool(scope, damOf(name), works.zonesOf(name), {
        inflow: inflowTo(name),
        pumped,
        expectedFilling: options.ahead?.decisions.get(name)?.pool.expectedFilling,
      });
      return {
        pool,
        entries: withUnitReleases(scope, pool, entriesFor(scope, pool, works.rulesOf(name), options.shares)),
      };
    }
    const unpumped = askRules();
    const pumping = pumpBack(scope, unpumped.pool, unpumped.entries);
    const { pool: filled, entries } = pumping ? askRules() : unpumped;
    const wanted = resolveStack(scope, filled, entries);
    const set = findSetFlows(scope, entries, wanted);
    const pool = withOrders(scope, filled, set, pumping);
    const release = settleInMoves(scope, pool, entries, wanted);
    const owesPower = entries.reduce(
      (any, { measure }, index) => (measure === 'power' ? graph.or(any, wanted.inForce[index]) : any),
      graph.truth(false),
    );
    const plants = pool.turbines.map((turbines, index) =>
      withUnits(turbines, release.plants[index], { set, pumping, owesPower }),
    );
    const forgone = graph.sum(pool.turbines.flatMap(({ plant }) => powerForgone.get(plant.name) ?? []));
    decisions.set(name, { scope, pool, entries, wanted, release, pumping, powerForgone: forgone });
    nextStates.push([pool.storage, release.variables.storage]);

    const guesses = options.guesses?.(pool, scope) ?? [];
    const guessed = (actual: Node, from: (flow: Node) => Node): Node =>
      guesses.reduceRight((otherwise, { holds, flow }) => graph.select(holds, from(flow), otherwise), actual);
    const withBypass = (flow: Node): Node => graph.add(pool.bypass, flow);
    const fullFlow = pool.turbines.reduce((total, { plant }) => total + plant.fullFlow, 0);
    variables.set(name, {
      ...release.variables,
      power: graph.sum(plants.flatMap(({ power }) => power ?? [])),
      outflow: guessed(release.variables.outflow, withBypass),
      release: guessed(release.variables.release, withBypass),
    });
    const outlets = reportedOutlets(reservoir).length > 0 ? shareAmongOutlets(graph, pool, release) : undefined;
    if (outlets) {
      parts.set(name, outletVariables(reservoir, outlets));
      noteGateTables(scope, outlets, release.variables.peakLevel);
    }
    const toRiver = outletsElsewhere(reservoir).reduce((left, outlet) => {
      const { flow } = required(outlets?.get(outlet), `flow of ${outlet.name}`);
      send(
        reservoir,
        outlet.to,
        guessed(flow, () => graph.node(0)),
      );
      return graph.excess(left, flow);
    }, release.toRiver);
    send(reservoir, reservoir.to, guessed(toRiver, fullFlow > 0 ? () => pool.bypass : withBypass));
    pool.turbines.forEach(({ plant }, index) => {
      const flow = guessed(release.plants[index].turbine, (all) => graph.multiply(all, plant.fullFlow / fullFlow));
      variables.set(plant.name, {
        ...plants[index],
        inflow: flow,
        outflow: flow,
        spill: graph.node(0),
      });
      send(plant, network.destinationOf(plant), flow);
    });
  }

  function pump(element: Pump, scope: Scope): Passed {
    const passed = runPump(scope, element, liftBetween(element.from, element.to));
    notePumped(element.from, element.to, passed.outflow);
    return passed;
  }

  function pass(element: Exclude<Element, Reservoir>, scope: RuleScope, inflow: Node): Passed {
    switch (element.kind) {
      case 'inflow':
        return { outflow: flowOfInflow(scope, element) };
      case 'junction':
        return { outflow: inflow, ...(element.rating && { stage: stageAtFlow(graph, element, inflow) }) };
      case 'pump':
        return pump(element, scope);
      case 'plant': {
        const spells = required(works.runOfRiver.get(element.name), 'turbines');
        const passed = passRunOfRiver(scope, spells, inflow);
        return { ...withUnits(spells[0].turbines, passed), outflow: passed.outflow };
      }
      case 'channel': {
        const passed = passChannel(scope, element, inflow);
        send(element, undefined, passed.spill);
        return passed;
      }
      case 'diversion': {
        const { returned, ...passed } = passDiversion(scope, element, inflow, users.takeTurn(scope, element, inflow));
        send(element, element.returnTo, returned);
        return passed;
      }
      case 'reach': {
        const { nextStates: own, ...passed } = required(works.routers.get(element.name), 'router').route(inflow);
        nextStates.push(...own);
        const { outflow, seepage } = loseOnTheWay(scope, element, passed.outflow);
        return { ...passed, outflow, seepage };
      }
    }
  }

  for (const element of network.order) {
    if (element.kind === 'reservoir') operate(element, scopeFor(element));
    else if (element.kind !== 'plant' || element.reservoir === undefined) {
      const inflow = inflowTo(element.name);
      const passed = passOrGoRound(works.base, element, inflow, (flow) => pass(element, scopeFor(element), flow));
      variables.set(element.name, { inflow, ...passed });
      send(element, network.destinationOf(element), passed.outflow);
    }
  }
  const sent = [...arriving].flatMap(([to, flows]) => flows.map((each) => ({ ...each, to })));
  return { variables, parts, decisions, allotments: users.allotments, sent, nextStates };
}
