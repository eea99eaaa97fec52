/** All that a practice is: which flood, from which levels, and what was done so far. The rest is worked out from it. */
import { z } from 'zod';
import { dateSchema, LIMITS, nameSchema } from '../../../engine/model.ts';
import { defineSettings } from '../../study.ts';
import { planColumnSchema, type PlanColumn } from '../morning/own-plan.ts';

export const MOST_PRACTICE_PERIODS = 1500;
export const SCALES = { min: 0.1, max: 20 };

export const exerciseSchema = z.object({
  flood: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('record'), from: dateSchema, to: dateSchema }),
    z.object({ kind: z.literal('saved'), flood: nameSchema }),
    z.object({ kind: z.literal('synthetic') }),
  ]),
  scale: z.number().min(SCALES.min).max(SCALES.max).default(1),
  /** Of the synthetic years, and of the errors of a forecast that is made for the flood. */
  seed: z.int().min(0).default(1),
  levels: z
    .array(z.object({ reservoir: nameSchema, level: z.number() }))
    .max(LIMITS.listItems)
    .default([]),
});
export type Exercise = z.infer<typeof exerciseSchema>;

const longColumnSchema = planColumnSchema.extend({
  values: z.array(planColumnSchema.shape.values.element).max(MOST_PRACTICE_PERIODS),
});

/** Some periods that have passed, and the plan that stood when they began. The rules govern where it has no value. */
const moveSchema = z.object({
  periods: z.int().min(1).max(MOST_PRACTICE_PERIODS),
  plan: z.array(longColumnSchema).max(LIMITS.listItems),
});
export type Move = z.infer<typeof moveSchema>;

export const sessionSchema = z.object({
  exercise: exerciseSchema,
  moves: z.array(moveSchema).max(MOST_PRACTICE_PERIODS).default([]),
  /** The plan from now on. */
  own: z.array(planColumnSchema).max(LIMITS.listItems).default([]),
});
export type Session = z.infer<typeof sessionSchema>;

/** A practice that was left is taken up again. */
export const practiceSettings = defineSettings({
  kind: 'dispatch.practice',
  schema: z.object({ session: sessionSchema.optional() }),
});

export const periodsPassed = (moves: readonly Move[]): number => moves.reduce((sum, { periods }) => sum + periods, 0);

/** What is left of the plan stays for the periods after. Following the rules drops it, and keeps its columns. */
export function goOn({ exercise, moves, own }: Session, periods: number, by: 'rules' | 'own'): Session {
  const plan = by === 'own' ? own : own.map((column) => ({ ...column, values: [] }));
  const left = plan.map((column) => ({ ...column, values: column.values.slice(periods) }));
  return { exercise, moves: [...moves, { periods, plan }], own: left };
}

export function stepBack({ exercise, moves, own }: Session): Session {
  return { exercise, moves: moves.slice(0, -1), own: moves.at(-1)?.plan ?? own };
}

/** The moves as one plan from the start of the flood. */
export function joinMoves(moves: readonly Move[]): PlanColumn[] {
  const joined = new Map<string, PlanColumn>();
  const length = periodsPassed(moves);
  let first = 0;
  for (const { periods, plan } of moves) {
    for (const [place, { values, ...kind }] of plan.entries()) {
      const describe = ({ reservoir, measure, outlet, gates }: Omit<PlanColumn, 'values'>): string =>
        JSON.stringify([reservoir, measure, outlet, gates]);
      // A column that is given twice stays two, for the checks to find.
      const key = `${describe(kind)} ${plan.slice(0, place).filter((each) => describe(each) === describe(kind)).length}`;
      const column = joined.get(key) ?? { ...kind, values: Array.from({ length }, (): number | null => null) };
      values.slice(0, periods).forEach((value, period) => (column.values[first + period] = value));
      joined.set(key, column);
    }
    first += periods;
  }
  return [...joined.values()].filter(({ values }) => values.some((value) => value !== null));
}
