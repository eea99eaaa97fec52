/** Rolls through past years: forecast, decide, apply the first decision in the full simulator, advance. */
import { z } from 'zod';
import { range, sum } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { createTimeline, isoDate, toDay, type Day, type Timeline } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { LIMITS, ruleDefinition } from '../../engine/model.ts';
import {
  caveatTexts,
  dailyBetween,
  describeDoubtfulValues,
  summariseCaveats,
  type Caveat,
} from '../../inflows/catchments.ts';
import { predictionOptionsSchema, SOURCES } from '../../inflows/ensembles.ts';
import type { Solver } from '../../numerics/linear-programming.ts';
import { basinWarnings } from './assumptions.ts';
import type { Basin } from './basin.ts';
import { findBreaches, penaltyCosts, tradeCosts } from './costs.ts';
import { namesLeftOut } from './limits.ts';
import { chooseFirstStep, solversHere, type Choice } from './methods.ts';
import { seriesOver } from './outlook-series.ts';
import { reservoirProspect, spillTolerance } from './prospect.ts';
import { spillSites, type Readings } from './readings.ts';
import { decidesForAll, type TestCase, type TestSetup } from './requests.ts';
import { underRules, type Stretch } from './simulate.ts';
import { morningCaveats, assessSituation, type Situation, type Valuation } from './situation.ts';
import { atLeastADay } from '../daily.ts';
import { aimsAtStorages, applyLastStep } from './overflow.ts';
import { statedChancesSchema, type StatedChances } from './stated-chances.ts';
import { steerMembers } from './steering.ts';
import { keepObligations } from './first-step.ts';

const numbers = z.array(z.number());

/** One step, as the simulator ran it. The steps so far are all that a case needs to go on. */
export const testedStepSchema = z.object({
  /** What was released and pumped, and the power that the programme expected of it. The rules have neither. */
  flows: numbers,
  plannedPower: z.number().optional(),
  /** What the decision made as it stood, where it was then revised. */
  decidedPower: z.number().optional(),
  /** The optimiser ran out of rounds before it had proved the decision the best. */
  isUnproven: z.literal(true).optional(),
  storages: numbers,
  /** What entered each reach. */
  entered: numbers,
  power: z.number(),
  spill: z.number(),
  turbined: z.number(),
  trade: z.number(),
  penalty: z.number(),
  /** For each limit, by how much it was violated. */
  excesses: numbers,
  /** By site, the spill, where it counts as one. */
  spills: numbers.optional(),
  /** On some mornings of the method of water values. */
  stated: statedChancesSchema.optional(),
});
export type TestedStep = z.infer<typeof testedStepSchema>;

export interface Trial extends Valuation {
  readonly setup: TestSetup;
  readonly testCase: TestCase;
  readonly storages: readonly number[];
}

export function testTimeline({ model }: Pick<Basin, 'model'>, { from, to }: TestSetup): Timeline {
  if (to < from) throw new InputError(`The test bed ends on ${to}, before it begins on ${from}.`);
  if (toDay(to) - toDay(from) > LIMITS.days) throw new InputError('The test bed is too long.');
  return createTimeline(toDay(from), toDay(to), atLeastADay(model.step), model.timeZone);
}

export function checkRecord(basin: Basin, { first, last }: Timeline): void {
  for (const flow of basin.flows) {
    const gap = dailyBetween(flow, first, last).findIndex(Number.isNaN);
    if (gap >= 0)
      throw new InputError(
        `The test bed needs the flows that came, and “${flow.name}” has none on ${isoDate(first + gap)}.`,
      );
  }
}

const AS_RECORDED = predictionOptionsSchema.parse({ source: 'record' });

export function asItCame(basin: Basin, timeline: Timeline, storages: readonly number[]): Stretch {
  return {
    timeline,
    storages,
    series: seriesOver(basin, basin.predict(timeline.first, timeline.last, AS_RECORDED), 'record').series,
  };
}

