/** Today's programme by the hour, with units committed in place of its planes, and with what the operator has fixed. */
import { extent, sum } from '../../../base/arrays.ts';
import { required } from '../../../base/errors.ts';
import { DAY_VOLUME, WATER_POWER } from '../../../base/units.ts';
import { isReversible, ofKind, wholePlant, type Plant, type Pump } from '../../../engine/model.ts';
import { meanOverOutages } from '../../../engine/simulation.ts';
import {
  boundsFor,
  constant,
  minus,
  plus,
  single,
  times,
  type Expression,
  type LinearProblem,
  type Solver,
} from '../../../numerics/linear-programming.ts';
import { HOURS_PER_DAY } from '../costs.ts';
import type { LimitSetting } from '../limit-rows.ts';
import { inOrderOfPriority } from '../priorities.ts';
import { productivities } from '../productivity.ts';
import { buildProgramme, rightHandSides, type UnitDetail } from '../programme.ts';
import type { Readings } from '../readings.ts';
import { unitResponses, type Routing } from '../routing.ts';
import type { StepRows } from '../step-rows.ts';
import { commitUnits, type Commitment, type GroupInStep, type StepBuilder } from './commitment.ts';
import {
  followsLakeBelow,
  headLossAt,
  lakeIndex,
  levelAtStart,
  levelPerVolume,
  netHeadByFlow,
  type LikelyStep,
} from './heads.ts';
import { takesUnitOrders, type Setup } from './setup.ts';
import { addLifts, addLoadingOrder, addMinimumLevel, addSill, type Lift } from './switches.ts';
import { operatingRanges } from './unit-ranges.ts';
import type { WaterLeft } from './water-left.ts';

export interface PlannedStep {
  readonly rows: StepRows;
  readonly plants: ReadonlyMap<string, Commitment>;
  readonly pumps: ReadonlyMap<string, Record<'flow' | 'power', Expression>>;
}

export interface UnitProgramme {
  readonly problem: LinearProblem;
  /** The same decisions, in the same order, however often the programme is laid. */
  readonly integers: readonly number[];
  /** The columns by which obligations are broken. */
  readonly breaches: readonly number[];
  readonly moneyUnit: number;
  readonly steps: readonly PlannedStep[];
}

/** What missing a pin or an end costs, as multiples of the most that the miss could earn. A pin comes first. */
const [PIN_WEIGHT, END_WEIGHT] = [500, 20];

/** What stays the same each time that the programme is laid. */
export interface Fixed {
  readonly setup: Setup;
  readonly water: WaterLeft;
  readonly routings: readonly Routing[];
  readonly productivities: readonly number[];
  /** By plant and by step. */
  readonly groups: ReadonlyMap<string, readonly (readonly GroupInStep[])[]>;
}

export function prepareProgramme(setup: Setup, water: WaterLeft, first: LikelyStep): Fixed {
  const { basin, stretch } = setup;
  const { timeline } = stretch;
  function groupsByStep(plant: Plant): GroupInStep[][] {
    const head = netHeadByFlow(basin, plant, first)(plant.fullFlow);
    const groups = (plant.unitGroups ?? []).map((group) => ({
      group,
      ranges: operatingRanges(group, head),
      inService: meanOverOutages(timeline, { outages: group.outages, units: group.count }, (count) => count),
    }));
    return Array.from(timeline.days, (_, step) =>
      groups.map(({ inService, ...group }) => ({ ...group, available: Math.floor(inService[step] + 1e-9) })),
    );
  }
  return {
    setup,
    water,
    routings: ofKind(basin.model.elements, 'reach').map((reach) => unitResponses(reach, timeline.step, timeline)),
    productivities: productivities(basin),
    groups: new Map(
      ofKind(basin.model.elements, 'plant').map((plant) => [plant.name, groupsByStep(wholePlant(plant))]),
    ),
  };
}

function stepBuilder({ builder, moneyUnit }: LimitSetting, integers: number[]): StepBuilder {
  return {
    ...builder,
    count(most) {
      integers.push(builder.column(0, most));
      return single(integers[integers.length - 1]);
    },
    charge(expression, price) {
      if (price !== 0)
        builder.row(0, minus(single(builder.column(-Infinity, Infinity, price / moneyUnit)), expression), 0);
    },
  };
}

/** A value that is to be met, and is missed either way at a price. */
function aimAt(builder: StepBuilder, value: Expression, target: number, price: number): void {
  const [under, over] = [0, 1].map(() => single(builder.column(0, Infinity)));
  builder.row(target, plus(value, minus(under, over)), target);
  builder.charge(plus(under, over), price);
}

const flowOut = (
  { variables }: StepRows,
  element: string,
  variable: 'inflow' | 'outflow' | 'release' | 'outlet',
): Expression => required(variables.get(element)?.[variable], `${variable} of ${element}`);

