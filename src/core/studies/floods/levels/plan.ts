/** All that is settled before the floods are shared out among the workers. */
import { extent, range } from '../../../base/arrays.ts';
import { describeProblem, InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { describeStep, stepLengths, type Step } from '../../../base/time.ts';
import { formatQuantity, plural } from '../../../base/units.ts';
import { floodSize } from '../../../engine/floods.ts';
import {
  choose,
  namesOf,
  ofKind,
  pickOperation,
  reservoirsFedBy,
  type Contents,
  type Resolved,
} from '../../../engine/model.ts';
import { resolveSetting, seriesUsedBy, warnOfOtherSystems } from '../../../engine/search.ts';
import { fitDuration } from '../frequency/analysis.ts';
import { waterYear } from '../frequency/annual-maxima.ts';
import type { MaximaFit } from '../frequency/fit.ts';
import { findFloodRecord } from '../frequency/record.ts';
import { runLong, type LongRun } from './long-run.ts';
import type { LevelRequest } from './request.ts';
import {
  routeSampled,
  sampleFloods,
  startingLevels,
  type SampledFlood,
  type Sampling,
  type StartingLevels,
} from './sample.ts';
import { greaterHalf, groupIntoSeasons, recordedShapes, savedShapes } from './shapes.ts';

interface PlannedPolicy {
  /** Absent for the current rules. */
  readonly policy?: string;
  readonly starts: StartingLevels;
  /** The highest level of each whole water year of its long run. */
  readonly yearlyHighs: number[];
}

export interface LevelPlan extends Sampling {
  /** With the project's own names. */
  readonly request: LevelRequest;
  readonly samplesPeaks: boolean;
  readonly fit: MaximaFit;
  readonly floods: readonly SampledFlood[];
  readonly policies: readonly PlannedPolicy[];
  readonly longRun: { readonly from: string; readonly to: string };
  readonly step: Step;
  readonly warnings: readonly string[];
}

/** In minutes. */
const STEPS = [60, 30, 15, 6, 3, 1];
/** m */
const LEVEL_TOLERANCE = 0.02;
const TRIAL_FLOODS = 16;
const DAYS_IN_A_WHOLE_YEAR = 330;

export function resolvePolicy(
  { model, series }: Contents,
  { scenario }: Pick<LevelRequest, 'scenario'>,
  policy?: string,
): Resolved {
  const operation = policy === undefined ? undefined : pickOperation(choose(model.policies, policy, 'policy'));
  return resolveSetting(model, series, { scenario }, operation);
}

function chooseReservoir(contents: Contents, series: string, wanted: string | undefined): string {
  const reservoirs = ofKind(contents.model.elements, 'reservoir');
  if (wanted !== undefined) return choose(reservoirs, wanted, 'reservoir').name;
  const found = reservoirsFedBy(contents, series).at(0) ?? (reservoirs.length === 1 ? reservoirs[0] : undefined);
  if (found) return found.name;
  throw new InputError(`“${series}” feeds no reservoir. Name the one to study (--reservoir).`);
}

function yearlyHighs({ days, peakLevels }: LongRun, reservoir: number, firstMonth: number): number[] {
  const years = Map.groupBy(range(days.length), (step) => waterYear(days[step], firstMonth));
  return [...years.values()]
    .filter((steps) => days[steps[steps.length - 1]] - days[steps[0]] >= DAYS_IN_A_WHOLE_YEAR)
    .map((steps) => extent(steps.map((step) => peakLevels[reservoir][step]))[1]);
}

/** The longest step that the next shorter one agrees with, in floods from common to 1 in 100,000, under every policy. */
function settleStep(
  systems: readonly Contents[],
  plan: Omit<LevelPlan, 'step' | 'warnings'>,
): { step: Step; doubt?: string } {
  const trials = range(TRIAL_FLOODS).map((trial) => ({
    ...plan.floods[Math.floor((0.75 * plan.floods.length * (trial + 1)) / TRIAL_FLOODS)],
    season: 0,
  }));
  const steps = STEPS.map((minutes): Step => ({ unit: 'minute', minutes }));
  const levelsAt = (step: Step): number[] =>
    systems.flatMap((system, at) => routeSampled(system, plan, plan.policies[at].starts, trials, step).levels);
  let [levels, change] = [levelsAt(steps[0]), NaN];
  for (let at = 1; at < steps.length; at++) {
    const finer = levelsAt(steps[at]);
    change = Math.max(...finer.map((level, trial) => Math.abs(level - levels[trial])));
    if (change <= LEVEL_TOLERANCE) return { step: steps[at - 1] };
    levels = finer;
  }
  const step = steps[steps.length - 2];
  const moved = formatQuantity(change, 'level', systems[0].model.units, 2);
  return { step, doubt: `A step shorter than ${describeStep(step)} still moves a peak level by up to ${moved}.` };
}

export function planLevelFrequency(project: Contents, asked: LevelRequest, onProgress?: OnProgress): LevelPlan {
  const saved = namesOf(asked.policies.map((name) => choose(project.model.policies, name, 'policy')));
  const systems = [undefined, ...saved].map((policy) => resolvePolicy(project, asked, policy));
  const [{ model }] = systems;
  const record = findFloodRecord(systems[0], asked);
  const { name: series } = record.daily;
  const days = record.kind === 'continuous' ? asked.days : undefined;
  const { maxima, fit, warnings } = fitDuration(systems[0], record, { ...asked, days: [] }, days);
  const reservoir = chooseReservoir(systems[0], series, asked.reservoir);
  const studied = ofKind(model.elements, 'reservoir').findIndex(({ name }) => name === reservoir);
  const isTimed = record.kind === 'continuous' && record.timed !== undefined;
  const runs = systems.map((system, at) => {
    onProgress?.(at / (systems.length + 1));
    return runLong(system, record.daily, { isTimed, member: asked.member });
  });

  const floodNames = namesOf(model.floods ?? []);
  const shapeNames = asked.shapes.length > 0 || days !== undefined ? asked.shapes : floodNames;
  if (days === undefined && shapeNames.length === 0)
    throw new InputError(`“${series}” holds annual peaks alone. Save a flood to give them a shape.`);
  const shapes =
    shapeNames.length > 0
      ? savedShapes(systems[0], shapeNames, series, days)
      : recordedShapes(model, runs[0], maxima, asked.days);
  const dates = greaterHalf(maxima).flatMap(({ day }) => day ?? []);
  const sampling = {
    reservoir,
    shapes,
    seasons: groupIntoSeasons(dates.length > 0 ? dates : shapes.map(({ day }) => day)),
  };
  const scenario = asked.scenario && choose(project.model.scenarios, asked.scenario, 'scenario').name;
  const floodDays = new Set(maxima.flatMap(({ day = NaN }) => range(3 * asked.days).map((offset) => day + offset)));
  const firstMonth = asked.waterYearStart ?? model.waterYearStart;
  const plan = {
    ...sampling,
    request: {
      ...asked,
      series,
      scenario,
      policies: saved,
      shapes: shapeNames.map((name) => choose(model.floods ?? [], name, 'flood').name),
    },
    samplesPeaks: days === undefined,
    fit,
    floods: sampleFloods(fit.curves[asked.distribution], sampling, asked.floods, asked.seed),
    policies: runs.map((run, at) => ({
      policy: at === 0 ? undefined : saved[at - 1],
      starts: startingLevels(run, sampling, studied, floodDays),
      yearlyHighs: yearlyHighs(run, studied, firstMonth),
    })),
    longRun: { from: runs[0].period.start, to: runs[0].period.end },
  };
  const { step, doubt } = settleStep(systems, plan);
  const runYears = Math.min(...plan.policies.map((policy) => policy.yearlyHighs.length));
  const archives = new Set(
    systems.flatMap((each) => namesOf(seriesUsedBy(each.model, each.series).filter(({ forecasts }) => forecasts))),
  );
  const doubts = [
    doubt,
    runYears < 10 &&
      `The starting levels come from a run of only ${plural(runYears, 'whole year')}, so they may miss a wet or a dry spell.`,
    shapes.length < 3 &&
      `The floods have only ${plural(shapes.length, 'shape')}. Another could fill the lake further with the same volume.`,
    dates.length === 0 && 'The peaks have no dates, so the floods come in the seasons of their shapes.',
    shapeNames.length === 0 &&
      !isTimed &&
      'The shapes are daily means, which understate the peak of a lake that fills within a day or two.',
    days !== undefined &&
      (asked.regionalSkew ?? asked.lowThreshold) !== undefined &&
      'A regional skew and a low threshold are those of peaks, and do not apply to the volumes that are sampled.',
    ...[...archives].map(
      (name) => `The forecasts in “${name}” are those of the record, and do not foresee the sampled floods.`,
    ),
  ].flatMap((each) => each || []);
  return {
    ...plan,
    step,
    warnings: [
      ...warnings,
      ...doubts,
      ...warnOfOtherSystems(project.model, saved, scenario),
      ...systems[0].warnings.map(describeProblem),
    ],
  };
}

/** Bounds a task's memory, and the wait for its progress or its cancelling. */
const VALUES_IN_A_BATCH = 1_000_000;

/** The places of the plan's floods, in batches of one season each. */
export function batchFloods({ floods, shapes, step }: LevelPlan): number[][] {
  const hours = Math.max(
    ...shapes.map(({ hydrographs }) => floodSize({ hydrographs: [...hydrographs], scale: 1 }).hours),
  );
  const values = (shapes[0].hydrographs.length * hours) / (24 * stepLengths(step)[0]);
  const size = 8 * Math.ceil(VALUES_IN_A_BATCH / values / 8);
  return [...Map.groupBy(range(floods.length), (flood) => floods[flood].season).values()].flatMap((inSeason) =>
    range(Math.ceil(inSeason.length / size)).map((batch) => inSeason.slice(batch * size, (batch + 1) * size)),
  );
}
