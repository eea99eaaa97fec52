import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import { findByName } from '../../../core/base/series.ts';
import { formatQuantity, type Quantity } from '../../../core/base/units.ts';
import { choose } from '../../../core/engine/model.ts';
import { readEditable } from '../../../core/exchange/formats.ts';
import {
  READING_ORIGINS,
  type Reading,
  type ReadingQuestion,
  type SheetRow,
  type TypedReading,
} from '../../../core/studies/operation/index.ts';
import { today } from '../../api/today.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { pairs, type Pair } from '../../terminal/data-options.ts';
import { date, quantityOption } from '../../terminal/options.ts';
import { timeOfDay } from './named-options.ts';

interface Options {
  date?: string;
  time?: string;
  level?: Pair[];
  release?: Pair[];
  gates?: { name: string; outlet: string; openings: number[] }[];
  flow?: Pair[];
  weather?: Pair[];
  folder?: string | true;
  confirm?: boolean;
  omit?: boolean;
  record?: TypedReading['record'];
  dryRun?: boolean;
}

function gateOpenings(text: string, earlier: Options['gates'] = []): Options['gates'] {
  const [[place, list]] = pairs(text);
  const at = place.indexOf('/');
  if (at < 1) throw new InvalidArgumentError('Expected such as "Folsom/Spillway=2 ft,2 ft,0".');
  const openings = list.split(',').map((each) => quantityOption('level')(each.trim()));
  return [...earlier, { name: place.slice(0, at).trim(), outlet: place.slice(at + 1).trim(), openings }];
}

function readValue({ label, quantity }: SheetRow, text: string): number {
  // A day's rain is known as a depth, and kept as a rate.
  const tried: Quantity[] = quantity === 'depthRate' ? [quantity, 'depth'] : [quantity];
  const results = tried.map((each) => readEditable(text, each, 'si'));
  const read = results.find((each) => 'value' in each) ?? results[0];
  if ('error' in read) throw new InputError(`${label}: ${read.error}`);
  return read.value;
}

function typedReadings(rows: readonly SheetRow[], options: Options): TypedReading[] {
  const rowFor = (kind: SheetRow['kind'], name: string): SheetRow =>
    choose(
      rows.filter((row) => row.kind === kind),
      name,
      kind === 'level' || kind === 'release' ? 'reservoir' : `series of ${kind}`,
    );
  const values = (['level', 'release', 'flow', 'weather'] as const).flatMap((kind) =>
    (options[kind] ?? []).map(([name, text]): TypedReading => {
      const row = rowFor(kind, name);
      return { kind, name: row.name, value: readValue(row, text) };
    }),
  );
  for (const [name, openings] of Map.groupBy(options.gates ?? [], (each) => rowFor('release', each.name).name)) {
    const typed = findByName(
      values.filter((reading) => reading.kind === 'release'),
      name,
    );
    if (typed) typed.openings = openings;
    else values.push({ kind: 'release', name, value: 0, openings });
  }
  return values.map((each) => ({ ...each, confirmed: options.confirm, record: options.record }));
}

function askInWords(cli: Cli, rows: readonly SheetRow[], question: ReadingQuestion): string {
  const { topic, text, likely, isImpossible, kind, name } = question;
  if (topic === 'record') return `${text} Choose --record replace or --record keep.`;
  const quantity = rows.find((row) => row.kind === kind && row.name === name)?.quantity ?? 'number';
  const guess = likely ? ` It would be ${formatQuantity(likely.value, quantity, cli.units, 6)} ${likely.slip}.` : '';
  return `${text}${guess} Correct it${isImpossible ? '' : ', or confirm it (--confirm)'}.`;
}

function readingsText(cli: Cli, readings: readonly Reading[]): string {
  const rows = readings.map(({ label, value, quantity, from, at, origin }) => [
    label,
    formatQuantity(value, quantity, cli.units, quantity === 'level' ? 6 : 4),
    from === undefined ? at : `${from} until ${at}`,
    READING_ORIGINS[origin],
  ]);
  return cli.list(['Reading', 'Value', 'When', 'How'], rows);
}

