/**
 * Plans the hours. The relaxed programme finds the likely heads, branch and bound commits the units, and the loads of
 * those units are then chosen again at the heads that they leave. The simulator judges every plan.
 */
import { mean, sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { CancelledError } from '../../../base/protocol.ts';
import { installedPower, ofKind } from '../../../engine/model.ts';
import { solveMixedInteger, type Incumbent, type Solver } from '../../../numerics/linear-programming.ts';
import { HOURS_PER_DAY } from '../costs.ts';
import type { Readings } from '../readings.ts';
import { survey } from '../simulate.ts';
import { pumpedLakes } from '../pumped-lakes.ts';
import { endPlanesFor, type Valuation } from '../situation.ts';
import { simulateCourse, type Simulated } from './course.ts';
import type { LikelyStep } from './heads.ts';
import { likelySteps, writeProposal, type Proposal, type Solution } from './orders.ts';
import type { ScheduleRequest } from './request.ts';
import type { Schedule } from './result.ts';
import type { Setup } from './setup.ts';
import { layProgramme, prepareProgramme, type UnitProgramme } from './unit-programme.ts';
import {
  describeBreaches,
  describeChangedReleases,
  describeMisses,
  explainShortfall,
  isBetter,
  preferRules,
} from './verdict.ts';
import { IDLING } from './unit-ranges.ts';
import { valueWaterLeft } from './water-left.ts';

export interface Watcher {
  isStopped(): boolean;
  /** `gap` is undefined until there is a plan and a bound. */
  onSearch?(fraction: number, gap: number | undefined): void;
  /** Now and then during a long search: the best so far, in case the search cannot be stopped in time. */
  onPlan?(schedule: Schedule): void;
}

interface Candidate {
  readonly proposal: Proposal;
  readonly simulated: Simulated;
}

const RELAXED_PASSES = 2;
const SECONDS_BETWEEN_PLANS = 4;
/** A gap is a share of the plan's worth, or of this share of what the plants could sell if that is more. */
const LEAST_WORTH = 0.01;

/** The water values go by days, and ask how wet it has been. They are told the mean of these hours. */
function asOneStep(readings: Readings): Readings {
  const meanAlone = (values: Float64Array): Float64Array => Float64Array.of(mean(values));
  return { ...readings, power: meanAlone(readings.power), inflows: readings.inflows.map(meanAlone) };
}

function describeValuation({ basin }: Setup, { endValue, waterValues }: Valuation): string {
  if (endValue === 'none') return 'The water left counts for nothing.';
  const pumped =
    pumpedLakes(basin).length > 0
      ? ' What a pumped lake’s own units make of it counts at the mean price of these hours.'
      : '';
  return endValue === 'dynamic' && waterValues
    ? `The water left counts at the water values, which hold the penalties of later shortages.${pumped}`
    : 'The water left counts at what it would earn at the mean price of these hours.';
}

function warnOfIdling({ basin }: Setup): string[] {
  return ofKind(basin.model.elements, 'plant')
    .filter(({ unitGroups = [] }) => unitGroups.some(({ startCost, leastFlow }) => startCost > 0 && leastFlow === 0))
    .map(
      ({ name }) =>
        `Units of “${name}” have no least flow, so the plan may idle them at ${100 * IDLING} % of their flow to spare a start. Give them one if they cannot run so low.`,
    );
}

/** What the relaxed plan's power is worth at the price of exports, with its water left. */
function scaleOfGap(
  { basin, stretch }: Setup,
  { exportPrice }: Readings,
  likely: readonly LikelyStep[],
  waterGain: number,
): number {
  const { days, length } = stretch.timeline;
  const sales = likely.map(
    ({ machines }, step) => days[step] * exportPrice[step] * sum([...machines.values()].map(({ power }) => power)),
  );
  const possible = installedPower(ofKind(basin.model.elements, 'plant')) * mean(exportPrice.map(Math.abs)) * length;
  return Math.max(Math.abs(HOURS_PER_DAY * sum(sales) + waterGain), LEAST_WORTH * HOURS_PER_DAY * possible, 1);
}

function withCommitment({ problem, integers }: UnitProgramme, counts: readonly number[]): UnitProgramme['problem'] {
  const [columnLower, columnUpper] = [problem.columnLower.slice(), problem.columnUpper.slice()];
  integers.forEach((column, index) => (columnLower[column] = columnUpper[column] = counts[index]));
  return { ...problem, columnLower, columnUpper };
}

export function planSchedule(
  solver: Solver,
  setup: Setup,
  request: Pick<ScheduleRequest, 'timeLimit' | 'gap'> & Valuation,
  watcher: Watcher,
): Schedule {
  const { basin, stretch } = setup;
  const { timeline, storages } = stretch;
  const isStopped = (): boolean => watcher.isStopped();
  const [readings] = survey(basin, stretch, 1);
  const endDay = timeline.last + 1;
  const planes = endPlanesFor(setup.dailyBasin, request, endDay, [asOneStep(readings)], storages);
  const water = valueWaterLeft(basin, planes, storages);
  const rules = simulateCourse(setup, water);
  let likely: LikelyStep[] = Array.from(timeline.days, () => ({
    starts: storages,
    ends: storages,
    machines: new Map(),
  }));
  const fixed = prepareProgramme(setup, water, likely[0]);

  let mayBreach = false;
  for (let pass = 0; pass < RELAXED_PASSES; pass++) {
    const { problem, steps, breaches } = layProgramme(solver, fixed, readings, likely, false);
    const relaxed = solveMixedInteger(solver, problem, [], { isStopped });
    if (isStopped()) throw new CancelledError();
    if (!relaxed)
      throw new InputError('No schedule fits this system: its lakes cannot hold or pass the water that comes.');
    mayBreach ||= breaches.some((column) => relaxed.values[column] > 1e-6);
    likely = likelySteps(setup, { steps, values: relaxed.values, readings });
  }
  const programme = layProgramme(solver, fixed, readings, likely, mayBreach);
  const scale = scaleOfGap(setup, readings, likely, water.gain(likely[likely.length - 1].ends)) / programme.moneyUnit;
  const gapLeft = (found?: Incumbent): number | undefined =>
    found && found.excess < Infinity ? found.excess / scale : undefined;

  function tryOut(solution: Solution): Candidate {
    const proposal = writeProposal(setup, solution);
    return { proposal, simulated: simulateCourse(setup, water, proposal) };
  }

  function conclude(best: Candidate | undefined, gap: number | undefined, stoppedBy: Schedule['stoppedBy']): Schedule {
    const plan = best && !preferRules(setup, best.simulated, rules) ? best : undefined;
    const shown = plan?.simulated ?? rules;
    const whyRules = best
      ? 'In the simulator the optimiser’s plan does no better than the rules, so this is the rules’ course.'
      : 'The search ended before it had a plan, so this is the rules’ course. Give it more time, or fewer hours.';
    const warnings = [
      ...(plan ? explainShortfall(setup, shown, rules) : [whyRules]),
      ...describeMisses(setup, shown),
      ...describeBreaches(setup, shown),
      ...(plan ? describeChangedReleases(setup, plan.proposal, shown) : []),
      ...(plan ? warnOfIdling(setup) : []),
      ...setup.warnings,
      ...shown.notices,
    ];
    return {
      instants: timeline.instants,
      timeZone: timeline.timeZone,
      price: readings.exportPrice,
      load: readings.load.some((load) => load > 0) ? readings.load : undefined,
      plan: shown.course,
      rules: rules.course,
      followsRules: !plan,
      gap,
      stoppedBy,
      valuation: describeValuation(setup, request),
      warnings: [...new Set(warnings)],
    };
  }

  const { problem, integers, steps } = programme;
  let offered: { seconds: number; values?: Float64Array } = { seconds: 0 };
  const found = solveMixedInteger(solver, problem, integers, {
    excess: request.gap * scale,
    seconds: request.timeLimit,
    isStopped,
    onProgress(seconds, best) {
      watcher.onSearch?.(Math.min(1, seconds / request.timeLimit), gapLeft(best));
      const isDue = offered.values === undefined ? seconds > 1 : seconds > offered.seconds + SECONDS_BETWEEN_PLANS;
      if (!best || !watcher.onPlan || !isDue || best.values === offered.values) return;
      offered = { seconds, values: best.values };
      watcher.onPlan(conclude(tryOut({ steps, values: best.values, readings }), gapLeft(best), 'user'));
    },
  });
  if (!found && isStopped()) throw new CancelledError();
  if (!found) return conclude(undefined, undefined, 'time');
  const gap = gapLeft(found);
  const stoppedBy = gap !== undefined && gap <= request.gap + 1e-9 ? 'gap' : isStopped() ? 'user' : 'time';
  let solution: Solution = { steps, values: found.values, readings };
  let best = tryOut(solution);

  const counts = integers.map((column) => Math.round(found.values[column]));
  const near = best.simulated.readings;
  const again = layProgramme(solver, fixed, near, likelySteps(setup, solution), mayBreach);
  const polished = solveMixedInteger(solver, withCommitment(again, counts), [], { isStopped });
  if (polished) {
    solution = { steps: again.steps, values: polished.values, readings: near };
    const candidate = tryOut(solution);
    if (isBetter(setup, candidate.simulated, best.simulated)) best = candidate;
  }
  return conclude(best, gap, stoppedBy);
}
