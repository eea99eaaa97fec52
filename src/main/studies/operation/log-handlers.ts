import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import {
  amendmentHeading,
  amendmentRequestSchema,
  assembleEntries,
  entryHeading,
  logSearchSchema,
  searchEntries,
  type LogEntry,
  type MorningSheet,
} from '../../../core/studies/operation/index.ts';
import { handler } from '../../api/handler.ts';
import { describeDamage } from '../../store/logbook.ts';
import type { Project } from '../../store/project.ts';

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

const sheetSchema = z.custom<MorningSheet>(
  (value) => typeof value === 'object' && value !== null && 'order' in value && 'answers' in value,
  'Expected a morning with its order',
);

export const logHandlers = {
  /** The same morning with the same `token`, twice in a row, is saved once. */
  'log.save': handler(z.object({ morning: sheetSchema, token: z.string().optional() }), (input, { project }) =>
    project.logbook.append(entryHeading(input.morning, input.token ?? randomUUID()), input.morning),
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
};
