import { z } from 'zod';
import { foldName } from '../../../base/series.ts';
import { dateSchema } from '../../../engine/model.ts';
import { PLAN_NAMES } from '../morning/sheet-plan.ts';
import { isWithdrawn, type LogEntry } from './entry.ts';

export const logSearchSchema = z.object({
  /** Both are included. */
  from: dateSchema.optional(),
  to: dateSchema.optional(),
  /** Every word must be found, whatever its letter case or accents. */
  text: z.string().optional(),
});
export type LogSearch = z.infer<typeof logSearchSchema>;

const SHORTEST_FINGERPRINT = 6;

function searchedText(entry: LogEntry): string {
  const { date, plan, by, reason, remarks, reservoirs, amendments } = entry;
  return [
    ...[date, `plan:${PLAN_NAMES[plan]}`, `plan:${plan}`, by, reason, ...remarks],
    ...reservoirs.map(({ name }) => name),
    ...amendments.flatMap((amendment) => ['amended', amendment.by, amendment.reason]),
    isWithdrawn(entry) ? 'withdrawn' : '',
  ].join(' ');
}

export function searchEntries(entries: readonly LogEntry[], { from, to, text = '' }: LogSearch): LogEntry[] {
  const words = text.split(/\s+/).map(foldName).filter(Boolean);
  return entries.filter((entry) => {
    if (entry.date < (from ?? entry.date) || entry.date > (to ?? entry.date)) return false;
    const searched = words.length > 0 ? foldName(searchedText(entry)) : '';
    const isFingerprint = (word: string): boolean =>
      word.length >= SHORTEST_FINGERPRINT && entry.rulesFingerprint.startsWith(word);
    return words.every((word) => searched.includes(word) || isFingerprint(word));
  });
}
