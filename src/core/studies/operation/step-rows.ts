/** One step of the programme: each element's columns and rows, from upstream to downstream as in the simulator. */
import { clamp, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { WATER_POWER } from '../../base/units.ts';
import {
  returnsToOwnLake,
  type Diversion,
  type Element,
  type ElementOf,
  type Plant,
  type Pump,
  type Reach,
} from '../../engine/model.ts';
import { constant, given, minus, plus, single, times, type Expression } from '../../numerics/linear-programming.ts';
import { tabledLoss } from './routing.ts';
import { addReservoir } from './reservoir-rows.ts';
import {
  addDelivery,
  addPlant,
  addPower,
  beginStep,
  COST_RANKS,
  readUser,
  type StepSetting,
  type Variables,
} from './step-work.ts';

export interface StepRows {
  readonly variables: ReadonlyMap<string | undefined, Variables>;
  /** By reservoir, the column of its storage at the end of the step. */
  readonly ends: number[];
  /** The flow of each plant. */
  readonly turbines: Expression[];
  /** The most MW by which the planes of all plants promise too much. */
  readonly overestimate: number;
  /** The release of each reservoir, and then the flow of each pump. */
  readonly decisions: Expression[];
}

export function addStep(setting: StepSetting): StepRows {
  const { basin, builder, step, expected, slackVariable, artificialVariable } = setting;
  const { network, stores } = basin;
  const work = beginStep(setting);
  const { variables, powers, madePowers, turbines, drawn, indexOf, flowTo, send } = work;
  const [ends, releases, pumped]: [number[], Expression[], Expression[]] = [[], [], []];

  function addRunOfRiver(plant: Plant, inflow: Expression): void {
    const columns = addPlant(work, plant, Infinity);
    const { flow } = columns;
    builder.row(0, minus(plus(inflow, artificialVariable()), flow), Infinity);
    addPower(work, plant, columns, [], minus(inflow, flow));
  }

  function addPump(element: Pump): Expression {
    const flow = slackVariable(
      expected(({ pumps }) => pumps[indexOf(element)].capacity),
      COST_RANKS.controlled,
    );
    const [from, to] = [element.from, element.to].map((name) => {
      const index = stores.findIndex((store) => store.name === name);
      return stores[index].geometry.levelAt(setting.pumpStorages[index]);
    });
    const power = times(flow, (-WATER_POWER * Math.max(0, to - from + element.headLoss)) / element.efficiency);
    powers.push(power);
    madePowers.push(power);
    send(element.from, times(flow, -1), 0);
    return (pumped[indexOf(element)] = flow);
  }

  function addChannel(element: ElementOf<'channel'>, inflow: Expression): Expression {
    const capacity = expected(({ channels }) => channels[indexOf(element)]);
    const flow = single(builder.column(0, Math.max(0, capacity)));
    builder.row(
      0,
      minus(plus(inflow, artificialVariable()), plus(flow, slackVariable(Infinity, COST_RANKS.channelSpill))),
      0,
    );
    return flow;
  }

  function addDiversion(element: Diversion, inflow: Expression, maxFlow: number): Variables {
    const [demand, leaves] = [readUser(work, element, 'demand'), readUser(work, element, 'leaves')];
    const fromLake = drawn.get(element);
    if (fromLake) {
      const share = returnsToOwnLake(element) ? 0 : element.returned;
      send(element.returnTo ?? network.destinationOf(element), times(fromLake, share), demand * share);
      return { delivered: fromLake, outflow: inflow };
    }
    const delivered = addDelivery(work, demand);
    const passingShortfall = single(builder.column(0, leaves, 1.01 * setting.demandPenalty));
    builder.row(leaves, minus(plus(inflow, passingShortfall, artificialVariable()), delivered), Infinity);
    const returned = times(delivered, element.returned);
    if (element.returnTo !== undefined) send(element.returnTo, returned, Math.min(maxFlow, demand));
    return { delivered, outflow: plus(minus(inflow, delivered), element.returnTo === undefined ? returned : []) };
  }

  function addReach(element: Reach, inflow: Expression): Expression {
    const [{ inTransit, shares }, reachInflowColumns] = [
      setting.routings[indexOf(element)],
      setting.reachInflowColumns[indexOf(element)],
    ];
    reachInflowColumns.push(builder.column(-Infinity, Infinity));
    builder.row(0, minus(inflow, single(reachInflowColumns[step])), 0);
    const routed = plus(
      constant(inTransit[step]),
      ...reachInflowColumns.map((each, at) => times(single(each), shares[at][step])),
    );
    // A table's loss is taken as the share that it is of the likely flow.
    const lost =
      expected(({ withinReaches }) => withinReaches[indexOf(element)].lossShare) +
      tabledLoss(element, setting.likelyReachFlow(indexOf(element)));
    return times(
      routed,
      1 - clamp(lost, 0, 1) * expected(({ withinReaches }) => withinReaches[indexOf(element)].inService),
    );
  }

  function maxRoutedFlow(reach: number, maxFlow: number): number {
    setting.maxReachInflows[reach] = Math.max(setting.maxReachInflows[reach], maxFlow);
    return setting.maxReachInflows[reach] + setting.routings[reach].inTransit[step];
  }

  function addRiverElement(element: Exclude<Element, { kind: 'reservoir' }>): void {
    const { flow: inflow, maxFlow } = flowTo(element.name);
    let [passed, maxOutflow]: [Variables, number] = [{ outflow: inflow }, maxFlow];
    if (element.kind === 'inflow')
      [passed, maxOutflow] = [
        { outflow: given(setting.inflowSlot(indexOf(element))) },
        setting.maxInflow(indexOf(element)),
      ];
    else if (element.kind === 'pump') [passed, maxOutflow] = [{ outflow: addPump(element) }, element.capacity];
    else if (element.kind === 'reach')
      [passed, maxOutflow] = [{ outflow: addReach(element, inflow) }, maxRoutedFlow(indexOf(element), maxFlow)];
    else if (element.kind === 'channel') passed = { outflow: addChannel(element, inflow) };
    else if (element.kind === 'diversion') passed = addDiversion(element, inflow, maxFlow);
    else if (element.kind === 'plant') addRunOfRiver(element, inflow);
    variables.set(element.name, { inflow, ...passed });
    send(element.to, required(passed.outflow, 'outflow'), Math.max(0, maxOutflow));
  }

  for (const element of network.order) {
    if (element.kind === 'reservoir') {
      const index = indexOf(element);
      ({ endColumn: ends[index], release: releases[index] } = addReservoir(work, index));
    } else if (element.kind !== 'plant' || element.reservoir === undefined) addRiverElement(element);
  }
  const exported = minus(plus(...madePowers), constant(expected(({ load }) => load)));
  variables.set(undefined, { power: plus(...powers), export: exported });
  return { variables, ends, turbines, overestimate: sum(work.overestimates), decisions: [...releases, ...pumped] };
}