async function enter(cli: Cli, path: string, options: Options): Promise<void> {
  const { dryRun, level, release, gates, flow, weather } = options;
  const isEntering = [level, release, gates, flow, weather].some(Boolean);
  await cli.open(path, isEntering && !dryRun ? 'write' : 'read');
  const time = (options.date ?? today()) + (options.time ? `T${options.time}` : '');
  if (!isEntering) {
    const morning = await cli.call('readings.morning', { time });
    return cli.print(morning, () => readingsText(cli, morning.readings));
  }
  const { rows } = await cli.call('readings.rows', { time });
  const values = typedReadings(rows, options);
  const result = await cli.call('readings.enter', { time, values, confirmsTime: options.confirm, dryRun });
  if (result.questions.length > 0 && !dryRun)
    throw new InputError(
      [...result.questions.map((each) => askInWords(cli, rows, each)), 'Nothing was stored.'].join('\n'),
    );
  const asked = result.questions.map((each) => askInWords(cli, rows, each));
  cli.print(result, () =>
    [
      ...(asked.length > 0 ? asked : [readingsText(cli, result.readings)]),
      ...(dryRun ? ['Nothing was stored.'] : []),
    ].join('\n'),
  );
}

async function readFolder(cli: Cli, path: string, { folder, confirm, omit, record, dryRun }: Options): Promise<void> {
  await cli.open(path, dryRun ? 'read' : 'write');
  const { signatures, ...result } = await cli.call('readings.folder', {
    folder: typeof folder === 'string' ? resolve(folder) : undefined,
    accept: !dryRun,
    questioned: confirm ? 'confirm' : omit ? 'omit' : undefined,
    revises: record === 'replace',
  });
  const asked = result.questions.map(({ text }) => text);
  if (asked.length > 0 && !dryRun)
    throw new InputError(
      [...asked, 'Confirm these values (--confirm), or leave them out (--omit). Nothing was stored.'].join('\n'),
    );
  const rows = result.files.map(({ file, outcome, message }) => [file, outcome, message]);
  const files = rows.length > 0 ? cli.list(['File', 'Outcome', 'Note'], rows) : 'No new file has arrived.';
  cli.print(result, () => [files, ...asked, ...(dryRun ? ['Nothing was stored.'] : [])].join('\n'));
}

export const readingsCommand = new Command('readings')
  .description('Enter a morning’s readings in the record or, with no values, show them')
  .argument('<project>')
  .option('--date <date>', 'the morning (default: today)', date)
  .option('--time <HH:MM>', 'on the project’s clocks, where its step is under a day', timeOfDay)
  .option('--level <reservoir=m>', 'the level then, in SI or with its unit: "Folsom=410 ft"; may be repeated', pairs)
  .option('--release <reservoir=m³/s>', 'the mean outflow since the last entry; may be repeated', pairs)
  .option(
    '--gates <reservoir/outlet=m,m>',
    'each gate’s opening, whose flow adds to --release; may be repeated',
    gateOpenings,
  )
  .option('--flow <series=m³/s>', 'a gauged flow since the last entry; may be repeated', pairs)
  .option('--weather <series=value>', 'rain, temperature or evaporation since the last entry; may be repeated', pairs)
  .addOption(
    new Option('--folder [path]', 'read the new files in this folder, which the project remembers').conflicts([
      'date',
      'time',
      'level',
      'release',
      'gates',
      'flow',
      'weather',
    ]),
  )
  .addOption(new Option('--omit', 'leave out the values of files that are questioned').conflicts('confirm'))
  .option('--confirm', 'take the readings that are questioned')
  .addOption(
    new Option('--record <choice>', 'where the record has another value for that time').choices(['replace', 'keep']),
  )
  .option('--dry-run', 'say what would change, and store nothing')
  .action(action((cli, path: string, options: Options) => (options.folder ? readFolder : enter)(cli, path, options)));
