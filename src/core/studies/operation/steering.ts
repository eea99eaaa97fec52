/**
 * Runs each member through the simulator a step at a time. After the first, a step is decided by the water values from
 * the member's storages and the inflow that it has had, before its next inflow is known.
 */
import { range, sum } from '../../base/arrays.ts';
import { required } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { createTimeline } from '../../base/time.ts';
import { weightedMean } from '../../inflows/ensembles.ts';
import {
  evaluateExpression,
  futureCostAt,
  loadStage,
  withSession,
  type Solver,
} from '../../numerics/linear-programming.ts';
import type { Basin } from './basin.ts';
import { findBreaches, penaltyCosts, tradeCosts } from './costs.ts';
import { worthAfter } from './look-ahead.ts';
import { aimsAtStorages, applyLastStep, type AppliedStep } from './overflow.ts';
import { persistence } from './persistence.ts';
import type { Programme } from './programme.ts';
import type { Readings } from './readings.ts';
import { stageFromSteps } from './sections.ts';
import { onMeanForecast, steadyPlan, survey, underPlan, type Stretch } from './simulate.ts';
import type { Situation } from './situation.ts';

/** A member over the horizon. */
export interface Course extends Pick<AppliedStep, 'plan' | 'readings'> {
  /** The readings by which its limits are judged. */
  readonly judged: Readings;
  /** Trade and penalties, and `endCost`. */
  readonly cost: number;
  readonly endCost: number;
}

/** Gives an inflow's flows so far, continued up to step `to`: its departure from the forecast's mean fades as the members' do. */
function continuation(
  members: readonly Float64Array[],
  weights: readonly number[],
): (came: Float64Array, to: number) => number[] {
  const means = weightedMean(members, weights);
  const ratio = (flow: number, step: number): number => (means[step] > 0 ? flow / means[step] : 1);
  const ratios = range(means.length).map((step) => members.map((flows) => ratio(flows[step], step)));
  const shares = ratios.map((now, step) => (step > 0 ? persistence(ratios[step - 1], now, 1) : 0));
  return (came, to) => {
    const flows = [...came];
    for (let step = came.length; step < to; step++)
      flows.push(means[step] * (1 + shares[step] * (ratio(flows[step - 1], step - 1) - 1)));
    return flows;
  };
}

/** The programme's columns of the steps that have been run, as far as later steps read them. */
function columnsSoFar({ steps }: Programme, { reservoirs, reaches }: Readings, count: number): Map<number, number> {
  const { ends, decisions } = steps[count - 1];
  return new Map([
    ...reservoirs.map(({ storage }, index) => [ends[index], storage[count - 1]] as const),
    // Later steps read only the sum of a release's columns.
    ...reservoirs.map(({ release }, index) => [decisions[index][0][0], release[count - 1]] as const),
    ...reaches.flatMap((inflow, index) =>
      range(count).map((at) => [steps[at].reachInflows[index], inflow[at]] as const),
    ),
  ]);
}

/** A step is decided anew on its morning, on a close fit. So it is short of power only if its plan was short too. */
function withPlannedPower({ limits }: Basin, readings: Readings, planned: readonly number[]): Readings {
  return {
    ...readings,
    limits: readings.limits.map(({ bound, value }, index) => {
      const isMinimumPower =
        limits[index].variable === 'power' && limits[index].side === 'above' && !limits[index].element;
      return { bound, value: isMinimumPower ? value.map((power, step) => Math.max(power, planned[step])) : value };
    }),
  };
}

/** What the flows leave on the mean forecast. Undefined where they break an obligation, and so must stand as they are. */
function storagesAimedAt(basin: Basin, { stretch, fan }: Situation, flows: readonly number[]): number[] | undefined {
  const [{ reservoirs }] = underPlan(basin, onMeanForecast(stretch, fan.weights), [
    steadyPlan(stretch.timeline, flows),
  ]);
  const isKept = reservoirs.every(
    ({ release }, lake) => Math.abs(release[0] - flows[lake]) <= 1e-3 * (1 + flows[lake]),
  );
  return isKept ? reservoirs.map(({ storage }) => storage[0]) : undefined;
}

/** `came` holds the members that are run. The decisions know only the situation's forecast, and each member's past. */
export function steerMembers(
  solver: Solver,
  basin: Basin,
  situation: Situation,
  firstFlows: readonly number[],
  { came = situation.unshared, onProgress }: { came?: Stretch; onProgress?: OnProgress } = {},
): Course[] {
  const [steering, { weights }, { timeline }] = [required(situation.steering, 'steering'), situation.fan, came];
  const { programme } = steering;
  const forecast = survey(basin, situation.unshared, weights.length);
  const continuations = forecast[0].inflows.map((_, inflow) =>
    continuation(
      forecast.map(({ inflows }) => inflows[inflow]),
      weights,
    ),
  );
  const firstAims = aimsAtStorages(basin) ? storagesAimedAt(basin, situation, firstFlows) : undefined;
  const decided = firstAims ? undefined : ([timeline.first, timeline.edges[1] - 1] as const);
  function run(count: number, plans: AppliedStep['plan'][], aims?: number[][]): AppliedStep[] {
    const sofar = createTimeline(timeline.first, timeline.edges[count] - 1, basin.model.step, basin.model.timeZone);
    return applyLastStep(basin, { ...came, timeline: sofar, decided }, plans, aims);
  }

  let members = run(
    1,
    weights.map(() => firstFlows.map((flow) => [flow])),
    firstAims && weights.map(() => firstAims),
  );
  const plannedPowers = members.map(() => [-Infinity]);
  withSession(solver, (session) => {
    for (let step = 1; step < timeline.count; step++) {
      onProgress?.(step / timeline.count);
      const to = Math.min(timeline.count, step + 1 + steering.travelSteps);
      const { stage, carried, decisions, power, ends } = stageFromSteps(programme, continuations.length, step, to);
      const { cuts, wetness } = worthAfter(basin, steering, timeline, to);
      const solve = loadStage(session, stage, cuts);
      const aims: number[][] = [];
      const plans = members.map(({ plan, readings }, member) => {
        const known = columnsSoFar(programme, readings, step);
        const inflows = continuations.map((expect, inflow) => expect(readings.inflows[inflow], to));
        const state = carried.map((column) => known.get(column) ?? 0);
        const { values } = solve(
          Float64Array.from([...state, ...inflows.flatMap((flows) => flows.slice(step)), wetness(inflows)]),
        );
        aims.push(ends.map((column) => values[column]));
        plannedPowers[member].push(evaluateExpression(power, values));
        return plan.map((flows, index) => [...flows, Math.max(0, evaluateExpression(decisions[index], values))]);
      });
      members = run(step + 1, plans, aimsAtStorages(basin) ? aims : undefined);
    }
  });

  const { cuts, wetness } = worthAfter(basin, steering, timeline, timeline.count);
  return members.map(({ plan, readings }, member) => {
    const judged = withPlannedPower(basin, readings, plannedPowers[member]);
    const wet = wetness(readings.inflows);
    const [left, full] = [
      readings.reservoirs.map(({ storage }) => storage[timeline.count - 1]),
      basin.stores.map(({ full }) => full),
    ];
    const endCost = futureCostAt(cuts, [...left, wet]) - futureCostAt(cuts, [...full, wet]);
    const penalties = penaltyCosts(basin, timeline, findBreaches(basin, timeline, judged));
    return { plan, readings, judged, endCost, cost: sum(tradeCosts(timeline, readings)) + sum(penalties) + endCost };
  });
}
