import { Command, InvalidArgumentError, Option } from 'commander';
import { timeText } from '../../../core/base/tables.ts';
import { isoTime, parseIsoDate } from '../../../core/base/time.ts';
import {
  amendmentsTable,
  entriesTable,
  isWithdrawn,
  morningCell,
  type LogEntry,
} from '../../../core/studies/operation/index.ts';
import { writeTableFile } from '../../terminal/about.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { ABOUT_OPTION, endingsFor, formatFor } from '../../terminal/formats.ts';
import { date, pagePath, wholeNumber } from '../../terminal/options.ts';
import { namedQuantities, type Named } from './named-options.ts';
import { userName } from './plan-options.ts';

function entryDocument(entry: LogEntry): object {
  const { number, date: day, time, timeZone, saved, plan, by, reason, rulesFingerprint, reservoirs } = entry;
  const byName = (what: 'level' | 'recommended' | 'ordered' | 'underRules'): object =>
    Object.fromEntries(reservoirs.map((each) => [each.name, each[what]]));
  return {
    date: day,
    saved,
    levels: byName('level'),
    recommended: byName('recommended'),
    ordered: byName('ordered'),
    underRules: byName('underRules'),
    entry: number,
    time: isoTime(time, timeZone),
    plan,
    by,
    reason,
    rulesFingerprint,
    withdrawn: isWithdrawn(entry),
    amendments: entry.amendments.map((amendment) => {
      const corrected = (what: 'level' | 'ordered'): object =>
        Object.fromEntries(
          amendment.corrections.map((each) => [
            reservoirs.find(({ id }) => id === each.id)?.name ?? each.id,
            each[what],
          ]),
        );
      const [levels, ordered] = [corrected('level'), corrected('ordered')];
      return {
        saved: amendment.saved,
        by: amendment.by,
        reason: amendment.reason,
        levels,
        ordered,
        withdrawn: amendment.withdrawn,
      };
    }),
  };
}

function entriesText(cli: Cli, entries: readonly LogEntry[]): string {
  const amendments = amendmentsTable(entries, cli.units);
  const amended = amendments.rows.length > 0 ? [cli.titledTable(amendments)] : [];
  return [cli.table(entriesTable(entries, 'brief', cli.units)), ...amended].join('\n\n');
}

interface ListOptions {
  date?: string;
  from?: string;
  to?: string;
  search?: string;
  entry?: number;
  out?: string;
  about?: boolean;
}

const list = new Command('log')
  .description('List, search or export the mornings in the log')
  .argument('<project>')
  .addOption(new Option('--date <date>', 'only that day’s entries').argParser(date).conflicts(['from', 'to']))
  .option('--from <date>', 'the first day', date)
  .option('--to <date>', 'the last day', date)
  .option('--search <words>', 'only the entries that hold all these words')
  .addOption(
    new Option('--entry <number>', 'only that entry; with --json, also its whole morning')
      .argParser(wholeNumber(1))
      .conflicts(['date', 'from', 'to', 'search']),
  )
  .option('--out <file>', `also write them as ${endingsFor('tables')}`)
  .option(...ABOUT_OPTION)
  .action(
    action(async (cli, path: string, { date: day, from = day, to = day, search, entry, out, about }: ListOptions) => {
      await cli.open(path, 'read');
      const opened = entry === undefined ? undefined : await cli.call('log.open', { entry });
      const entries = opened ? [opened.entry] : (await cli.call('log.list', { from, to, text: search })).entries;
      if (out !== undefined) {
        const facts = { From: entries.at(0)?.date, To: entries.at(-1)?.date, Search: search };
        const file = { path: out, format: formatFor('tables', out), about };
        await writeTableFile(cli, file, entriesTable(entries, 'full', cli.fileUnits), {
          title: 'Log',
          facts,
          series: [],
        });
      }
      const none = (from ?? to ?? search) === undefined ? 'The log is empty.' : 'The log has no such entry.';
      cli.print({ entries: entries.map(entryDocument), morning: opened?.morning }, () =>
        entries.length > 0 ? entriesText(cli, entries) : none,
      );
    }),
  );

interface AmendOptions {
  entry: number;
  reason: string;
  by?: string;
  level?: Named;
  ordered?: Named;
  withdraw?: true;
  reinstate?: true;
}

const amend = new Command('amend')
  .description('Add an amendment to an entry of the log, which itself stays as it is')
  .argument('<project>')
  .requiredOption('--entry <number>', 'as "headrace log" lists it', wholeNumber(1))
  .requiredOption('--reason <text>', 'why it is amended')
  .option('--by <name>', 'who amends it (default: the user’s name on this computer)')
  .option('--level <reservoir=m>', 'what the level really was; may be repeated', namedQuantities('level'))
  .option(
    '--ordered <reservoir=m³/s>',
    'the first release as it was really ordered; may be repeated',
    namedQuantities('flow'),
  )
  .addOption(new Option('--withdraw', 'leave the entry out of comparisons and reports').conflicts('reinstate'))
  .option('--reinstate', 'take back a withdrawal')
  .action(
    action(async (cli, path: string, { level = [], ordered = [], withdraw, reinstate, ...options }: AmendOptions) => {
      await cli.open(path, 'write');
      const corrections = [
        ...level.map(([reservoir, value]) => ({ reservoir, level: value })),
        ...ordered.map(([reservoir, value]) => ({ reservoir, ordered: value })),
      ];
      const withdrawn = withdraw ?? (reinstate && false);
      await cli.call('log.amend', { ...options, by: options.by ?? userName(), corrections, withdrawn });
      const { entry } = await cli.call('log.open', { entry: options.entry });
      const done = `Amended the entry for ${timeText(morningCell(entry))}.`;
      cli.print({ entries: [entryDocument(entry)] }, () => `${done}\n\n${entriesText(cli, [entry])}`);
    }),
  );

function month(text: string): string {
  if (/^\d{4}-\d\d$/.test(text) && parseIsoDate(`${text}-01`) !== undefined) return text;
  throw new InvalidArgumentError('Expected a month such as 2024-03.');
}

const monthlyReport = new Command('monthly-report')
  .description('Account for a month’s water, energy and limits, from the log and the record')
  .argument('<project>')
  .requiredOption('--month <month>', 'such as 2024-03', month)
  .option('--out <report.html>', 'also write it as a printable page', pagePath)
  .action(
    action(async (cli, path: string, options: { month: string; out?: string }) => {
      await cli.open(path, 'read');
      const { account, sections, html } = await cli.call('log.month', { month: options.month });
      if (options.out !== undefined) cli.writeFile(options.out, html);
      const parts = sections.flatMap(({ notices = [], paragraphs = [], tables = [] }) => [
        ...notices,
        ...paragraphs,
        ...tables.map(cli.titledTable),
      ]);
      cli.print(account, () => parts.join('\n\n'));
    }),
  );

export const logCommands = [list, amend, monthlyReport];
