import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { SAMPLINGS } from '../../base/series.ts';
import { isTimeZone } from '../../base/time.ts';

export const SEPARATORS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' } as const;
export type Separator = keyof typeof SEPARATORS;

export const HINT_CHOICES = {
  separator: ['comma', 'semicolon', 'tab', 'bar', 'space'],
  dateOrder: ['dmy', 'mdy', 'ymd'],
  decimal: ['point', 'comma'],
  duplicates: ['first', 'last', 'mean'],
  across: ['series', 'members', 'leads', 'hours', 'days'],
  stamps: ['start', 'end'],
  yearLabel: ['start', 'end'],
} as const;

/** What the user knows about a file. Whatever is absent is worked out from the file, or asked. */
export const hintsSchema = z
  .strictObject({
    encoding: z.string(),
    separator: z.enum(HINT_CHOICES.separator),
    sheet: z.string(),
    /** Of a file with a catalogue, only what one of these paths or filters names is read. */
    paths: z.array(z.string()),
    /** A format that tells tables from series may leave the series unread. */
    tablesOnly: z.boolean(),
    /** Counted from 1; 0 says that there is none. */
    headerRow: z.int().min(0),
    /** By heading, letter or number: a date, a date and a time, or year, month and day. */
    dateColumns: z.array(z.string()).max(5),
    dateOrder: z.enum(HINT_CHOICES.dateOrder),
    /** Of the earliest two-digit year, such as 1900. */
    century: z.int().min(0).max(9900).multipleOf(100),
    decimal: z.enum(HINT_CHOICES.decimal),
    /** Replaces the usual codes for a missing value. */
    missing: z.array(z.number()),
    duplicates: z.enum(HINT_CHOICES.duplicates),
    /** What the value columns are. */
    across: z.enum(HINT_CHOICES.across),
    /** Whether a date marks the start or the end of its step. */
    stamps: z.enum(HINT_CHOICES.stamps),
    /** Whether a year that crosses New Year is named for its start or its end. */
    yearLabel: z.enum(HINT_CHOICES.yearLabel),
    /** Columns to read as values although they look like flags or codes. */
    include: z.array(z.string()),
    units: z.array(z.strictObject({ column: z.string(), unit: z.string() })),
    /** Values under a day apart stay so, and are not made daily. */
    keepStep: z.boolean(),
    /** Of times that have no offset. */
    timeZone: z.string().refine(isTimeZone, 'A time zone is written like Europe/Oslo, UTC or +01:00'),
    /** Whether the values of a column are means, totals or readings. With no column, it holds for all. */
    samplings: z.array(z.strictObject({ column: z.string().optional(), sampling: z.enum(SAMPLINGS) })),
    /** Which end of its step a time marks, for one column. */
    columnStamps: z.array(z.strictObject({ column: z.string(), stamps: z.enum(HINT_CHOICES.stamps) })),
    /** An ISO time, for a file that counts hours or minutes from the start of an event. */
    startsAt: z.string(),
  })
  .partial();

/** With the zone of the project that the file is read for, and whether the user is there to choose among many paths. */
export type Hints = z.infer<typeof hintsSchema> & { readonly projectZone?: string; readonly browsing?: boolean };

/** Something that the file does not settle. */
export interface Question {
  readonly text: string;
  readonly hint: keyof typeof HINT_CHOICES;
  readonly answers: readonly { readonly value: string; readonly label: string }[];
}

export function hintFlag(hint: string): string {
  return `--${hint.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A message for the window, which has a control in place of each flag. */
export function withoutFlags(message: string): string {
  return message.replace(/ \(--[a-z](?:"[^"]*"|[^()"])*\)|, as in --unit ".*"/g, '');
}

export class AmbiguityError extends InputError {
  readonly question: Question;

  constructor(question: Question) {
    const flags = question.answers.map(({ value, label }) => `${hintFlag(question.hint)} ${value} (${label})`);
    super(`${question.text} Choose ${flags.join(' or ')}.`);
    this.question = question;
  }
}

export type Warn = (message: string) => void;

/** What every stage of reading needs. */
export interface ReadingContext {
  readonly hints: Hints;
  readonly warn: Warn;
}

/** A user's text inside a message: short, and with no control characters. */
export function quote(text: string | number): string {
  const plain = String(text)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();
  return `“${plain.length > 80 ? `${plain.slice(0, 79)}…` : plain}”`;
}