/** What stands in for what over a test bed. The cases that forecast all share it. */
export function testBedWarnings(basin: Basin, setup: TestSetup, onProgress?: OnProgress): string[] {
  const { edges, count, first, last } = testTimeline(basin, setup);
  const caveatsOn = (day: Day, more: Partial<TestSetup> = {}): Caveat[] =>
    morningCaveats(basin, { ...setup, bias: 1, members: undefined, day, storages: [], shareFirstStep: false, ...more });
  const mornings = range(count).map((step) => {
    onProgress?.(step / count);
    return { day: edges[step], caveats: caveatsOn(edges[step]) };
  });
  const came = seriesOver(basin, basin.predict(first, last, AS_RECORDED), 'record').caveats;
  const foreseen = caveatsOn(edges[count - 1], AS_RECORDED).filter(({ topic }) => topic === 'horizon');
  const { elements, rules } = basin.model;
  const looksAhead =
    elements.some(({ kind }) => kind === 'reach') &&
    rules.some((rule) => rule.enabled && ruleDefinition(rule).looksDownstream);
  const leftOut = namesLeftOut(basin.model, basin.limits).map((name) => `“${name}”`);
  return [
    ...(setup.source !== 'best' && setup.source !== 'joined' && SOURCES[setup.source].needs
      ? [`The forecasts are from ${SOURCES[setup.source].words}, as was chosen.`]
      : []),
    ...summariseCaveats(mornings),
    ...caveatTexts(came).map((text) => `In what came: ${text}`),
    ...caveatTexts(foreseen).map((text) => `Perfect foresight runs out of record. ${text}`),
    ...describeDoubtfulValues(
      basin.flows.filter(({ synthetic }) => !synthetic),
      first,
      last,
    ),
    ...basin.flows
      .filter(({ members }) => members.length > 1)
      .map(({ name }) => `“${name}” is an ensemble, and its first member is taken for what came.`),
    ...basinWarnings(basin),
    ...(leftOut.length > 0 ? [`The optimiser does not follow ${listInWords(leftOut)}.`] : []),
    `The operating rules see each step’s inflow as it comes${looksAhead ? ', and for a point below a reach, the flows that came over its travel time' : ''}. The cases that forecast do not.`,
  ];
}

function testedSteps(basin: Basin, timeline: Timeline, readings: Readings, from = 0): TestedStep[] {
  const breaches = findBreaches(basin, timeline, readings);
  const [trade, penalty] = [tradeCosts(timeline, readings), penaltyCosts(basin, timeline, breaches)];
  const sites = spillSites(basin, readings);
  return range(timeline.count)
    .slice(from)
    .map((step) => ({
      flows: [],
      storages: readings.reservoirs.map(({ storage }) => storage[step]),
      entered: readings.reaches.map((inflow) => inflow[step]),
      power: readings.power[step],
      spill: sum(sites.map(({ unused }) => unused[step])),
      spills: sites.map(({ spill, fullFlow }) => (spill[step] > spillTolerance(fullFlow) ? spill[step] : 0)),
      turbined: sum(readings.plants.map(({ turbine }) => turbine[step])),
      trade: trade[step],
      penalty: penalty[step],
      excesses: breaches.map(({ excess, tolerance }) => (excess[step] > tolerance[step] ? excess[step] : 0)),
    }));
}

/** Steering the members costs far more than deciding, and the chances of neighbouring mornings say much the same. */
const STATEMENTS_PER_HORIZON = 4;

function stateChances(solver: Solver, basin: Basin, situation: Situation, flows: readonly number[]): StatedChances {
  const judged = steerMembers(solver, basin, situation, keepObligations(basin, situation, flows)).map(
    (course) => course.judged,
  );
  const { risks } = reservoirProspect(basin, situation, judged);
  const chances = (wanted: string): number[] => risks.flatMap(({ kind, chance }) => (kind === wanted ? chance : []));
  return { steps: situation.stretch.timeline.count, spill: chances('spill'), limit: chances('limit') };
}

