/**
 * The linear programme of one member (Arsenault and Côté 2019, equations 2 to 9), derived from the network.
 * Members differ only in their inflows, which are `given` numbers, so that all share one matrix.
 */
import { extent, range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { Timeline } from '../../base/time.ts';
import { DAY_VOLUME } from '../../base/units.ts';
import { ofKind, type Plant } from '../../engine/model.ts';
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
import { addLimit, marginAtLimit, type LimitSetting, type InflowError } from './limit-rows.ts';
import { columnsUnderPlanes, type PlantColumns } from './plant-columns.ts';
import { firstPlanes, laterPlanes, type PlantStep } from './power-planes.ts';
import { boundsInForce, type Readings } from './readings.ts';
import type { Routing } from './routing.ts';
import { addStep, type StepRows } from './step-rows.ts';

type ByStep = readonly (readonly number[])[];

export interface Horizon {
  readonly timeline: Timeline;
  readonly storages: readonly number[];
  readonly releases?: readonly (number | undefined)[];
  readonly inflowErrors?: readonly InflowError[];
  readonly members: readonly Readings[];
  readonly weights: readonly number[];
  readonly routings: readonly Routing[];
  /** The cost of the storages left at the end is the highest of these. With none, water left is worth nothing. */
  readonly endPlanes: readonly Plane[];
  /** MWh from one hm³ of each reservoir. */
  readonly productivities: readonly number[];
  /** By step, the plants' flows and the storages at its start. By default, today's storages pass their inflow. */
  readonly likely?: Record<'turbines' | 'storages', ByStep> & { readonly reaches?: ByStep };
}

interface ProgrammeStep extends Pick<StepRows, 'decisions' | 'ends' | 'turbines'> {
  readonly power: Expression;
  /** By reach, the column of what enters it. */
  readonly reachInflows: readonly number[];
  /** The number of columns and rows up to the end of this step. */
  readonly size: { readonly columns: number; readonly rows: number };
}

export interface Programme {
  readonly problem: LinearProblem;
  readonly givens: GivenTerms;
  /** The first step's columns and rows come before all others. */
  readonly first: { readonly columns: number; readonly rows: number };
  /** The objective counts money in this unit, which keeps its coefficients near 1. */
  readonly moneyUnit: number;
  /** Each column's cost, but zero for slack and artificial variables, whose costs are not money. */
  readonly monetaryCosts: Float64Array;
  readonly steps: readonly ProgrammeStep[];
  /** Of the first step: all that leaves the reservoirs, their end storages, and what enters each reach. */
  readonly drawdown: Expression;
  readonly ends: readonly number[];
  readonly reachInflowColumns: readonly number[];
  readonly firstPlants: readonly PlantStep[];
  /** The column of the end cost. */
  readonly endCost: number;
  /** The columns of the ranked limits, which `inOrderOfPriority` weighs, and those of water from nowhere. */
  readonly breaches: readonly Record<'limit' | 'rank' | 'step' | 'column', number>[];
  readonly artificialColumns: readonly number[];
  /** By limit, in the first step: the factor on its penalty, and the room that is kept at it. */
  readonly firstTerms: readonly Record<'factor' | 'margin', number>[];
}

/** What a plan of the hours puts in place of the plants' planes, and adds to each step. */
export interface UnitDetail {
  plantColumns(setting: LimitSetting, plant: Plant, maxFlow: number): PlantColumns;
  finishStep(setting: LimitSetting, rows: StepRows): void;
}

/** The cost that breaks ties, for 1 m³/s: a ten-thousandth of what 1 MW is worth. */
const TIE_BREAK_COST = 1e-4;

/** A member's right-hand sides: its inflows, by inflow and then by step. */
export function rightHandSides({ inflows }: Readings): Float64Array {
  return Float64Array.from(inflows.flatMap((flows) => [...flows]));
}

/** An upper bound on the worth of one hm³, by any use. */
function maxWaterValue(basin: Basin, { timeline, endPlanes, productivities }: Horizon, maxPrice: number): number {
  const energy = Math.max(...productivities);
  const penalties = basin.limits.map(
    ({ variable, penalty }) =>
      penalty *
      (variable === 'power' || variable === 'export'
        ? energy
        : variable === 'storage'
          ? timeline.dates.length / basin.stepDays
          : 1),
  );
  const later = Math.max(0, ...endPlanes.flatMap(([, ...slopes]) => slopes.map(Math.abs)));
  return maxPrice * (energy + 1) + sum(penalties) + later + basin.settings.penalty;
}

export function buildProgramme(solver: Solver, basin: Basin, horizon: Horizon, detail?: UnitDetail): Programme {
  const { timeline, storages, members, weights, routings } = horizon;
  const builder = createBuilder();
  const expectedAt = (step: number, read: (readings: Readings) => Float64Array): number => {
    const first = read(members[0])[step];
    return Number.isFinite(first)
      ? members.reduce((total, each, member) => total + weights[member] * (read(each)[step] - first), first)
      : first;
  };
  const maxPrice = Math.max(
    1e-3,
    ...members.flatMap(({ importPrice, exportPrice }) =>
      [...extent(importPrice), ...extent(exportPrice)].map(Math.abs),
    ),
  );
  const moneyUnit = maxPrice * HOURS_PER_DAY * basin.stepDays;
  const bigM = (2 * maxWaterValue(basin, horizon, maxPrice)) / moneyUnit;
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
  const reachInflowColumns = routings.map((): number[] => []);
  const maxReachInflows = routings.map(() => 0);
  const steeringColumns: number[] = [];
  function addSteeringColumn(upper: number, cost: number): Expression {
    steeringColumns.push(builder.column(0, upper, cost));
    return single(steeringColumns[steeringColumns.length - 1]);
  }

  const artificialColumns: number[] = [];
  function addArtificialColumn(days: number): Expression {
    const column = addSteeringColumn(Infinity, bigM * days * DAY_VOLUME);
    artificialColumns.push(column[0][0]);
    return column;
  }
  const breaches: Programme['breaches'][number][] = [];

  function addMarket({ days, expected }: LimitSetting, { variables }: StepRows): Expression {
    const perPower = (days * HOURS_PER_DAY) / moneyUnit;
    const power = required(variables.get(undefined)?.power, 'power');
    const bought = builder.column(0, Infinity, perPower * expected(({ importPrice }) => importPrice));
    const [price, exportLimit] = [expected((each) => each.exportPrice), expected((each) => each.exportLimit)];
    // Committed units make exactly their power, so all of it is traded, whatever the price.
    const isUnderPlanesAtALoss = price < 0 && !detail;
    const sold = builder.column(0, isUnderPlanesAtALoss ? 0 : exportLimit, -perPower * price);
    // Power that cannot be sold is not worth making.
    const unsold = addSteeringColumn(
      isUnderPlanesAtALoss || (price >= 0 && exportLimit < Infinity) ? Infinity : 0,
      TIE_BREAK_COST,
    );
    if (isUnderPlanesAtALoss) {
      // Planes would let power sink to nothing while the turbines run, so the loss is charged on what the flows make.
      const soldAtALoss = single(builder.column(0, Infinity, -perPower * price));
      builder.row(0, minus(soldAtALoss, required(variables.get(undefined)?.export, 'export')), Infinity);
    }
    const load = expected((readings) => readings.load);
    builder.row(load, minus(plus(power, single(bought)), plus(single(sold), unsold)), load);
    return power;
  }

  let starts = storages.map((storage) => builder.column(storage, storage));
  let previousReleases = storages.map((_, index) => constant(horizon.releases?.[index] ?? 0));
  const steps = range(timeline.count).map((step) => {
    const days = timeline.days[step];
    const setting: LimitSetting = {
      basin,
      builder,
      step,
      days,
      timeline,
      moneyUnit,
      previousReleases,
      inflowErrors: horizon.inflowErrors,
      likelyReachFlow: (reach) =>
        horizon.likely?.reaches?.[step][reach] ?? expectedAt(step, ({ reaches }) => reaches[reach]),
      likelyStarts: horizon.likely?.storages[step] ?? storages,
      initialStorages: storages,
      startColumns: starts,
      routings,
      reachInflowColumns,
      maxReachInflows,
      maxInflow: (inflow) => Math.max(...members.map(({ inflows }) => inflows[inflow][step])),
      expected: (read) => expectedAt(step, read),
      inflowSlot: (inflow) => inflow * timeline.count + step,
      plantColumns(plant, maxFlow) {
        if (detail) return detail.plantColumns(setting, plant, maxFlow);
        const fit = (step === 0 ? firstPlanes : laterPlanes)(
          solver,
          basin,
          plantStep(
            plants.findIndex(({ name }) => name === plant.name),
            step,
          ),
        );
        return columnsUnderPlanes(builder, fit, maxFlow);
      },
      pumpStorages: (detail && horizon.likely?.storages[step]) ?? storages,
      slackVariable: (upper, costRank) =>
        addSteeringColumn(upper, (TIE_BREAK_COST * days * (costRank + 1 - step / timeline.count)) / basin.stepDays),
      artificialVariable: () => addArtificialColumn(days),
      steeringColumn: (cost) => addSteeringColumn(Infinity, cost),
      demandPenalty: (basin.settings.penalty * days * DAY_VOLUME) / moneyUnit,
    };
    const rows = addStep(setting);
    const power = addMarket(setting, rows);
    basin.limits.forEach((limit, index) => {
      const column = addLimit(setting, rows, limit, bounds[index][step]);
      if (column !== undefined && limit.rank !== undefined)
        breaches.push({ limit: index, rank: limit.rank, step, column });
    });
    detail?.finishStep(setting, rows);
    [starts, previousReleases] = [rows.ends, rows.decisions];
    return { ...rows, power, size: builder.size() };
  });

  const endCost = builder.column(-Infinity, Infinity, 1);
  for (const [height, ...slopes] of horizon.endPlanes.length > 0 ? horizon.endPlanes : [[0]]) {
    const left = plus(...slopes.map((slope, index) => times(single(starts[index]), slope / moneyUnit)));
    builder.row(height / moneyUnit, minus(single(endCost), left), Infinity);
  }
  const { problem, givens } = builder.finish();
  const monetaryCosts = problem.cost.slice();
  for (const column of steeringColumns) monetaryCosts[column] = 0;
  return {
    problem,
    givens,
    first: steps[0].size,
    moneyUnit,
    monetaryCosts,
    steps: steps.map(({ decisions, ends, turbines, power, size }, step) => {
      const reachInflows = reachInflowColumns.map((columns) => columns[step]);
      return { decisions, ends, turbines, power, reachInflows, size };
    }),
    drawdown: plus(...basin.stores.map(({ name }) => steps[0].variables.get(name)?.outflow ?? [])),
    ends: steps[0].ends,
    reachInflowColumns: reachInflowColumns.map(([column]) => column),
    firstPlants: plants.map((_, index) => plantStep(index, 0)),
    endCost,
    breaches,
    artificialColumns,
    firstTerms: basin.limits.map((limit) => ({ factor: 1, margin: marginAtLimit(basin, horizon.inflowErrors, limit) })),
  };
}
