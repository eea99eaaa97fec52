/** The three answers of a morning. Each comes through the same simulator, and one that cannot be had says why. */
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { isUnderADay } from '../../../base/time.ts';
import { quoted } from '../../../base/units.ts';
import { LIMITS, nameSchema, ofKind } from '../../../engine/model.ts';
import { defineSettings } from '../../study.ts';
import type { Decision } from '../study.ts';
import { hasEntries, planColumnSchema, type PlanColumn } from './own-plan.ts';
import { countOrderedPeriods } from './periods.ts';
import type { Scene } from './scene.ts';
import type { Answers, NoAnswer, PlanAnswer } from './sheet-plan.ts';
import { simulatePlan } from './simulate-plan.ts';

/** The optimiser's first step, in which a negative flow is pumped, or why there is none. */
const optimisedSchema = z.union([
  z.object({ flows: z.array(z.object({ name: nameSchema, flow: z.number() })), warnings: z.array(z.string()) }),
  z.object({ absent: z.string() }),
]);
export type Optimised = z.infer<typeof optimisedSchema>;

export const plansSchema = z.object({
  optimised: optimisedSchema.default({ absent: 'The optimiser was not asked.' }),
  own: z.array(planColumnSchema).max(LIMITS.listItems).default([]),
});
export type Plans = z.infer<typeof plansSchema>;

/** With no choice made, the optimiser is asked where there is a plant. `by` issued the last order. */
export const planSettings = defineSettings({
  kind: 'dispatch.plan-settings',
  schema: z.object({ optimises: z.boolean().optional(), by: z.string().optional() }),
});

export function optimisedFlows({ outlook, warnings }: Pick<Decision, 'outlook' | 'warnings'>): Optimised {
  const flows = outlook.reservoirs.map(({ name, release, pumped = 0 }) => ({ name, flow: release - pumped }));
  return { flows, warnings: [...warnings] };
}

function answerOrReason(simulate: () => PlanAnswer): PlanAnswer | NoAnswer {
  try {
    return simulate();
  } catch (error) {
    if (error instanceof InputError) return { absent: error.message };
    throw error;
  }
}

function optimiserAnswer(scene: Scene, { flows, warnings }: Exclude<Optimised, NoAnswer>): PlanAnswer {
  const { basin, stretch, periods } = scene;
  const length = countOrderedPeriods(periods.map((step) => stretch.timeline.instants[step]));
  const columns = flows.map(({ name, flow }): PlanColumn => ({
    reservoir: name,
    measure: 'flow',
    values: Array.from({ length }, () => flow),
  }));
  const answer = simulatePlan(scene, columns);
  const pumps = ofKind(basin.model.elements, 'pump');
  const own = [
    isUnderADay(basin.model.step) &&
      'The optimiser gives a day’s mean, which is held steady here. The Schedule, on the Optimiser screen, plans the hours.',
    pumps.length > 0 && `The pumps follow their own settings here, and not the optimiser: ${quoted(pumps)}.`,
  ].filter((warning) => warning !== false);
  return { ...answer, warnings: [...new Set([...own, ...answer.warnings, ...warnings])] };
}

/** While the operator types, the other two answers stay as they are. */
const lastAnswers = new WeakMap<Scene, { readonly optimised: string; readonly answers: Answers }>();

export function answerPlans(scene: Scene, { optimised, own }: Plans): Answers {
  const [last, key] = [lastAnswers.get(scene), JSON.stringify(optimised)];
  const ofOptimiser = (): Answers['optimiser'] =>
    'absent' in optimised ? optimised : answerOrReason(() => optimiserAnswer(scene, optimised));
  const answers = {
    rules: last?.answers.rules ?? answerOrReason(() => simulatePlan(scene, [])),
    optimiser: last?.optimised === key ? last.answers.optimiser : ofOptimiser(),
    own: hasEntries(own)
      ? answerOrReason(() => simulatePlan(scene, own))
      : { absent: 'No release of your own is entered.' },
  };
  lastAnswers.set(scene, { optimised: key, answers });
  return answers;
}
