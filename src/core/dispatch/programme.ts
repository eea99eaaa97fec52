/**
 * The linear programme of one member (Arsenault and Côté 2019, equations 2 to 9), derived from the network.
 * Members differ only in their inflows, which are `given` numbers, so that all share one matrix.
 */
import type { Timeline } from '../calendar/timeline.ts';
import { required } from '../errors.ts';
import { extent, range, sum } from '../statistics/summary.ts';
import { DAY_VOLUME } from '../units/quantities.ts';
import type { Basin } from './basin.ts';
import { HOURS_PER_DAY, penaltyOf } from './costs.ts';
import type { Plane } from './envelope.ts';
import {
  createBuilder,
  minus,
  plus,
  single,
  times,
  type Expression,
  type GivenTerms,
  type LinearProblem,
} from './linear.ts';
import { fitOf, siteOf, storageRanges, type Range } from './ranges.ts';
import { boundsInForce, type Readings } from './readings.ts';
import type { Routing } from './routing.ts';
import type { Solver } from './solver.ts';
import { addStep, type StepRows, type StepSetting } from './step-rows.ts';

export interface Horizon {
  readonly timeline: Timeline;
  readonly storages: readonly number[];
  readonly members: readonly Readings[];
  readonly weights: readonly number[];
  readonly routings: readonly Routing[];
  /** The cost of the storages left at the end is the highest of these. With none, water left is worth nothing. */
  readonly endPlanes: readonly Plane[];
  /** MWh from one hm³ of each reservoir. */
  readonly productivities: readonly number[];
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
  readonly steps: readonly { readonly decisions: readonly Expression[]; readonly power: Expression }[];
  /** Of the first step: all that leaves the reservoirs, their end storages, and what enters each reach. */
  readonly drawdown: Expression;
  readonly ends: readonly number[];
  readonly entered: readonly number[];
  /** The storages that the first step's planes are fitted over. */
  readonly firstRanges: readonly Range[];
  /** The column of the end cost. */
  readonly endCost: number;
}

/** In money units for 1 m³/s: a ten-thousandth of what 1 MW is worth. */
const TIE = 1e-4;
const MOST_MARGIN = 0.01;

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
  const ranges = storageRanges(basin, timeline, storages, members);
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

  function addMarketAndLimits(
    { step, days, expected }: StepSetting,
    { variables, overestimate }: StepRows,
  ): Expression {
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
    basin.limits.forEach((limit, index) => {
      const bound = bounds[index][step];
      if (Number.isNaN(bound)) return;
      const value = required(variables.get(limit.element)?.[limit.variable], `${limit.variable} of ${limit.name}`);
      const breach = single(builder.column(0, Infinity, penaltyOf(basin, limit, days) / money));
      // Without a margin, the decision that is applied would fall short by the error of the fit.
      const margin = step === 0 && limit.variable === 'power' ? Math.min(overestimate, MOST_MARGIN * bound) : 0;
      if (limit.side === 'above') builder.row(bound + margin, plus(value, breach), Infinity);
      else builder.row(-Infinity, minus(value, breach), bound);
    });
    return power;
  }

  let starts = storages.map((storage) => builder.column(storage, storage));
  const steps = range(timeline.count).map((step) => {
    const days = timeline.days[step];
    const setting: StepSetting = {
      basin,
      builder,
      step,
      days,
      today: storages,
      starts,
      ranges: ranges.map((byStep) => byStep[step]),
      routings,
      entered,
      peaks,
      mostInflow: (inflow) => Math.max(...members.map(({ inflows }) => inflows[inflow][step])),
      expected: (read) => expectedAt(step, read),
      slotOf: (inflow) => inflow * timeline.count + step,
      fit: (plant, within) =>
        fitOf(solver, basin, siteOf(basin, plant, within, [timeline.edges[step], timeline.edges[step + 1] - 1])),
      spare: (upper, rank) => unpaidColumn(upper, (TIE * days * (rank + 1 - step / timeline.count)) / basin.stepDays),
      lacking: () => unpaidColumn(Infinity, phantom * days * DAY_VOLUME),
      demandPenalty: (basin.settings.penalty * days * DAY_VOLUME) / money,
    };
    const rows = addStep(setting);
    starts = rows.ends;
    return { ...rows, power: addMarketAndLimits(setting, rows), size: builder.size() };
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
    steps: steps.map(({ decisions, power }) => ({ decisions, power })),
    drawdown: plus(...basin.stores.map(({ name }) => steps[0].variables.get(name)?.outflow ?? [])),
    ends: steps[0].ends,
    entered: entered.map(([column]) => column),
    firstRanges: ranges.map(([first]) => first),
    endCost,
  };
}
