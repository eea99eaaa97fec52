/**
 * The linear programme of one member (Arsenault and Côté 2019, equations 2 to 9), derived from the network.
 * Members differ only in their inflows, which are `given` numbers, so that all share one matrix.
 */
import { extent, range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { ofKind } from '../../engine/model.ts';
import {
  constant,
  createBuilder,
  minus,
  plus,
  single,
  times,
  type Expression,
  type GivenTerms,
  type LinearProblem,
  type Solver,
} from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { HOURS_PER_DAY } from './costs.ts';
import type { Plane } from './envelope.ts';
import { addLimit, type LimitSetting, type Surprise } from './limit-rows.ts';
import { firstPlanes, laterPlanes, type PlantStep } from './power-planes.ts';
import { boundsInForce, type Readings } from './readings.ts';
import type { Routing } from './routing.ts';
import { addStep, type StepRows } from './step-rows.ts';

export interface Horizon {
  readonly timeline: Timeline;
  readonly storages: readonly number[];
  readonly releases?: readonly (number | undefined)[];
  readonly surprises?: readonly Surprise[];
  readonly members: readonly Readings[];
  readonly weights: readonly number[];
  readonly routings: readonly Routing[];
  /** The cost of the storages left at the end is the highest of these. With none, water left is worth nothing. */
  readonly endPlanes: readonly Plane[];
  /** MWh from one hm³ of each reservoir. */
  readonly productivities: readonly number[];
  /** By step, the plants' flows and the storages at its start. By default, today's storages pass their inflow. */
  readonly likely?: Record<'turbines' | 'storages', readonly (readonly number[])[]>;
}

export interface Programme {
  readonly problem: LinearProblem;
  readonly givens: GivenTerms;
  /** The first step's columns and rows come before all others. */
  readonly first: { readonly columns: number; readonly rows: number };
  /** The objective counts money in this unit, which keeps its coefficients near 1. */
  readonly money: number;
  /** The part of each column's cost that is money, and not there to break a tie or to bar phantom water. */
  readonly paid: Float64Array;
  readonly steps: readonly (Pick<StepRows, 'decisions' | 'ends' | 'turbines'> & { readonly power: Expression })[];
  /** Of the first step: all that leaves the reservoirs, their end storages, and what enters each reach. */
  readonly drawdown: Expression;
  readonly ends: readonly number[];
  readonly entered: readonly number[];
  readonly firstPlants: readonly PlantStep[];
  /** The column of the end cost. */
  readonly endCost: number;
}

/** In money units for 1 m³/s: a ten-thousandth of what 1 MW is worth. */
const TIE = 1e-4;

/** The given numbers of a member. */
export function inflowsOf({ inflows }: Readings): Float64Array {
  return Float64Array.from(inflows.flatMap((flows) => [...flows]));
}

/** No less than one hm³ can be worth, by any use. */
function dearestWater(basin: Basin, { timeline, endPlanes, productivities }: Horizon, dearestPower: number): number {
  const energy = Math.max(...productivities);
  const penalties = basin.limits.map(
    ({ variable, penalty }) =>
      penalty * (variable === 'power' ? energy : variable === 'storage' ? timeline.dates.length / basin.stepDays : 1),
  );
  const later = Math.max(0, ...endPlanes.flatMap(([, ...slopes]) => slopes.map(Math.abs)));
  return dearestPower * (energy + 1) + sum(penalties) + later + basin.settings.penalty;
}

export function buildProgramme(solver: Solver, basin: Basin, horizon: Horizon): Programme {
  const { timeline, storages, members, weights, routings } = horizon;
  const builder = createBuilder();
  const expectedAt = (step: number, read: (readings: Readings) => Float64Array): number => {
    const first = read(members[0])[step];
    return Number.isFinite(first)
      ? members.reduce((total, each, member) => total + weights[member] * (read(each)[step] - first), first)
      : first;
  };
  const dearestPower = Math.max(
    1e-3,
    ...members.flatMap(({ importPrice, exportPrice }) =>
      [...extent(importPrice), ...extent(exportPrice)].map(Math.abs),
    ),
  );
  const money = dearestPower * HOURS_PER_DAY * basin.stepDays;
  const phantom = (2 * dearestWater(basin, horizon, dearestPower)) / money;
  const plants = ofKind(basin.model.elements, 'plant');
  function plantStep(index: number, step: number): PlantStep {
    const lake = basin.stores.findIndex(({ name }) => name === plants[index].reservoir);
    const [start, end] = [step, step + 1].map((edge) => (horizon.likely?.storages[edge] ?? storages)[lake] ?? 0);
    const flow =
      horizon.likely?.turbines[step][index] ?? expectedAt(step, (readings) => readings.plants[index].turbine);
    const days = [timeline.edges[step], timeline.edges[step + 1] - 1] as const;
    return { plant: plants[index], days, likely: { flow, storage: (start + end) / 2 } };
  }
  const bounds = basin.limits.map((limit, index) =>
    boundsInForce(
      limit,
      timeline,
      timeline.days.map((_, step) => expectedAt(step, ({ limits }) => limits[index].bound)),
    ),
  );
  const entered = routings.map((): number[] => []);
  const peaks = routings.map(() => 0);
  const unpaid: number[] = [];
  function unpaidColumn(upper: number, cost: number): Expression {
    unpaid.push(builder.column(0, upper, cost));
    return single(unpaid[unpaid.length - 1]);
  }

  function addMarket({ days, expected }: LimitSetting, { variables }: StepRows): Expression {
    const perPower = (days * HOURS_PER_DAY) / money;
    const power = required(variables.get(undefined)?.power, 'power');
    const bought = builder.column(0, Infinity, perPower * expected(({ importPrice }) => importPrice));
    const sold = builder.column(
      0,
      expected(({ exportLimit }) => exportLimit),
      -perPower * expected(({ exportPrice }) => exportPrice),
    );
    // Power that cannot be sold is not worth making.
    const unsold = unpaidColumn(Infinity, TIE);
    const load = expected((readings) => readings.load);
    builder.row(load, minus(plus(power, single(bought)), plus(single(sold), unsold)), load);
    return power;
  }

  let starts = storages.map((storage) => builder.column(storage, storage));
  let before = storages.map((_, index) => constant(horizon.releases?.[index] ?? 0));
  const steps = range(timeline.count).map((step) => {
    const days = timeline.days[step];
    const setting: LimitSetting = {
      basin,
      builder,
      step,
      days,
      timeline,
      money,
      before,
      surprises: horizon.surprises,
      unpaid: (cost) => unpaidColumn(Infinity, cost),
      likelyStarts: horizon.likely?.storages[step] ?? storages,
      today: storages,
      starts,
      routings,
      entered,
      peaks,
      mostInflow: (inflow) => Math.max(...members.map(({ inflows }) => inflows[inflow][step])),
      expected: (read) => expectedAt(step, read),
      slotOf: (inflow) => inflow * timeline.count + step,
      fit: (plant) => (step === 0 ? firstPlanes : laterPlanes)(solver, basin, plantStep(plants.indexOf(plant), step)),
      spare: (upper, rank) => unpaidColumn(upper, (TIE * days * (rank + 1 - step / timeline.count)) / basin.stepDays),
      lacking: () => unpaidColumn(Infinity, phantom * days * DAY_VOLUME),
      demandPenalty: (basin.settings.penalty * days * DAY_VOLUME) / money,
    };
    const rows = addStep(setting);
    const power = addMarket(setting, rows);
    basin.limits.forEach((limit, index) => addLimit(setting, rows, limit, bounds[index][step]));
    [starts, before] = [rows.ends, rows.decisions];
    return { ...rows, power, size: builder.size() };
  });

  const endCost = builder.column(-Infinity, Infinity, 1);
  for (const [height, ...slopes] of horizon.endPlanes.length > 0 ? horizon.endPlanes : [[0]]) {
    const left = plus(...slopes.map((slope, index) => times(single(starts[index]), slope / money)));
    builder.row(height / money, minus(single(endCost), left), Infinity);
  }
  const { problem, givens } = builder.finish();
  const paid = problem.cost.slice();
  for (const column of unpaid) paid[column] = 0;
  return {
    problem,
    givens,
    first: steps[0].size,
    money,
    paid,
    steps: steps.map(({ decisions, ends, turbines, power }) => ({ decisions, ends, turbines, power })),
    drawdown: plus(...basin.stores.map(({ name }) => steps[0].variables.get(name)?.outflow ?? [])),
    ends: steps[0].ends,
    entered: entered.map(([column]) => column),
    firstPlants: plants.map((_, index) => plantStep(index, 0)),
    endCost,
  };
}
