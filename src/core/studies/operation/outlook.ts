/** What follows from a first step: each member in the full simulator, steered by the water values or under its own best plan. */
import { sum } from '../../base/arrays.ts';
import { formatQuantity } from '../../base/units.ts';
import { memberAtShare, weightedMean } from '../../inflows/ensembles.ts';
import type { Basin } from './basin.ts';
import type { FirstStep } from './first-step.ts';
import { limitToSpill, priceHolds, type PricedHold } from './holds.ts';
import { warnOfLeastLoads } from './least-loads.ts';
import type { MemberSolution } from './members.ts';
import { describeNotices } from './notices.ts';
import { productivities } from './productivity.ts';
import { reservoirProspect, type Prospect } from './prospect.ts';
import type { Readings } from './readings.ts';
import { LEAST_PUMPING, noticesUnder, underPlan } from './simulate.ts';
import type { Situation } from './situation.ts';
import { steerMembers, type Course } from './steering.ts';
import type { OnProgress } from '../../base/protocol.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import { aimsAtStorages } from './overflow.ts';

export interface Outlook extends Prospect {
  readonly reservoirs: readonly {
    readonly name: string;
    /** The forecast's mean, with what the reservoirs above release. */
    readonly inflow: number;
    /** As the simulator could make it, which may be less than was asked. */
    readonly release: number;
    /** By its reversible units. Absent where they do not pump. */
    readonly pumped?: number;
    readonly spill: number;
    readonly endLevel: number;
    /** What one more hm³ left after the first step saves, and that for each MWh it yields. */
    readonly waterValue: number;
    readonly energyValue?: number;
    readonly heldBy: readonly string[];
    /** Absent from a result of the first release. */
    readonly holds?: readonly PricedHold[];
  }[];
  readonly rulesBroken: FirstStep['rulesBroken'];
  /** Each member was steered by the water values. If not, it knew its inflow after the first step. */
  readonly isSteered?: boolean;
  /** If the members' mean plan were followed whatever came. */
  readonly unrevised: Prospect;
  readonly firstPower: number;
  readonly curtailed?: FirstStep['curtailed'];
  /** Trade and penalties over the horizon, and `endCost`. */
  readonly expectedCost: number;
  readonly endCost: number;
  /** Of the simulator, on the member of median volume. */
  readonly warnings: readonly string[];
}

/** Later steps were planned without the limits that follow the state, which are kept when their day comes. */
function asPlanned({ limits }: Basin, readings: Readings, power?: Float64Array): Readings {
  return {
    ...readings,
    limits: readings.limits.map(({ bound, value }, index) => ({
      bound: limits[index].followsState ? bound.slice().fill(NaN, 1) : bound,
      // A later step will be decided anew, on a close fit. So its power is judged as planned, and not by today's fit.
      value: power && limits[index].variable === 'power' ? power.with(0, value[0]) : value,
    })),
  };
}

/** Each member's best plan after the first step, made knowing its inflow. */
function foreseenCourses(
  basin: Basin,
  { stretch }: Situation,
  first: FirstStep,
  later: readonly MemberSolution[],
): Course[] {
  const plans = later.map(({ plan }) => plan.map((flows, index) => [...flows].with(0, first.flows[index])));
  return underPlan(basin, stretch, plans).map((readings, member) => ({
    plan: plans[member],
    readings,
    judged: asPlanned(basin, readings, later[member].power),
    cost: first.cost + later[member].cost,
    endCost: later[member].endCost,
  }));
}

const FOLLOW_THE_INFLOW =
  'The releases are those for the mean inflow. Over so long a step, the outlook has them follow the inflow, so as to end on the level under “Leads to”.';

function describePumping({ stores, model }: Basin, { reservoirs }: Readings): string[] {
  return stores.flatMap(({ name }, index) => {
    const [flow] = reservoirs[index].pumped;
    return flow > LEAST_PUMPING
      ? `These releases go with pumping a mean of ${formatQuantity(flow, 'flow', model.units)} into “${name}”.`
      : [];
  });
}

/** `later` are the fan's solutions after the first step. */
export function outlookAfter(
  solver: Solver,
  basin: Basin,
  situation: Situation,
  first: FirstStep,
  later: readonly MemberSolution[],
  onProgress?: OnProgress,
): Outlook {
  const {
    fan: { programme, weights },
    steering,
  } = situation;
  const courses = steering
    ? steerMembers(solver, basin, situation, first.flows, { onProgress })
    : foreseenCourses(basin, situation, first, later);
  const plans = courses.map(({ plan }) => plan);
  // Steered members have their own inflow in the first step too. What is shown of that step is for their mean.
  const onMean = steering
    ? underPlan(basin, situation.stretch, [plans[0].map((flows, index) => flows.with(0, first.flows[index]))])[0]
    : courses[0].readings;
  const meanPlan = plans[0].map((_, index) =>
    weightedMean(
      plans.map((plan) => Float64Array.from(plan[index])),
      weights,
    ),
  );
  const unrevised = underPlan(
    basin,
    situation.unshared,
    plans.map(() => meanPlan),
  );
  const expected = (values: readonly number[]): number => sum(values.map((value, member) => weights[member] * value));
  const energies = productivities(basin);
  const waterValues = limitToSpill(
    basin,
    first.spills,
    basin.stores.map(
      (_, index) => -programme.moneyUnit * expected(later.map(({ gradient }) => gradient[programme.ends[index]])),
    ),
  );
  return {
    ...reservoirProspect(
      basin,
      situation,
      courses.map(({ readings }) => readings),
      courses.map(({ judged }) => judged),
    ),
    ...(steering && { isSteered: true }),
    reservoirs: basin.stores.map(({ name }, index) => {
      const { inflow, release, pumped, spill, level } = onMean.reservoirs[index];
      const waterValue = waterValues[index];
      return {
        name,
        inflow: inflow[0],
        release: release[0],
        ...(pumped[0] > LEAST_PUMPING && { pumped: pumped[0] }),
        spill: spill[0],
        endLevel: level[0],
        waterValue,
        energyValue: energies[index] > 0 ? waterValue / energies[index] : undefined,
        heldBy: first.heldBy[index],
        holds: priceHolds(first.holds[index], waterValues),
      };
    }),
    rulesBroken: first.rulesBroken,
    curtailed: first.curtailed,
    unrevised: reservoirProspect(
      basin,
      situation,
      unrevised.map((readings) => asPlanned(basin, readings)),
    ),
    firstPower: onMean.power[0],
    expectedCost: expected(courses.map(({ cost }) => cost)),
    endCost: expected(courses.map(({ endCost }) => endCost)),
    warnings: [
      ...describePumping(basin, onMean),
      ...(steering && aimsAtStorages(basin) ? [FOLLOW_THE_INFLOW] : []),
      ...describeNotices(
        noticesUnder(
          basin,
          steering ? situation.unshared : situation.stretch,
          plans,
          memberAtShare(situation.fan.volumes, weights, 0.5),
        ),
      )
        .map((notice) => `In the outlook of median inflow: ${notice}`)
        .concat(warnOfLeastLoads(basin, situation.stretch.timeline, courses)),
    ],
  };
}
