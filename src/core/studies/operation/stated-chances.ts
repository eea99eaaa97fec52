/** Whether the chances that the test bed's mornings stated came true as often as stated. */
import { z } from 'zod';
import { mean, sum } from '../../base/arrays.ts';

const numbers = z.array(z.number());

/** Of at least one step with it in the next `steps`: a spill at each site, and a breach of each limit. */
export const statedChancesSchema = z.object({ steps: z.int(), spill: numbers, limit: numbers });
export type StatedChances = z.infer<typeof statedChancesSchema>;

const KINDS = ['spill', 'limit'] as const;

export const reliabilitySchema = z.object({
  kind: z.enum(KINDS),
  /** The mean, over the statements, of the difference between their class's `stated` and `cameTrue`. */
  error: z.number(),
  /** The statements by fifths of chance. A class with none is left out. */
  classes: z.array(z.object({ count: z.int(), stated: z.number(), cameTrue: z.number() })),
});
type Reliability = z.infer<typeof reliabilitySchema>;

interface JudgedStep {
  readonly stated?: StatedChances;
  /** Above zero, by site, where it spilled, and by limit where it was broken. */
  readonly spills?: readonly number[];
  readonly excesses: readonly number[];
}

const CLASSES = 5;

/** A statement whose horizon outlasts the steps is not judged. */
export function judgeChances(steps: readonly JudgedStep[]): Reliability[] {
  return KINDS.flatMap((kind) => {
    const statements = steps.flatMap(({ stated }, at) => {
      if (!stated || at + stated.steps > steps.length) return [];
      const came = steps
        .slice(at, at + stated.steps)
        .map((step) => (kind === 'spill' ? (step.spills ?? []) : step.excesses));
      return stated[kind].map((chance, risk) => ({ chance, happened: Number(came.some((each) => each[risk] > 0)) }));
    });
    if (statements.length === 0) return [];
    const groups = Map.groupBy(statements, ({ chance }) => Math.min(CLASSES - 1, Math.floor(chance * CLASSES)));
    const classes = [...groups.values()]
      .map((group) => ({
        count: group.length,
        stated: mean(group.map(({ chance }) => chance)),
        cameTrue: mean(group.map(({ happened }) => happened)),
      }))
      .sort((a, b) => a.stated - b.stated);
    const error =
      sum(classes.map(({ count, stated, cameTrue }) => count * Math.abs(stated - cameTrue))) / statements.length;
    return { kind, error, classes };
  });
}
