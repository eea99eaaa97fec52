// Which stored series a new file continues, and how it is read if it does.
import { InputError } from '../../base/errors.ts';
import type { FileContent, OnProgress } from '../../base/protocol.ts';
import { findByName, rememberedReading, type AnySeries, type ReadAs } from '../../base/series.ts';
import { listInWords } from '../../base/units.ts';
import { fileHints } from './column-hints.ts';
import type { Column } from './column.ts';
import { namePattern } from './file-names.ts';
import { hintsSchema, quote, withoutFlags, type Hints } from './hints.ts';
import type { Choices } from './import-choices.ts';
import { readDataFiles, readEach, readSettled } from './read-files.ts';
import { applyHints, withOwnNames, type Reading } from './read.ts';

export interface Continuation {
  /**
   * - `continues`: it is named and headed like the latest file of these series, dates aside.
   * - `resembles`: it is headed so but named otherwise, and may be of another gauge.
   * - `unclear`: one of its columns could continue more than one of these series.
   * - `changed`: it is named so, but its headings or units are not as they were.
   * - `new`: it is like no earlier file.
   */
  readonly verdict: 'continues' | 'resembles' | 'unclear' | 'changed' | 'new';
  readonly series: readonly string[];
  /** The verdict as a sentence, which does not name the file. */
  readonly message: string;
  /** If it continues or resembles: for `planImport`, which then takes the remembered columns alone. */
  readonly reading?: Reading;
}

interface Remembered extends ReadAs {
  readonly series: string;
}

/** A remembered column in the new file, or what has become of it. */
type Trial = { readonly was: Remembered } & (
  { readonly column: Column; readonly reading: Reading; readonly change?: undefined } | { readonly change: string }
);
type Match = Extract<Trial, { column: Column }>;

/** A file with an unfamiliar name is read once for each way of reading, so only so many bytes are spent on it. */
const BYTES_ON_STRANGERS = 20e6;

const listNames = (names: readonly string[]): string =>
  listInWords([...names.slice(0, 5).map(quote), ...(names.length > 5 ? [`${names.length - 5} more`] : [])]);
const rememberedHints = ({ hints }: ReadAs): Hints => hintsSchema.safeParse(hints).data ?? {};
const wayOfReading = (was: ReadAs): string =>
  JSON.stringify([was.format, fileHints(rememberedHints(was)), was.settled]);

/** Such a name says only where the column stands. */
const isPositional = (name: string): boolean => /(^|, )column [A-Z]+$| #\d+$/i.test(name);

function describeOtherHeadings(was: ReadAs, now: readonly string[]): string | undefined {
  const added = now.filter((name) => !was.headings.includes(name));
  const gone = was.headings.filter((name) => !now.includes(name));
  const changes = [added.length > 0 && `has gained ${listNames(added)}`, gone.length > 0 && `lacks ${listNames(gone)}`];
  return added.length + gone.length > 0 ? `The file ${changes.filter(Boolean).join(', and ')}.` : undefined;
}

function compare(was: Remembered, reading: Reading): Trial {
  const column = reading.columns.find(({ name }) => name === was.column);
  const now = column?.origin;
  const name = quote(was.column);
  if (!column || !now)
    return { was, change: `It has no column ${name}, but ${listNames(reading.columns.map((each) => each.name))}.` };
  const inUnit = (unit: string): string => (unit ? `in ${unit}` : 'without a unit');
  const [order, orderBefore] = [now, was].map(({ settled }): string | undefined => settled.dateOrder);
  const change = [
    now.format !== was.format && `Its format is ${now.format}, and was ${was.format}.`,
    now.unit !== was.unit && `${name} is ${inUnit(now.unit)}, and was ${inUnit(was.unit)}.`,
    now.station !== was.station && `${name} is of ${quote(now.station)}, and was of ${quote(was.station)}.`,
    isPositional(was.column) && describeOtherHeadings(was, now.headings),
    order && orderBefore && order !== orderBefore && 'Its dates have the day and the month in another order.',
  ].find((text) => typeof text === 'string' && text !== '');
  return change ? { was, change } : { was, column, reading };
}

function tryEach(file: FileContent, candidates: readonly Remembered[], hints: Hints, onProgress?: OnProgress): Trial[] {
  return [...Map.groupBy(candidates, wayOfReading).values()].flatMap((alike) => {
    try {
      const own = { ...fileHints(rememberedHints(alike[0])), ...fileHints(hints) };
      const reading = readSettled(file, own, alike[0].settled, onProgress);
      return alike.map((was) => compare(was, reading));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return alike.map((was) => ({ was, change: withoutFlags(error.message) }));
    }
  });
}

function continuedReading(matches: readonly Match[], hints: Hints, notes: readonly string[]): Reading {
  const [{ reading }] = matches;
  const continued = matches.map(({ was, column }) => ({
    ...applyHints([column], { ...rememberedHints(was), ...fileHints(hints) })[0],
    continues: was.series,
  }));
  const others = reading.columns.filter(({ name }) => !continued.some((column) => column.name === name));
  const warnings = matches.flatMap(({ was, column, reading: own }) => [
    ...own.warnings,
    ...[describeOtherHeadings(was, column.origin?.headings ?? [])].flatMap((text) =>
      text ? `${text} Only the columns of before are imported.` : [],
    ),
  ]);
  return {
    ...reading,
    columns: withOwnNames([...continued, ...others]),
    warnings: [...new Set([...notes, ...warnings])],
  };
}

