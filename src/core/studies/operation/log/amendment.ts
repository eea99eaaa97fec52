/** An entry is never changed. What was wrong in it is said in an amendment. */
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { formatQuantity, type Units } from '../../../base/units.ts';
import { choose, ofKind, stableId, type Model } from '../../../engine/model.ts';
import { startingStates } from '../starts.ts';
import type { AmendmentHeading, LogEntry } from './entry.ts';

const LONGEST_TEXT = 10_000;

export const amendmentRequestSchema = z.object({
  entry: z.int(),
  by: z.string().max(LONGEST_TEXT),
  reason: z.string().max(LONGEST_TEXT),
  /** Reservoirs go by the names that the entry gives them. */
  corrections: z
    .array(z.object({ reservoir: z.string(), level: z.number().optional(), ordered: z.number().optional() }))
    .default([]),
  withdrawn: z.boolean().optional(),
});

/** A corrected level must be one that a morning could start from, as long as the project has that reservoir. */
function refuseImpossibleLevel(model: Model, id: string, level: number): void {
  const reservoir = ofKind(model.elements, 'reservoir').find((each) => stableId(each) === id);
  if (reservoir) startingStates({ ...model, observations: [] }, [], 0, [{ reservoir: reservoir.name, level }]);
}

export function amendmentHeading(
  model: Model,
  entry: LogEntry,
  { by, reason, corrections, withdrawn }: z.infer<typeof amendmentRequestSchema>,
): AmendmentHeading {
  if (!by.trim()) throw new InputError('Say who makes the amendment.');
  if (!reason.trim()) throw new InputError('Say why the entry is amended.');
  const given = corrections.filter(({ level, ordered }) => (level ?? ordered) !== undefined);
  return {
    kind: 'amendment',
    amends: entry.number,
    by: by.trim(),
    reason: reason.trim(),
    corrections: given.map(({ reservoir, level, ordered }) => {
      const { id, name } = choose(entry.reservoirs, reservoir, 'reservoir');
      if (level !== undefined) refuseImpossibleLevel(model, id, level);
      if (ordered !== undefined && ordered < 0) throw new InputError(`The release of ${name} cannot be negative.`);
      return { id, level, ordered };
    }),
    withdrawn,
  };
}

/** "Level of Folsom: 410 ft, entered as 401 ft." */
export function describeCorrections(
  { reservoirs }: LogEntry,
  { corrections, withdrawn }: AmendmentHeading,
  units: Units,
): string {
  const changes = corrections.flatMap(({ id, level, ordered }) => {
    const original = reservoirs.find((each) => each.id === id);
    const change = (what: string, quantity: 'level' | 'flow', to?: number, from?: number): string[] => {
      const [now, was] = [to, from].map((value) =>
        value === undefined ? '' : formatQuantity(value, quantity, units, 6),
      );
      return now ? [`${what} of ${original?.name}: ${now}${was && `, entered as ${was}`}.`] : [];
    };
    return [
      ...change('Level', 'level', level, original?.level),
      ...change('Release', 'flow', ordered, original?.ordered),
    ];
  });
  return [...(withdrawn === undefined ? [] : [withdrawn ? 'Withdrawn.' : 'Reinstated.']), ...changes].join(' ');
}
