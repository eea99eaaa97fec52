/** One step of the programme: each element's columns and rows, from upstream to downstream as in the simulator. */
import { clamp, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import { DAY_VOLUME, WATER_POWER } from '../../base/units.ts';
import {
  intakeLevel,
  intakesOn,
  isSpillway,
  ofKind,
  returnsToOwnLake,
  shareDrawn,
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
import { lineariseGates, type Gates } from './gates.ts';
import type { Limit } from './limit.ts';
import { addFreeFlow, shareAmongOutlets } from './outlet-rows.ts';
import type { PlantColumns } from './plant-columns.ts';
import type { Readings } from './readings.ts';
import { tabledLoss, type Routing } from './routing.ts';

export type Variables = Partial<Record<Limit['variable'] | 'madePower', Expression>>;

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
  /** A column whose cost steers the decision, and is left out of the cost that is reported. */
  steeringColumn(cost: number): Expression;
  likelyReachFlow(reach: number): number;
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
  const { reservoir, full, highest } = basin.stores[index];
  // The simulator's first step can leave a lake above the top that the programme keeps to.
  const beyond = reservoir.crestLevel !== undefined || reservoir.outlets.some(isSpillway) ? 2 * highest - full : top;
  const start = step === 0 ? initialStorages[index] : step === 1 ? beyond : top;
  return Math.max(0, surplus + (start - top) / (days * DAY_VOLUME));
}

/** The gates' capacity, linearised. In the first step it is fitted only to the storages that the step can reach. */
function linearisedGates(
  { basin, step, days, initialStorages, expected }: StepSetting,
  index: number,
  maxFlow: number,
): Gates {
  const { name, floor, highest: top, ratedStorages: x } = basin.stores[index];
  const capacity = { x, y: x.map((_, at) => expected(({ reservoirs }) => reservoirs[index].gates[at])) };
  if (step > 0) return lineariseGates(capacity, [floor, top]);
  const drawn =
    interpolate(capacity, initialStorages[index]) + sum(basin.network.plantsOn(name).map(({ fullFlow }) => fullFlow));
  const [lowest, highest] = [-drawn, maxFlow].map((flow) =>
    clamp(initialStorages[index] + (flow * days * DAY_VOLUME) / 2, floor, top),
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
  const [powers, madePowers, pumped, turbines]: Expression[][] = [[], [], [], []];
  const drawn = new Map<Diversion, Expression>();
  let overestimate = 0;
  const indexOf = (element: Element): number =>
    ofKind(model.elements, element.kind).findIndex(({ name }) => name === element.name);
  const flowTo = (name: string | undefined): Arrival => arriving.get(name) ?? { flow: [], maxFlow: 0 };
  const send = (to: string | undefined, flow: Expression, maxFlow: number): void =>
    void arriving.set(to, { flow: plus(flowTo(to).flow, flow), maxFlow: flowTo(to).maxFlow + maxFlow });
  const column = (upper: number): Expression => single(builder.column(0, Math.max(0, upper)));

  function addPlant(plant: Plant, maxFlow: number): PlantColumns {
    const isInService = expected(({ plants }) => plants[indexOf(plant)].inService) > 0;
    return setting.plantColumns(plant, isInService ? maxFlow : 0);
  }

  function addPower(plant: Plant, columns: PlantColumns, storage: Expression, otherOutflow: Expression): void {
    const power = columns.addPower(storage, otherOutflow);
    powers.push(power);
    madePowers.push(columns.madePower ?? power);
    turbines[indexOf(plant)] = columns.flow;
    overestimate += columns.overestimate;
  }

  const readUser = (user: Diversion, key: 'demand' | 'leaves'): number =>
    Math.max(
      0,
      expected(({ diversions }) => diversions[indexOf(user)][key]),
    );

  /** What the lake loses to its intakes. The linear relaxation of "only above its level" scales each with the lake. */
  function addIntakes(index: number, end: Expression, lowest: number): Expression {
    const { reservoir, geometry } = stores[index];
    return plus(
      ...intakesOn(model.elements, reservoir).map((intake) => {
        const demand = readUser(intake, 'demand');
        const delivered = minus(constant(demand), slackVariable(demand, COST_RANKS.controlled));
        const depth = geometry.storageAt(intakeLevel(intake, reservoir)) - lowest;
        if (depth > 0) builder.row(-Infinity, minus(delivered, times(minus(end, constant(lowest)), demand / depth)), 0);
        drawn.set(intake, delivered);
        return times(delivered, shareDrawn(intake));
      }),
    );
  }

  function addReservoir(index: number): void {
    const { name, reservoir, geometry, floor, full } = stores[index];
    const start = single(setting.startColumns[index]);
    const { flow: fromAbove, maxFlow } = flowTo(name);
    const [loss, bypass, ceiling, inService] = (['loss', 'bypass', 'ceiling', 'inService'] as const).map((key) =>
      expected(({ reservoirs }) => reservoirs[index][key]),
    );
    const stopsWhenOvertopped =
      reservoir.crestLevel !== undefined && network.plantsOn(name).some((plant) => plant.stopsWhenOvertopped);
    const lowest = Math.min(floor, ceiling, setting.initialStorages[index]);
    const crest = stopsWhenOvertopped ? geometry.storageAt(reservoir.crestLevel ?? Infinity) : Infinity;
    const top = Math.max(lowest, Math.min(ceiling, crest - FREEBOARD * (full - floor)));
    const gates = linearisedGates(setting, index, maxFlow);
    const maxOutlet = gates.maxCapacity + bypass;
    const lowestStart = step === 0 ? setting.initialStorages[index] : lowest;
    const firmCapacity = gates.capacityAt(reservoir.capacityAt === 'start' ? lowestStart : (lowestStart + top) / 2);
    const maxSpill =
      inService > 0 ? maxOverflow(setting, index, top, maxFlow - loss - firmCapacity - bypass) : Infinity;

    // Turbines stand still until the lake is back at its minimum level.
    const volumeBelowFloor = step === 0 ? floor - setting.initialStorages[index] : 0;
    const maxTurbineFlow = volumeBelowFloor > 0 ? maxFlow - loss - bypass - volumeBelowFloor / volumePerFlow : Infinity;
    const plants = network.plantsOn(name).map((plant) => ({ plant, ...addPlant(plant, maxTurbineFlow) }));
    const inflow = plus(fromAbove, ...plants.map(({ pumped: lifted = [] }) => lifted));
    const outlet = slackVariable(maxOutlet, COST_RANKS.controlled);
    const overtops = stopsWhenOvertopped || (reservoir.crestLevel !== undefined && top > full && inService > 0);
    const overflow = slackVariable(maxSpill, overtops ? COST_RANKS.overtopping : COST_RANKS.overflow);
    ends[index] = builder.column(lowest, top);
    const end = single(ends[index]);
    const free = addFreeFlow(setting, index, end, lowest, maxFlow - loss);
    const spill = plus(overflow, free.flow, artificialVariable());
    const release = plus(outlet, ...plants.map(({ flow }) => flow));
    const outflow = plus(release, spill);
    const losses = plus(constant(loss), addIntakes(index, end, lowest));
    // The water balance: end − start + (outflow + loss − inflow)·Δt = 0.
    builder.row(
      0,
      plus(
        minus(end, start),
        times(plus(outflow, losses, times(plus(inflow, artificialVariable()), -1)), volumePerFlow),
      ),
      0,
    );
    // The linear relaxation of "only a full lake overflows": overflow ≤ maxSpill × the share that is filled.
    if (maxSpill > 0 && maxSpill < Infinity && top > lowest) {
      builder.row(-Infinity, minus(overflow, times(minus(end, constant(lowest)), maxSpill / (top - lowest))), 0);
    }
    const gated = reservoir.turbinesInOutlets && gates.maxCapacity > 0 ? release : outlet;
    if (gated === release) builder.row(-Infinity, minus(release, artificialVariable()), maxOutlet);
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
      maxFlow +
      Math.max(0, (step === 0 ? setting.initialStorages[index] : Math.max(full, top)) - lowest) / volumePerFlow;
    const plantsBefore = powers.length;
    for (const { plant, ...columns } of plants) {
      const { flow, mostFlow, pumped: lifted } = columns;
      if (lifted) send(plant.lakeBelow, times(lifted, -1), 0);
      addPower(plant, columns, times(plus(start, end), 0.5), minus(outflow, flow));
      variables.set(plant.name, { inflow: flow, outflow: flow });
      send(network.destinationOf(plant), flow, mostFlow);
    }
    const shared = shareAmongOutlets(setting, index, { outlet, free: free.flow }, bypass, gates.maxCapacity);
    const maxOutflow = Math.min(maxOutlet + maxSpill + free.maxFlow, available);
    for (const { to, flow } of shared.elsewhere) send(to, flow, maxOutflow);
    send(reservoir.to, minus(plus(outlet, spill), plus(...shared.elsewhere.map(({ flow }) => flow))), maxOutflow);
    const [power, madePower] = [powers, madePowers].map((all) => plus(...all.slice(plantsBefore)));
    variables.set(name, { storage: end, inflow, outflow, release, outlet: shared.bypassed, power, madePower });
    releases[index] = release;
  }

  function addRunOfRiver(plant: Plant, inflow: Expression): void {
    const columns = addPlant(plant, Infinity);
    const { flow } = columns;
    builder.row(0, minus(plus(inflow, artificialVariable()), flow), Infinity);
    addPower(plant, columns, [], minus(inflow, flow));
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
    const flow = column(expected(({ channels }) => channels[indexOf(element)]));
    builder.row(
      0,
      minus(plus(inflow, artificialVariable()), plus(flow, slackVariable(Infinity, COST_RANKS.channelSpill))),
      0,
    );
    return flow;
  }

  function addDiversion(element: Diversion, inflow: Expression, maxFlow: number): Variables {
    const [demand, leaves] = [readUser(element, 'demand'), readUser(element, 'leaves')];
    const fromLake = drawn.get(element);
    if (fromLake) {
      const share = returnsToOwnLake(element) ? 0 : element.returned;
      send(element.returnTo ?? network.destinationOf(element), times(fromLake, share), demand * share);
      return { delivered: fromLake, outflow: inflow };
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
    if (element.kind === 'reservoir') addReservoir(indexOf(element));
    else if (element.kind !== 'plant' || element.reservoir === undefined) addRiverElement(element);
  }
  const exported = minus(plus(...madePowers), constant(expected(({ load }) => load)));
  variables.set(undefined, { power: plus(...powers), export: exported });
  return { variables, ends, turbines, overestimate, decisions: [...releases, ...pumped] };
}
