/** What the log lists of a morning, and the amendments that follow it. The morning's whole sheet is read only to open it. */
import { z } from 'zod';
import { calendarIn, isoDate, isTimeZone } from '../../../base/time.ts';
import { stableId, type Contents } from '../../../engine/model.ts';
import { isAnswered, PLAN_KINDS } from '../morning/sheet-plan.ts';
import type { MorningSheet } from '../morning/sheet.ts';

const entryHeadingSchema = z.object({
  kind: z.literal('entry'),
  /** It tells a second click from a second, equal morning. */
  token: z.string(),
  /** On the clocks of that morning. */
  date: z.string(),
  time: z.number(),
  timeZone: z.string().refine(isTimeZone).optional(),
  /** When the order runs out. */
  until: z.number(),
  plan: z.enum(PLAN_KINDS),
  by: z.string(),
  reason: z.string().optional(),
  rulesFingerprint: z.string(),
  /** Of the outlook's flows, in their order. */
  seriesIds: z.array(z.string()),
  /** The sentences that a search looks through. */
  remarks: z.array(z.string()),
  reservoirs: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      level: z.number(),
      levelOrigin: z.string(),
      /** First releases. The recommended one is the optimiser's, or the rules' where it gave none. */
      underRules: z.number().optional(),
      recommended: z.number().optional(),
      ordered: z.number().optional(),
    }),
  ),
});

const amendmentHeadingSchema = z.object({
  kind: z.literal('amendment'),
  amends: z.int(),
  by: z.string(),
  reason: z.string(),
  /** What the level or the first release really was, by the reservoir's id. */
  corrections: z.array(z.object({ id: z.string(), level: z.number().optional(), ordered: z.number().optional() })),
  /** True withdraws the entry, and false reinstates it. */
  withdrawn: z.boolean().optional(),
});

const headingSchema = z.discriminatedUnion('kind', [entryHeadingSchema, amendmentHeadingSchema]);
type EntryHeading = z.infer<typeof entryHeadingSchema>;
export type AmendmentHeading = z.infer<typeof amendmentHeadingSchema>;

/** Entries and amendments are numbered in one sequence. `saved` is an ISO time. */
interface Stamp {
  readonly number: number;
  readonly saved: string;
}

type Amendment = AmendmentHeading & Stamp;
export type LogEntry = EntryHeading & Stamp & { readonly amendments: readonly Amendment[] };

/** Throws on a sheet whose entry could not be listed again. */
export function entryHeading(sheet: MorningSheet, token: string, { model, series }: Contents): EntryHeading {
  const { time, timeZone, readings, outlook, answers, order, rulesFingerprint } = sheet;
  const firstRelease = (dams: MorningSheet['order']['dams'], id: string): number | undefined =>
    dams.find((dam) => dam.id === id)?.settings.at(0)?.release;
  const underRules = (id: string): number | undefined =>
    isAnswered(answers.rules) ? firstRelease(answers.rules.dams, id) : undefined;
  // What the optimiser asked for, as `dispatch` reports it. A negative flow is pumped, and releases nothing.
  const optimised = (name: string): number | undefined => {
    const columns = isAnswered(answers.optimiser) ? answers.optimiser.entries : [];
    const asked = columns.find(({ reservoir }) => reservoir === name)?.values[0];
    return typeof asked === 'number' ? Math.max(0, asked) : undefined;
  };
  const chosen = answers[order.plan];
  const atRisk = isAnswered(chosen) ? chosen.thresholds.filter(({ chance }) => chance > 0) : [];
  return entryHeadingSchema.parse({
    kind: 'entry',
    token,
    date: isoDate(calendarIn(timeZone).dayAt(time)),
    time,
    timeZone,
    until: order.periods.at(-1),
    plan: order.plan,
    by: order.by,
    reason: order.reason,
    rulesFingerprint,
    seriesIds: outlook.flows.map(({ series: name }) =>
      stableId([...series, ...model.derivedSeries].find((each) => each.name === name) ?? { name }),
    ),
    remarks: [
      ...order.dams.map(({ why }) => why),
      ...atRisk.map(({ name }) => name),
      ...(isAnswered(chosen) ? chosen.broken : []),
      ...readings.warnings,
      ...outlook.adjustments,
    ],
    reservoirs: readings.reservoirs.map(({ id, name, level, origin }) => ({
      id,
      name,
      level,
      levelOrigin: origin,
      underRules: underRules(id),
      recommended: optimised(name) ?? underRules(id),
      ordered: firstRelease(order.dams, id),
    })),
  } satisfies Partial<EntryHeading>);
}

/** In the order of their mornings, and then of saving. `unreadable` holds the numbers of records of no known shape. */
export function assembleEntries(records: readonly { id: number; saved: string; heading: unknown }[]): {
  entries: LogEntry[];
  unreadable: number[];
} {
  const entries = new Map<number, LogEntry & { amendments: Amendment[] }>();
  const unreadable: number[] = [];
  for (const { id: number, saved, heading } of records) {
    const { data } = headingSchema.safeParse(heading);
    if (!data) unreadable.push(number);
    else if (data.kind === 'entry') entries.set(number, { ...data, number, saved, amendments: [] });
    else entries.get(data.amends)?.amendments.push({ ...data, number, saved });
  }
  return { entries: [...entries.values()].sort((first, second) => first.time - second.time), unreadable };
}

export function isWithdrawn({ amendments }: LogEntry): boolean {
  return amendments.findLast(({ withdrawn }) => withdrawn !== undefined)?.withdrawn ?? false;
}

/** The latest correction of a reservoir's level or ordered release, if there is one. */
export function amendedValue({ amendments }: LogEntry, id: string, what: 'level' | 'ordered'): number | undefined {
  const corrections = amendments.flatMap((amendment) => amendment.corrections);
  return corrections.findLast((each) => each.id === id && each[what] !== undefined)?.[what];
}
