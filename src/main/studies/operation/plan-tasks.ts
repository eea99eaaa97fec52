import {
  answerPlans,
  explainRules,
  openMorning,
  type Basin,
  type OpenMorning,
  type Plans,
  type TodayRequest,
} from '../../../core/studies/operation/index.ts';
import type { TaskContext } from '../../jobs/task.ts';
import { loadBasin, type SharedBasin } from './tasks.ts';

type OfMorning = SharedBasin & { readonly request: TodayRequest };

/** A morning keeps its forecast and what is compiled for it, so a worker keeps the latest. */
const mornings = new WeakMap<Basin, { readonly key: string; readonly morning: OpenMorning }>();

function keptMorning(input: OfMorning, context: TaskContext): OpenMorning {
  const [basin, key] = [loadBasin(input, context), JSON.stringify(input.request)];
  const kept = mornings.get(basin);
  if (kept?.key === key) return kept.morning;
  const contents = { model: context.use(input.model), series: context.use(input.series) };
  const morning = openMorning(contents, basin, input.request);
  mornings.set(basin, { key, morning });
  return morning;
}

export const planTasks = {
  'morning.plan'(input: OfMorning & { plans: Plans }, context: TaskContext) {
    const { scene, known } = keptMorning(input, context);
    return { ...known, answers: answerPlans(scene, input.plans) };
  },
  'morning.explain'(input: OfMorning & { on: string }, context: TaskContext) {
    return explainRules(keptMorning(input, context).scene, input.on);
  },
};
