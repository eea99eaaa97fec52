import { z } from 'zod';
import { mean, range, sum } from '../../base/arrays.ts';
import { integrate, lengthInYears, meanOverRun } from '../../base/time.ts';
import { DAY_ENERGY, DAY_VOLUME, plural } from '../../base/units.ts';
import type { Basin } from './basin.ts';
import { endCost } from './costs.ts';
import { LIMIT_QUANTITIES, quantityOfLimit } from './limits.ts';
import { productivities } from './productivity.ts';
import { noticesUnder, survey } from './simulate.ts';
import { endPlanesFor } from './situation.ts';
import { asItCame, testTimeline, type TestedStep, type Trial } from './test-bed.ts';
import { judgeChances, reliabilitySchema } from './stated-chances.ts';

export const testSummarySchema = z.object({
  /** GWh a year, and the same with what the reservoirs gained or lost over the test counted at full head. */
  energy: z.number(),
  energyWithStorage: z.number(),
  /** hm³ a year, added over the sites. */
  spill: z.number(),
  /** MW for each m³/s that passed a site, through its turbines or not. */
  efficiency: z.number(),
  /** Money a year: the sum of the three after it. */
  cost: z.number(),
  tradeCost: z.number(),
  penalties: z.number(),
  /** The water left at the end, against that at the start, both valued as at the end. */
  storageCost: z.number(),
  violations: z.array(
    z.object({ name: z.string(), quantity: z.enum(LIMIT_QUANTITIES), days: z.number(), worst: z.number() }),
  ),
  /** How far the simulator's power was from the programme's, as a share of the greater of it and of the mean power. */
  powerGap: z.object({ mean: z.number(), worst: z.number() }).optional(),
  /** How the chances that were stated came true. Only the method of water values states any. */
  reliability: z.array(reliabilitySchema).default([]),
  /** The mean over the years for each month of the calendar. */
  storagePaths: z.array(z.object({ reservoir: z.string(), byMonth: z.instanceof(Float64Array) })),
  /** Of the simulator. */
  warnings: z.array(z.object({ where: z.string(), message: z.string() })).default([]),
});
export type TestSummary = z.infer<typeof testSummarySchema>;

export function summarise(basin: Basin, trial: Trial, steps: readonly TestedStep[]): TestSummary {
  const timeline = testTimeline(basin, trial.setup);
  const years = lengthInYears(timeline);
  const byStep = (read: (step: TestedStep) => number): Float64Array => Float64Array.from(steps, read);
  const [power, spill, turbined] = (['power', 'spill', 'turbined'] as const).map((key) =>
    integrate(
      timeline,
      byStep((step) => step[key]),
    ),
  );
  const left = steps[steps.length - 1].storages;
  // Water is worth something at the end of the test even where the decisions took it to be worth nothing.
  const valuation = { ...trial, endValue: 'dynamic' as const };
  const came = asItCame(basin, timeline, trial.storages);
  const plan = steps[0].flows.map((_, index) => steps.map(({ flows }) => flows[index]));
  const planes = endPlanesFor(basin, valuation, timeline.last + 1, survey(basin, came, 1), trial.storages);
  const [tradeCost, penalties] = [
    sum(byStep(({ trade }) => trade)) / years,
    sum(byStep(({ penalty }) => penalty)) / years,
  ];
  const storageCost = (endCost(planes, left) - endCost(planes, trial.storages)) / years;
  const stored =
    sum(productivities(basin).map((energy, index) => energy * (left[index] - trial.storages[index]))) / 1000;
  const meanPower = Math.abs(
    meanOverRun(
      timeline,
      byStep((step) => step.power),
    ),
  );
  const gaps = steps.flatMap((step) =>
    step.plannedPower === undefined
      ? []
      : Math.abs((step.decidedPower ?? step.power) - step.plannedPower) / Math.max(step.plannedPower, meanPower, 1e-9),
  );
  const months = range(timeline.count).flatMap((step) =>
    range(timeline.edges[step + 1] - timeline.edges[step]).map((day) => ({
      step,
      month: timeline.dates[timeline.edges[step] + day - timeline.first].month - 1,
      share: (day + 1) / (timeline.edges[step + 1] - timeline.edges[step]),
    })),
  );
  const notices = noticesUnder(basin, came, trial.testCase.method === 'rules' ? undefined : [plan]);
  const unproven = steps.filter(({ isUnproven }) => isUnproven).length;
  const stoppedEarly = {
    where: 'The optimiser',
    message: `It stopped before proving its decision the best in ${plural(unproven, 'step')}.`,
  };
  return {
    energy: (power * DAY_ENERGY) / years,
    energyWithStorage: (power * DAY_ENERGY + stored) / years,
    spill: (spill * DAY_VOLUME) / years,
    efficiency: power / (turbined + spill) || 0,
    cost: tradeCost + penalties + storageCost,
    tradeCost,
    penalties,
    storageCost,
    violations: basin.limits
      .map((limit, index) => ({
        name: limit.name,
        quantity: quantityOfLimit(limit),
        days: integrate(
          timeline,
          byStep(({ excesses }) => Number(excesses[index] > 0)),
        ),
        worst: steps.reduce((worst, { excesses }) => Math.max(worst, excesses[index]), 0),
      }))
      .filter(({ days }) => days > 0),
    reliability: judgeChances(steps),
    powerGap: gaps.length > 0 ? { mean: mean(gaps), worst: gaps.reduce((a, b) => Math.max(a, b)) } : undefined,
    warnings: [...notices.map(({ where, message }) => ({ where, message })), ...(unproven > 0 ? [stoppedEarly] : [])],
    storagePaths: basin.stores.map(({ name }, index) => {
      const storageOn = ({ step, share }: (typeof months)[number]): number =>
        share * steps[step].storages[index] + (1 - share) * (steps[step - 1] ?? trial).storages[index];
      return {
        reservoir: name,
        byMonth: Float64Array.from(range(12), (month) =>
          mean(months.filter((day) => day.month === month).map(storageOn)),
        ),
      };
    }),
  };
}
