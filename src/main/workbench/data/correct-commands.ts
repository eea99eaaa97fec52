import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import {
  closingTick,
  countsInstants,
  firstTick,
  readTicks,
  SAMPLINGS,
  tickIndex,
  writeTick,
  type Mark,
  type Sampling,
} from '../../../core/base/series.ts';
import { parseIsoTime } from '../../../core/base/time.ts';
import { listInWords, plural, toShown, toStored, unitOf } from '../../../core/base/units.ts';
import {
  correctionsTable,
  SUSPECT_LABELS,
  suspectsTable,
  type SeriesDetails,
} from '../../../core/numerics/statistics.ts';
import { action } from '../../terminal/action.ts';
import { pairs } from '../../terminal/data-options.ts';
import { date, decimal } from '../../terminal/options.ts';

interface DatedValue {
  readonly time: string;
  readonly value: number;
}

type Span = readonly [first: string, last: string];

interface CorrectOptions {
  readonly set?: readonly DatedValue[];
  readonly gap?: readonly Span[];
  readonly takeBack?: readonly Span[];
  readonly sampling?: Sampling;
  readonly clearSuspects?: boolean;
  readonly member?: string;
  readonly reason?: string;
}

/** It is put on the project's clocks once that is open. */
export function dateOrTime(text: string): string {
  return text.includes(':') && parseIsoTime(text) !== undefined ? text : date(text);
}

/** A value of a timed series is named by the time at which its step begins. Irregular readings take any. */
function tickToSet(details: SeriesDetails, time: string): number {
  const { first, last } = readTicks(details, time, details.timeZone);
  const takesAny = !countsInstants(details) || (details.times && details.sampling === 'reading');
  if (first < last || !(takesAny || firstTick(details, tickIndex(details, first)) === first))
    throw new InputError(
      `${time} names no one value of “${details.name}”. Give the time at which its step begins, such as ${writeTick(details, details.start, details.timeZone)}.`,
    );
  return first;
}

function datedValues(text: string, earlier: readonly DatedValue[] = []): DatedValue[] {
  if (!text.includes('=')) throw new InvalidArgumentError('Expected a date and a value, such as 2024-03-01=12.5.');
  const [[day, value]] = pairs(text);
  return [...earlier, { time: dateOrTime(day), value: decimal(value) }];
}

function spans(text: string, earlier: readonly Span[] = []): Span[] {
  const [first, last = first, surplus] = text.split('..').map(dateOrTime);
  if (first.slice(0, 10) > last.slice(0, 10) || surplus !== undefined)
    throw new InvalidArgumentError('Expected one date, or a first and a last, such as 2024-03-01..2024-03-09.');
  return [...earlier, [first, last]];
}

function findMember({ name, memberNames }: SeriesDetails, { member, set }: CorrectOptions): number | undefined {
  if (member === undefined && set && memberNames.length > 1)
    throw new InputError(`“${name}” has ${memberNames.length} members. Say which to correct (--member).`);
  if (member === undefined) return undefined;
  if (memberNames.includes(member)) return memberNames.indexOf(member);
  throw new InputError(`“${name}” has no member “${member}”. It has ${listInWords(memberNames.slice(0, 20))}.`);
}

export const correct = new Command('correct')
  .description('Correct values of a series, and list its corrections and its suspect values')
  .argument('<project>')
  .argument('<series>')
  .option('--set <date=value>', 'a value, in SI units; may be repeated', datedValues)
  .option('--gap <dates>', 'turn DATE or FIRST..LAST into gaps; may be repeated', spans)
  .option('--clear-suspects', 'turn every spike, stuck gauge and missing-value code into gaps')
  .option('--take-back <dates>', 'restore what the corrections of DATE or FIRST..LAST replaced; may be repeated', spans)
  .addOption(new Option('--sampling <kind>', 'what the values of a series under a day are').choices(SAMPLINGS))
  .option('--member <name>', 'only this member of an ensemble')
  .option('--reason <text>', 'kept with each correction')
  .action(
    action(async (cli, project: string, name: string, options: CorrectOptions) => {
      const { set = [], gap = [], takeBack = [], clearSuspects, sampling, reason } = options;
      const edits = set.length + gap.length + takeBack.length > 0 || clearSuspects;
      await cli.open(project, edits || sampling ? 'write' : 'read');
      if (sampling) cli.warnOf((await cli.call('data.setSampling', { name, sampling })).warnings);
      let details = await cli.call('data.details', { name });
      const [member, unit] = [findMember(details, options), unitOf(details.quantity, 'si')];
      const isOfMember = (mark: Mark): boolean => member === undefined || (mark.member ?? member) === member;
      const { timeZone } = details;
      const marked = ([from, to]: Span): Mark => ({
        first: readTicks(details, from, timeZone).first,
        last: readTicks(details, to, timeZone).last,
        member,
      });
      if (edits) {
        const suspects = clearSuspects ? details.suspects.filter(isOfMember) : [];
        const { hasChanged } = await cli.call('data.correct', {
          name,
          takeBack: takeBack.map(marked),
          gaps: [...suspects.map((each) => ({ ...each, reason: SUSPECT_LABELS[each.kind] })), ...gap.map(marked)],
          values: set.map(({ time, value }) => ({
            day: tickToSet(details, time),
            member,
            value: toStored(value, unit),
          })),
          reason,
        });
        if (!hasChanged) cli.warnOf([`Nothing in “${details.name}” was changed.`]);
        details = await cli.call('data.details', { name });
      }
      const shown = (value: number | null): number | null => (value === null ? null : toShown(value, unit));
      const corrections = details.corrected.filter(isOfMember).map((each) => ({
        date: writeTick(details, each.first, timeZone),
        member: each.memberName,
        value: shown(each.value),
        replaced: shown(each.replaced),
        reason: each.reason,
      }));
      const suspects = details.suspects.filter(isOfMember).map((each) => ({
        from: writeTick(details, each.first, timeZone),
        to: writeTick(details, closingTick(details, each.last), timeZone),
        member: each.memberName,
        kind: each.kind,
        value: shown(each.value),
      }));
      const { correctionCount } = details;
      const ofMember = {
        ...details,
        corrected: details.corrected.filter(isOfMember),
        suspects: details.suspects.filter(isOfMember),
      };
      cli.print({ name: details.name, unit: unit.symbol || null, correctionCount, corrections, suspects }, () =>
        [
          `“${details.name}” has ${plural(correctionCount, 'correction')} and ${plural(suspects.length, 'suspect stretch', 'suspect stretches')}.`,
          corrections.length > 0 && cli.table(correctionsTable(ofMember)),
          correctionCount > details.corrected.length &&
            `Only the first ${details.corrected.length} corrections are listed.`,
          suspects.length > 0 && cli.table(suspectsTable(ofMember)),
        ]
          .filter(Boolean)
          .join('\n\n'),
      );
    }),
  );