function judge(file: FileContent, trials: readonly Trial[], isFamiliar: boolean, hints: Hints): Continuation {
  const names = (some: readonly Trial[]): string[] => some.map(({ was }) => was.series);
  const all = trials.filter((trial) => trial.change === undefined);
  const rivals = Map.groupBy(all, ({ was }) => `${wayOfReading(was)} ${was.column}`);
  const settled = [...rivals.values()].map((same) => {
    const exact = same.filter(({ was }) => was.file === file.name);
    return exact.length === 1 ? exact : same;
  });
  const tie = settled.find(({ length }) => length > 1);
  if (tie)
    return {
      verdict: 'unclear',
      series: names(tie),
      message: `Its column ${quote(tie[0].was.column)} could continue any of ${listNames(names(tie))}.`,
    };
  const matches = settled.flat();
  // Sources may share a name, such as export.csv. Only the series that came in one file stand or fall together.
  const cameWithMatch = ({ was }: Trial): boolean =>
    matches.some((match) => match.was.file === was.file && match.was.headings.includes(was.column));
  const changed = trials
    .filter((trial) => trial.change !== undefined)
    .filter((trial) => (matches.length === 0 ? isFamiliar : cameWithMatch(trial)));
  if (changed.length > 0)
    return {
      verdict: 'changed',
      series: names(changed),
      message: `It differs from ${changed[0].was.file}, from which ${listNames(names(changed))} came. ${changed[0].change}`,
    };
  if (matches.length === 0) return { verdict: 'new', series: [], message: 'No series was read from a file like it.' };
  const [series, earlier] = [names(matches), matches[0].was.file];
  const message = isFamiliar
    ? `It continues ${listNames(series)}, and is read as ${earlier} was.`
    : `It has the ${matches[0].was.hints.paths ? 'paths' : 'headings'} of ${earlier}, from which ${listNames(series)} came, but another name.`;
  const reading = continuedReading(
    matches,
    hints,
    isFamiliar ? [] : [`${message} It was taken to continue that file.`],
  );
  return { verdict: isFamiliar ? 'continues' : 'resembles', series, message, reading };
}

interface Search {
  /** Only these series are considered, whatever the file is called. */
  readonly among?: readonly string[];
  /** They overrule the remembered ones. Give the project's zone here. */
  readonly hints?: Hints;
  readonly onProgress?: OnProgress;
}

export function findContinuation(
  file: FileContent,
  stored: readonly AnySeries[],
  { among, hints = {}, onProgress }: Search = {},
): Continuation {
  const remembered = (series: AnySeries): Remembered[] => {
    const was = rememberedReading(series);
    return was ? [{ ...was, series: series.name }] : [];
  };
  const asked = among?.flatMap((name) => {
    const series = findByName(stored, name);
    if (!series) throw new InputError(`There is no series ${quote(name)}.`);
    if (!rememberedReading(series)) throw new InputError(`${quote(name)} does not remember how a file was read.`);
    return remembered(series);
  });
  const all = stored.flatMap(remembered);
  const familiar = asked ?? all.filter((was) => namePattern(was.file) === namePattern(file.name));
  if (familiar.length > 0) return judge(file, tryEach(file, familiar, hints, onProgress), true, hints);
  const ways = [...Map.groupBy(all, wayOfReading).values()];
  const affordable = ways.slice(0, Math.floor(BYTES_ON_STRANGERS / file.bytes.length)).flat();
  return judge(file, tryEach(file, affordable, hints, onProgress), false, hints);
}

/** Refuses a file that continues no series, or that has changed. */
function readAsBefore(
  files: readonly FileContent[],
  stored: readonly AnySeries[],
  asBefore: NonNullable<Choices['asBefore']>,
  hints: Hints,
  onProgress?: OnProgress,
): Reading {
  const among = asBefore === true ? undefined : asBefore;
  const read = (file: FileContent, report: OnProgress): Reading => {
    const { reading, verdict, message } = findContinuation(file, stored, { among, hints, onProgress: report });
    if (reading) return reading;
    const advice = verdict === 'unclear' ? 'Say which (--like).' : 'Import it as a new file.';
    throw new InputError(`The file cannot be read as before. ${message} ${advice}`);
  };
  return readEach(files, hints, read, onProgress);
}

/** As before if the choices ask for that, and else by the hints alone. */
export function readForImport(
  files: readonly FileContent[],
  hints: Hints,
  { asBefore }: Choices,
  stored: readonly AnySeries[],
  onProgress?: OnProgress,
): Reading {
  return asBefore ? readAsBefore(files, stored, asBefore, hints, onProgress) : readDataFiles(files, hints, onProgress);
}