/** `readings` and `likely` are of a run that is near the plan. Where that broke an obligation, their weights are checked. */
export function layProgramme(
  solver: Solver,
  fixed: Fixed,
  readings: Readings,
  likely: readonly LikelyStep[],
  mayBreach: boolean,
): UnitProgramme {
  const { setup, water } = fixed;
  const { basin, stretch, pins, ends } = setup;
  const { stores, network, model } = basin;
  const plants = ofKind(model.elements, 'plant').map(wholePlant);
  const pumps = ofKind(model.elements, 'pump');
  const [integers, steps]: [number[], PlannedStep[]] = [[], []];
  let committed = new Map<string, Commitment>();
  const topPrice = Math.max(1, ...[readings.importPrice, readings.exportPrice].flatMap(extent).map(Math.abs));
  const topWaterValue = Math.max(
    topPrice * (1 + Math.max(...fixed.productivities)),
    ...water.planes.map(([, ...slopes]) => Math.max(...slopes.map(Math.abs))),
  );
  const topFlow =
    sum(readings.inflows.map((flows) => Math.max(0, ...flows))) + sum(plants.map(({ fullFlow }) => fullFlow));
  const lift = (step: number, from: string | undefined, to: string | undefined, loss: number): number =>
    Math.max(0, levelAtStart(basin, likely[step], to) - levelAtStart(basin, likely[step], from) + loss);

  const plantColumns: UnitDetail['plantColumns'] = (setting, given, maxFlow) => {
    const [plant, { step }] = [wholePlant(given), setting];
    const builder = stepBuilder(setting, integers);
    const { flow = 0, pumped = 0 } = likely[step].machines.get(plant.name) ?? {};
    const pumpingLoss = headLossAt(basin, plant, pumped);
    const canPump = isReversible(plant) && takesUnitOrders(basin, plant);
    const heads = {
      byFlow: netHeadByFlow(basin, plant, likely[step]),
      likelyFlow: flow > 1e-6 ? flow : plant.fullFlow,
      pumping: canPump ? lift(step, plant.lakeBelow, plant.reservoir, pumpingLoss) : undefined,
    };
    const groups = required(fixed.groups.get(plant.name), 'groups of units')[step];
    const units = commitUnits(builder, plant, groups, heads, steps.at(-1)?.plants.get(plant.name));
    if (maxFlow < units.mostFlow) builder.row(0, units.flow, Math.max(0, maxFlow));
    committed.set(plant.name, units);
    return { ...units, pumped: canPump ? units.pumped : undefined, overestimate: 0, addPower: () => units.power };
  };

  const unitsOn = (reservoir: string | undefined): Commitment[] =>
    plants.flatMap((plant) => (plant.reservoir === reservoir && committed.get(plant.name)) || []);

  function listLifts(rows: StepRows): Lift[] {
    const ofPumps = pumps.map(({ name, from, to, capacity }): Lift => {
      // A pump and the turbines between the same two lakes are one waterway.
      const between = plants.filter((plant) => plant.reservoir === to && network.below(plant.name).has(from));
      const stops = between.flatMap((plant) => committed.get(plant.name) ?? []);
      return {
        from: lakeIndex(basin, from),
        to: lakeIndex(basin, to),
        flow: flowOut(rows, name, 'outflow'),
        mostFlow: capacity,
        stops,
      };
    });
    const ofUnits = plants.flatMap((plant): Lift[] => {
      const units = required(committed.get(plant.name), 'units');
      const mostFlow = sum(units.groups.map(({ group }) => group.count * (group.pumpFlow ?? 0)));
      const [from, to] = [plant.lakeBelow, plant.reservoir].map((name) => lakeIndex(basin, name));
      const levels = { downTo: plant.pumpsDownTo, upTo: plant.pumpsUpTo };
      return units.pumped.length > 0 ? [{ from, to, flow: units.pumped, mostFlow, ...levels, stops: [units] }] : [];
    });
    return [...ofPumps, ...ofUnits];
  }

  function addLakeSwitches(builder: StepBuilder, { step, days }: LimitSetting, rows: StepRows, lake: number): void {
    const { name, reservoir, ratedStorages, floor, full } = stores[lake];
    const [start, end, units] = [stretch.storages[lake], single(rows.ends[lake]), unitsOn(name)];
    const mostOutflow = 10 * topFlow + Math.max(full, start) / (days * DAY_VOLUME);
    addMinimumLevel(builder, units, end, start, floor);
    if (units.length > 1) {
      const gates = minus(flowOut(rows, name, 'outlet'), constant(readings.reservoirs[lake].bypass[step]));
      addLoadingOrder(builder, [...units, { flow: gates, mostFlow: mostOutflow }]);
    }
    // Such a lake is planned to stay under its crest, and so reaches no sill.
    if (reservoir.crestLevel !== undefined && network.plantsOn(name).some((plant) => plant.stopsWhenOvertopped)) return;
    const { ceiling, freeFlows, gates } = readings.reservoirs[lake];
    const firstFlowing = freeFlows.findIndex((flows) => flows[step] > 0);
    // Gates that pass all that can come leave nothing to overflow.
    if (firstFlowing === 0 || (firstFlowing < 0 && gates.every((flows) => flows[step] >= topFlow))) return;
    const sill = Math.min(ceiling[step], firstFlowing < 0 ? Infinity : ratedStorages[firstFlowing - 1]);
    const spill = minus(flowOut(rows, name, 'outflow'), flowOut(rows, name, 'release'));
    addSill(builder, spill, mostOutflow, end, Math.min(floor, start, sill), sill);
  }

  /** To first order, a metre more of head adds a like share to the power that is made or taken. */
  function creditHead(
    builder: StepBuilder,
    { step, days, startColumns }: LimitSetting,
    rows: StepRows,
    machine: Plant | Pump,
  ): void {
    const { starts, ends: likelyEnds, machines } = likely[step];
    const rise = (lake: number, column: number, storage: number): Expression =>
      lake < 0 ? [] : times(minus(single(column), constant(storage)), levelPerVolume(basin, lake, storage));
    const isPump = machine.kind === 'pump';
    const upper = lakeIndex(basin, isPump ? machine.to : machine.reservoir);
    const lower = lakeIndex(basin, isPump ? machine.from : followsLakeBelow(machine) ? machine.lakeBelow : undefined);
    const head = isPump
      ? lift(step, machine.from, machine.to, machine.headLoss)
      : (committed.get(machine.name)?.head ?? 0);
    const mean = times(
      plus(rise(upper, startColumns[upper], starts[upper]), rise(upper, rows.ends[upper], likelyEnds[upper])),
      0.5,
    );
    const income = (machines.get(machine.name)?.power ?? 0) * readings.exportPrice[step] * days * HOURS_PER_DAY;
    if (head > 0) builder.charge(minus(mean, rise(lower, startColumns[lower], starts[lower])), -income / head);
  }

  const finishStep: UnitDetail['finishStep'] = (setting, rows) => {
    const { step, days } = setting;
    const builder = stepBuilder(setting, integers);
    addLifts(builder, setting, listLifts(rows));
    stores.forEach((_, lake) => addLakeSwitches(builder, setting, rows, lake));
    for (const machine of [...plants, ...pumps]) creditHead(builder, setting, rows, machine);
    ofKind(model.elements, 'reach').forEach(({ name, lossShare }, index) => {
      const entered = times(flowOut(rows, name, 'inflow'), 1 - (typeof lossShare === 'number' ? lossShare : 0));
      builder.charge(minus(entered, flowOut(rows, name, 'outflow')), -water.inReaches[index] * days * DAY_VOLUME);
    });
    const ofPumps = new Map(
      pumps.map(({ name, from, to, headLoss, efficiency }) => {
        const flow = flowOut(rows, name, 'outflow');
        return [name, { flow, power: times(flow, (-WATER_POWER * lift(step, from, to, headLoss)) / efficiency) }];
      }),
    );
    for (const [name, { power }] of [...committed, ...ofPumps]) {
      const pinned = pins.get(name)?.get(step);
      if (pinned !== undefined) aimAt(builder, power, pinned, PIN_WEIGHT * topPrice * days * HOURS_PER_DAY);
    }
    if (step === stretch.timeline.count - 1)
      ends.forEach(
        (end, lake) => end === undefined || aimAt(builder, single(rows.ends[lake]), end, END_WEIGHT * topWaterValue),
      );
    steps.push({ rows, plants: committed, pumps: ofPumps });
    committed = new Map();
  };

  // The run that is near the plan says what a limit that follows the state asks in every step.
  const limits = basin.limits.map((limit) => ({ ...limit, followsState: false }));
  const horizon = {
    ...stretch,
    members: [readings],
    weights: [1],
    routings: fixed.routings,
    endPlanes: water.planes,
    productivities: fixed.productivities,
    likely: {
      storages: [stretch.storages, ...likely.map((step) => step.ends)],
      turbines: likely.map(({ machines }) => plants.map(({ name }) => machines.get(name)?.flow ?? 0)),
    },
  };
  const laid = buildProgramme(solver, { ...basin, limits }, horizon, { plantColumns, finishStep });
  const inflows = rightHandSides(readings);
  const { problem, givens, moneyUnit, breaches } = mayBreach ? inOrderOfPriority(solver, laid, [inflows]) : laid;
  return {
    problem: { ...problem, ...boundsFor(problem, givens, inflows) },
    integers,
    breaches: breaches.map(({ column }) => column),
    moneyUnit,
    steps,
  };
}
