/** What the elements of one step of the programme share, as their rows are added. */
import { ofKind, type Diversion, type Element, type Plant } from '../../engine/model.ts';
import { constant, minus, plus, type Builder, type Expression } from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import type { Limit } from './limit.ts';
import type { PlantColumns } from './plant-columns.ts';
import type { Readings } from './readings.ts';
import type { Routing } from './routing.ts';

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

/** Prices 1 m³/s over the crest like 2 MW. No linear row can stop the plant, so this penalty keeps the lake below. */
const OVERTOPPING_RANK = 2e4;
export const COST_RANKS = { controlled: 1, overflow: 2, channelSpill: 3, overtopping: OVERTOPPING_RANK };

/** The flows and powers that a step has so far. */
export interface StepWork {
  readonly setting: StepSetting;
  readonly variables: Map<string | undefined, Variables>;
  readonly powers: Expression[];
  readonly madePowers: Expression[];
  /** By plant, its flow, and the most MW by which its planes promise too much. */
  readonly turbines: Expression[];
  readonly overestimates: number[];
  /** What each intake draws from its lake. */
  readonly drawn: Map<Diversion, Expression>;
  /** Among the elements of its kind. */
  indexOf(element: Element): number;
  flowTo(name: string | undefined): Arrival;
  send(to: string | undefined, flow: Expression, maxFlow: number): void;
}

export function beginStep(setting: StepSetting): StepWork {
  const arriving = new Map<string | undefined, Arrival>();
  const flowTo = (name: string | undefined): Arrival => arriving.get(name) ?? { flow: [], maxFlow: 0 };
  return {
    setting,
    variables: new Map(),
    powers: [],
    madePowers: [],
    turbines: [],
    overestimates: [],
    drawn: new Map(),
    indexOf: (element) =>
      ofKind(setting.basin.model.elements, element.kind).findIndex(({ name }) => name === element.name),
    flowTo,
    send: (to, flow, maxFlow) =>
      void arriving.set(to, { flow: plus(flowTo(to).flow, flow), maxFlow: flowTo(to).maxFlow + maxFlow }),
  };
}

export function addPlant({ setting, indexOf }: StepWork, plant: Plant, maxFlow: number): PlantColumns {
  const isInService = setting.expected(({ plants }) => plants[indexOf(plant)].inService) > 0;
  return setting.plantColumns(plant, isInService ? maxFlow : 0);
}

export function addPower(
  work: StepWork,
  plant: Plant,
  columns: PlantColumns,
  storage: Expression,
  otherOutflow: Expression,
): void {
  const power = columns.addPower(storage, otherOutflow);
  work.powers.push(power);
  work.madePowers.push(columns.madePower ?? power);
  work.turbines[work.indexOf(plant)] = columns.flow;
  work.overestimates.push(columns.overestimate);
}

export function readUser({ setting, indexOf }: StepWork, user: Diversion, key: 'demand' | 'leaves'): number {
  return Math.max(
    0,
    setting.expected(({ diversions }) => diversions[indexOf(user)][key]),
  );
}

/** A demand less its shortage, which is a column. */
export function addDelivery({ setting }: StepWork, demand: number): Expression {
  return minus(constant(demand), setting.slackVariable(demand, COST_RANKS.controlled));
}
