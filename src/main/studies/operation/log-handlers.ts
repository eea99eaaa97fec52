import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { InputError, unlessRefused } from '../../../core/base/errors.ts';
import { calendarIn, MILLISECONDS_PER_DAY, toDay } from '../../../core/base/time.ts';
import { plural } from '../../../core/base/units.ts';
import type { Contents } from '../../../core/engine/model.ts';
import {
  amendmentHeading,
  amendmentRequestSchema,
  assembleEntries,
  entriesInForce,
  entryHeading,
  forecastSpans,
  logSearchSchema,
  monthlyPage,
  monthlySections,
  monthTimeline,
  morningRules,
  orderedSpans,
  searchEntries,
  type EntryInForce,
  type ForecastSpan,
  type LogEntry,
  type LoggedCourse,
  type MorningSheet,
  type OrderedSpan,
} from '../../../core/studies/operation/index.ts';
import { handler, job, type Context } from '../../api/handler.ts';
import { today } from '../../api/today.ts';
import { share } from '../../jobs/shared.ts';
import { fingerprint } from '../../store/checksum.ts';
import { describeDamage } from '../../store/logbook.ts';
import type { Project } from '../../store/project.ts';
import { inTurn, watched } from '../../store/steps.ts';

function readLog({ logbook }: Project): { entries: LogEntry[]; damaged: number[]; warnings: string[] } {
  const listed = logbook.list();
  const { entries, unreadable } = assembleEntries(listed.records);
  const damaged = [...listed.damaged, ...unreadable];
  return { entries, damaged, warnings: damaged.length > 0 ? [describeDamage(damaged)] : [] };
}

function findEntry(project: Project, number: number): LogEntry {
  const { entries, damaged } = readLog(project);
  const entry = entries.find((each) => each.number === number);
  if (entry) return entry;
  throw new InputError(damaged.includes(number) ? describeDamage([number]) : `The log has no entry ${number}.`);
}

/** It was saved as one, and its checksum holds. */
const readSheet = ({ logbook }: Project, { number }: LogEntry): MorningSheet =>
  logbook.readBody(number) as MorningSheet;

/** Reads the sheets one at a time. A damaged one is left out, and named. */
async function readCourse(
  context: Context,
  entries: readonly EntryInForce[],
  leadDays = 0,
): Promise<{ course: LoggedCourse; warnings: string[] }> {
  const [orders, forecasts, damaged]: [OrderedSpan[], ForecastSpan[], number[]] = [[], [], []];
  function read(inForce: EntryInForce): void {
    const sheet = unlessRefused(() => readSheet(context.project, inForce.entry));
    if (!sheet) return void damaged.push(inForce.entry.number);
    orders.push(...orderedSpans(inForce, sheet));
    forecasts.push(...forecastSpans(inForce.entry, sheet, leadDays * MILLISECONDS_PER_DAY));
  }
  await watched('Reading the log', inTurn(entries.map((each) => ({ size: 1, run: () => read(each) }))), context);
  return { course: { entries, orders, forecasts }, warnings: damaged.length > 0 ? [describeDamage(damaged)] : [] };
}

function warnOfChangedRules(contents: Contents, entries: readonly LogEntry[]): string[] {
  const now = fingerprint(morningRules(contents));
  const count = entries.filter(({ rulesFingerprint }) => rulesFingerprint !== now).length;
  if (count === 0) return [];
  return [
    `The network or its rules have been edited since ${plural(count, 'morning')} of this month. Every day is judged by the limits that the project has now.`,
  ];
}

const monthSchema = z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/, 'Expected a month such as 2024-03');

const sheetSchema = z.custom<MorningSheet>(
  (value) => typeof value === 'object' && value !== null && 'order' in value && 'answers' in value,
  'Expected a morning with its order',
);

export const logHandlers = {
  /** The same morning with the same `token`, twice in a row, is saved once. */
  'log.save': handler(z.object({ morning: sheetSchema, token: z.string().optional() }), (input, { project }) =>
    project.logbook.append(entryHeading(input.morning, input.token ?? randomUUID(), project), input.morning),
  ),
  /** Oldest first. With `last`, only so many of the latest that are `found`. */
  'log.list': handler(logSearchSchema.extend({ last: z.int().min(1).optional() }), (search, { project }) => {
    const { entries, warnings } = readLog(project);
    const found = searchEntries(entries, search);
    return { entries: found.slice(-(search.last ?? 0)), found: found.length, total: entries.length, warnings };
  }),
  'log.open': handler(z.object({ entry: z.int() }), ({ entry: number }, { project }) => {
    const entry = findEntry(project, number);
    return { entry, morning: readSheet(project, entry) };
  }),
  'log.amend': handler(amendmentRequestSchema, (request, { project }) =>
    project.logbook.append(amendmentHeading(project.model, findEntry(project, request.entry), request)),
  ),

  'log.compare': job(
    'Comparing the log with the record',
    logSearchSchema.omit({ text: true }).extend({ leadDays: z.number().min(0).default(0) }),
    async ({ from, to, leadDays }, context) => {
      const { model, series } = context.project;
      const [{ entries, warnings }, { startOfDay }] = [readLog(context.project), calendarIn(model.timeZone)];
      const span = { from: from ? startOfDay(toDay(from)) : -Infinity, to: to ? startOfDay(toDay(to) + 1) : Infinity };
      const inForce = entriesInForce(entries, span);
      if (inForce.length === 0) throw new InputError('The log has no entry in force on these dates.');
      const { course, warnings: ofSheets } = await readCourse(context, inForce, leadDays);
      const compared = await context
        .workers(1)
        .run('log.compare', { model: share(model), series: share(series), course });
      const dates = `${inForce[0].entry.date} to ${inForce[inForce.length - 1].entry.date}`;
      return { ...compared, dates, warnings: [...warnings, ...ofSheets] };
    },
  ),
  'log.month': job('Writing the monthly report', z.object({ month: monthSchema }), async ({ month }, context) => {
    const { model, series } = context.project;
    const [log, { instants, count }] = [readLog(context.project), monthTimeline(model, month)];
    // The next month's first morning has this one's last level.
    const inForce = entriesInForce(log.entries, { from: instants[0], to: instants[count] + 1 });
    const { course, warnings: ofSheets } = await readCourse(context, inForce);
    const given = { month, entries: inForce.map(({ entry }) => entry), orders: course.orders };
    const found = await context.workers(1).run('log.month', { model: share(model), series: share(series), ...given });
    const entries = log.entries.filter(({ time }) => instants[0] <= time && time < instants[count]);
    const warnings = [
      ...log.warnings,
      ...ofSheets,
      ...warnOfChangedRules({ model, series }, entries),
      ...found.warnings,
    ];
    const account = { ...found, warnings };
    const sections = monthlySections(account, entries, model);
    return { account, sections, ...monthlyPage(model, month, sections, today()) };
  }),
};
