/** One step of the programme: each element's columns and rows, from upstream to downstream as in the simulator. */
import { clamp, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { DAY_VOLUME, WATER_POWER } from '../../base/units.ts';
import {
  isSpillway,
  ofKind,
  returnsToOwnLake,
  type Diversion,
  type Element,
  type ElementOf,
  type Plant,
  type Pump,
  type Reach,
} from '../../engine/model.ts';
import { interpolate } from '../../numerics/kernel.ts';
import {
  constant,
  given,
  minus,
  plus,
  single,
  times,
  type Builder,
  type Expression,
} from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { evenly } from './envelope.ts';
import { lineariseGates, type Gates } from './gates.ts';
import type { Limit } from './limit.ts';
import type { PlantColumns } from './plant-columns.ts';
import { GATE_POINTS, type Readings } from './readings.ts';
import type { Routing } from './routing.ts';

type Variables = Partial<Record<Limit['variable'], Expression>>;

/** The flow into an element, and an upper bound on it. */
interface Arrival {
  readonly flow: Expression;
  readonly maxFlow: number;
}

export interface StepSetting {
  readonly basin: Basin;
  readonly builder: Builder;
  readonly step: number;
  readonly days: number;
  /** By reservoir, the storage at the start of the horizon. */
  readonly initialStorages: readonly number[];
  /** By reservoir, the column of its storage at the start of this step. */
  readonly startColumns: readonly number[];
  readonly routings: readonly Routing[];
  /** By reach, the column of its inflow in each step so far. `addStep` appends this step's. */
  readonly reachInflowColumns: readonly number[][];
  /** By reach, an upper bound on its inflow in any step so far. `addStep` raises it. */
  readonly maxReachInflows: number[];
  /** The greatest of the members' flows at an inflow. */
  maxInflow(inflow: number): number;
  /** The weighted mean over the members. */
  expected(read: (readings: Readings) => Float64Array): number;
  /** Where this step's flow at an inflow lies among a member's right-hand sides. */
  inflowSlot(inflow: number): number;
  plantColumns(plant: Plant, maxFlow: number): PlantColumns;
  /** By reservoir, the storage at which a pump's head is read. */
  readonly pumpStorages: readonly number[];
  /** A flow with a tiny cost, so that among equal optima it is zero or comes late. Dearer ranks are used last. */
  slackVariable(upperBound: number, costRank: number): Expression;
  /** Water from nowhere, at a big-M penalty. It keeps the step feasible when an empty lake still has losses. */
  artificialVariable(): Expression;
  /** The penalty for each m³/s that a demand goes short. */
  readonly demandPenalty: number;
}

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

/** Where overtopping stops the plant, this share of the useful storage is kept empty under the crest, against errors of the fit. */
const FREEBOARD = 0.03;
/** Prices 1 m³/s over the crest like 2 MW. No linear row can stop the plant, so this penalty keeps the lake below. */
const OVERTOPPING_RANK = 2e4;
const COST_RANKS = { controlled: 1, overflow: 2, channelSpill: 3, overtopping: OVERTOPPING_RANK };

/** An upper bound on the overflow, where the inflow exceeds the gates' capacity by at most `surplus`. */
function maxOverflow(
  { basin, step, days, initialStorages }: StepSetting,
  index: number,
  top: number,
  surplus: number,
): number {
  const { reservoir } = basin.stores[index];
  if (step === 0) return Math.max(0, surplus + (initialStorages[index] - top) / (days * DAY_VOLUME));
  // The simulator's first step can leave such a lake above full, where the programme does not go.
  const surcharges = reservoir.crestLevel !== undefined || reservoir.outlets.some(isSpillway);
  return step === 1 && surcharges ? Infinity : Math.max(0, surplus);
}

/** The gates' capacity, linearised. In the first step it is fitted only to the storages that the step can reach. */
function linearisedGates(
  { basin, step, days, initialStorages, expected }: StepSetting,
  index: number,
  maxFlow: number,
): Gates {
  const { name, floor, full } = basin.stores[index];
  const x = evenly(floor, full, GATE_POINTS);
  const capacity = { x, y: x.map((_, at) => expected(({ reservoirs }) => reservoirs[index].gates[at])) };
  if (step > 0) return lineariseGates(capacity, [floor, full]);
  const drawn =
    interpolate(capacity, initialStorages[index]) + sum(basin.network.plantsOn(name).map(({ fullFlow }) => fullFlow));
  const [lowest, highest] = [-drawn, maxFlow].map((flow) =>
    clamp(initialStorages[index] + (flow * days * DAY_VOLUME) / 2, floor, full),
  );
  return lineariseGates(capacity, [lowest, highest]);
}

export function addStep(setting: StepSetting): StepRows {
  const { basin, builder, step, expected, slackVariable, artificialVariable } = setting;
  const { network, stores, model } = basin;
  const volumePerFlow = setting.days * DAY_VOLUME;
  const variables = new Map<string | undefined, Variables>();
  const arriving = new Map<string | undefined, Arrival>();
  const [ends, releases]: [number[], Expression[]] = [[], []];
  const [powers, pumped, turbines]: Expression[][] = [[], [], []];
  let overestimate = 0;
  const indexOf = (element: Element): number => ofKind(model.elements, element.kind).indexOf(element);
  const flowTo = (name: string | undefined): Arrival => arriving.get(name) ?? { flow: [], maxFlow: 0 };
  const send = (to: string | undefined, flow: Expression, maxFlow: number): void =>
    void arriving.set(to, { flow: plus(flowTo(to).flow, flow), maxFlow: flowTo(to).maxFlow + maxFlow });
  const column = (upper: number): Expression => single(builder.column(0, Math.max(0, upper)));

  function addPower(plant: Plant, columns: PlantColumns, storage: Expression, otherOutflow: Expression): void {
    powers.push(columns.addPower(storage, otherOutflow));
    turbines[indexOf(plant)] = columns.flow;
    overestimate += columns.overestimate;
  }

  function addReservoir(index: number): void {
    const { name, reservoir, geometry, floor, full } = stores[index];
    const start = single(setting.startColumns[index]);
    const { flow: fromAbove, maxFlow } = flowTo(name);
    const [loss, bypass] = (['loss', 'bypass'] as const).map((key) =>
      expected(({ reservoirs }) => reservoirs[index][key]),
    );
    const stopsWhenOvertopped =
      reservoir.crestLevel !== undefined && network.plantsOn(name).some((plant) => plant.stopsWhenOvertopped);
    const lowest = Math.min(floor, setting.initialStorages[index]);
    const crest = stopsWhenOvertopped ? geometry.storageAt(reservoir.crestLevel ?? Infinity) : Infinity;
    const top = Math.max(lowest, Math.min(full, crest - FREEBOARD * (full - floor)));
    const gates = linearisedGates(setting, index, maxFlow);
    const maxOutlet = gates.maxCapacity + bypass;
    const lowestStart = step === 0 ? setting.initialStorages[index] : lowest;
    const firmCapacity = gates.capacityAt(reservoir.capacityAt === 'start' ? lowestStart : (lowestStart + top) / 2);
    const maxSpill = maxOverflow(setting, index, top, maxFlow - loss - firmCapacity - bypass);

    // Turbines stand still until the lake is back at its minimum level.
    const volumeBelowFloor = step === 0 ? floor - setting.initialStorages[index] : 0;
    const maxTurbineFlow = volumeBelowFloor > 0 ? maxFlow - loss - bypass - volumeBelowFloor / volumePerFlow : Infinity;
    const plants = network.plantsOn(name).map((plant) => ({ plant, ...setting.plantColumns(plant, maxTurbineFlow) }));
    const inflow = plus(fromAbove, ...plants.map(({ pumped: lifted = [] }) => lifted));
    const outlet = slackVariable(maxOutlet, COST_RANKS.controlled);
    const overflow = slackVariable(maxSpill, stopsWhenOvertopped ? COST_RANKS.overtopping : COST_RANKS.overflow);
    const spill = plus(overflow, artificialVariable());
    const release = plus(outlet, ...plants.map(({ flow }) => flow));
    const outflow = plus(release, spill);
    ends[index] = builder.column(lowest, top);
    const end = single(ends[index]);
    // The water balance: end − start + (outflow + loss − inflow)·Δt = 0.
    builder.row(
      0,
      plus(
        minus(end, start),
        times(plus(outflow, constant(loss), times(plus(inflow, artificialVariable()), -1)), volumePerFlow),
      ),
      0,
    );
    // The linear relaxation of "only a full lake overflows": overflow ≤ maxSpill × the share that is filled.
    if (maxSpill > 0 && maxSpill < Infinity && top > lowest) {
      builder.row(-Infinity, minus(overflow, times(minus(end, constant(lowest)), maxSpill / (top - lowest))), 0);
    }
    const gated = reservoir.turbinesInOutlets && gates.maxCapacity > 0 ? release : outlet;
    if (gated === release) builder.row(-Infinity, release, maxOutlet);
    const drivingStorage = reservoir.capacityAt === 'start' ? start : times(plus(start, end), 0.5);
    for (const [height, slope] of gates.lines) {
      // Below the floor a line may be negative, and the lake must still be free to stay there.
      builder.row(
        -Infinity,
        minus(gated, plus(times(drivingStorage, slope), artificialVariable())),
        height + bypass + Math.max(0, slope) * (floor - lowest),
      );
    }

    const available =
      maxFlow + Math.max(0, (step === 0 ? setting.initialStorages[index] : full) - lowest) / volumePerFlow;
    for (const { plant, ...columns } of plants) {
      const { flow, mostFlow, pumped: lifted } = columns;
      if (lifted) send(plant.lakeBelow, times(lifted, -1), 0);
      addPower(plant, columns, times(plus(start, end), 0.5), minus(outflow, flow));
      variables.set(plant.name, { inflow: flow, outflow: flow });
      send(network.destinationOf(plant), flow, mostFlow);
    }
    send(reservoir.to, plus(outlet, spill), Math.min(maxOutlet + maxSpill, available));
    variables.set(name, { storage: end, inflow, outflow, release, outlet });
    releases[index] = release;
  }

  function addRunOfRiver(plant: Plant, inflow: Expression): void {
    const columns = setting.plantColumns(plant, Infinity);
    const { flow } = columns;
    builder.row(0, minus(plus(inflow, artificialVariable()), flow), Infinity);
    addPower(plant, columns, [], minus(inflow, flow));
  }

  function addPump(element: Pump): Expression {
    const flow = slackVariable(element.capacity, COST_RANKS.controlled);
    const [from, to] = [element.from, element.to].map((name) => {
      const index = stores.findIndex((store) => store.name === name);
      return stores[index].geometry.levelAt(setting.pumpStorages[index]);
    });
    powers.push(times(flow, (-WATER_POWER * Math.max(0, to - from + element.headLoss)) / element.efficiency));
    send(element.from, times(flow, -1), 0);
    return (pumped[indexOf(element)] = flow);
  }

  function addChannel(element: ElementOf<'channel'>, inflow: Expression): Expression {
    const flow = column(expected(({ channels }) => channels[indexOf(element)]));
    builder.row(
      0,
      minus(plus(inflow, artificialVariable()), plus(flow, slackVariable(Infinity, COST_RANKS.channelSpill))),
      0,
    );
    return flow;
  }

  function addDiversion(element: Diversion, inflow: Expression, maxFlow: number): Variables {
    const [demand, leaves] = (['demand', 'leaves'] as const).map((key) =>
      Math.max(
        0,
        expected(({ diversions }) => diversions[indexOf(element)][key]),
      ),
    );
    if (element.reservoir !== undefined) {
      // The lake's losses hold its draw.
      const returned = returnsToOwnLake(element) ? 0 : demand * element.returned;
      send(element.returnTo ?? network.destinationOf(element), constant(returned), returned);
      return { delivered: constant(demand), outflow: inflow };
    }
    const delivered = minus(constant(demand), slackVariable(demand, COST_RANKS.controlled));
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
    return plus(
      constant(inTransit[step]),
      ...reachInflowColumns.map((each, at) => times(single(each), shares[at][step])),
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
    if (element.kind === 'reservoir') addReservoir(indexOf(element));
    else if (element.kind !== 'plant' || element.reservoir === undefined) addRiverElement(element);
  }
  variables.set(undefined, { power: plus(...powers) });
  return { variables, ends, turbines, overestimate, decisions: [...releases, ...pumped] };
}