/** The releases that a case asks for on the morning after the steps `done`. */
export async function decideStep(
  solver: Solver,
  basin: Basin,
  trial: Trial,
  { edges, count }: Timeline,
  done: readonly TestedStep[],
): Promise<Choice & { stated?: StatedChances }> {
  const { setup, testCase } = trial;
  const [day, storages] = [edges[done.length], done.at(-1)?.storages ?? trial.storages];
  const isPerfect = testCase.method === 'perfect';
  const method = testCase.method === 'perfect' || testCase.method === 'rules' ? 'median-scenario' : testCase.method;
  const situation = assessSituation(solver, basin, {
    ...setup,
    ...trial,
    ...(isPerfect && { source: 'record', spread: 1 }),
    bias: testCase.bias,
    day,
    storages,
    releases: done.at(-1)?.flows,
    method,
    shareFirstStep: decidesForAll(method),
    pasts: done
      .at(0)
      ?.entered.map((_, reach) => ({ first: edges[0], inflows: done.map(({ entered }) => entered[reach]) })),
  });
  const { fan, steering, stretch } = situation;
  const choice = await chooseFirstStep(solversHere(solver, fan), fan, method, testCase.percentile);
  const steps = stretch.timeline.count;
  const isDue = done.length % Math.ceil(steps / STATEMENTS_PER_HORIZON) === 0 && done.length + steps <= count;
  return steering && isDue ? { ...choice, stated: stateChances(solver, basin, situation, choice.flows) } : choice;
}

async function nextStep(
  solver: Solver,
  basin: Basin,
  trial: Trial,
  whole: Timeline,
  done: readonly TestedStep[],
): Promise<TestedStep> {
  const [{ edges }, storages] = [whole, done.at(-1)?.storages ?? trial.storages];
  const { flows, power, ends, isUnproven, stated } = await decideStep(solver, basin, trial, whole, done);
  // Storages are the whole state, unless a reach holds water: then the simulator runs again from the start.
  const before = basin.model.elements.some(({ kind }) => kind === 'reach') ? done : [];
  const timeline = createTimeline(
    edges[done.length - before.length],
    edges[done.length + 1] - 1,
    basin.model.step,
    basin.model.timeZone,
  );
  const stretch =
    before.length > 0
      ? asItCame(basin, timeline, trial.storages)
      : { ...asItCame(basin, timeline, storages), releases: done.at(-1)?.flows };
  const asked = flows.map((flow, index) => [...before.map((step) => step.flows[index]), flow]);
  const isAimed = trial.testCase.method === 'water-values' && aimsAtStorages(basin);
  const [{ plan, readings, decidedPower }] = applyLastStep(basin, stretch, [asked], isAimed ? [ends] : undefined);
  return {
    ...testedSteps(basin, timeline, readings, before.length)[0],
    flows: plan.map((own, index) => (readings.reservoirs.at(index)?.release ?? own)[before.length]),
    plannedPower: power,
    ...(decidedPower !== undefined && { decidedPower }),
    ...(isUnproven && { isUnproven }),
    ...(stated && { stated }),
  };
}

/** The steps after `done`: at least one, and more while `goesOn`. Where it stops changes no result. */
export async function advanceTestCase(
  solver: Solver,
  basin: Basin,
  trial: Trial,
  done: readonly TestedStep[],
  goesOn = (): boolean => true,
): Promise<TestedStep[]> {
  const timeline = testTimeline(basin, trial.setup);
  if (trial.testCase.method === 'rules') {
    return testedSteps(basin, timeline, underRules(basin, asItCame(basin, timeline, trial.storages))[0], done.length);
  }
  const steps = [...done];
  while (steps.length < timeline.count && (steps.length === done.length || goesOn()))
    steps.push(await nextStep(solver, basin, trial, timeline, steps));
  return steps.slice(done.length);
}
