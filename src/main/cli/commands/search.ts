import { Command } from 'commander';
import { InputError } from '../../../core/errors.ts';
import { writeTable } from '../../../core/formats/write/table.ts';
import { CancelledError } from '../../../core/protocol/failure.ts';
import { nameKey } from '../../../core/series/series.ts';
import { range } from '../../../core/statistics/summary.ts';
import { compromiseOf } from '../../../core/tradeoffs/choice.ts';
import { frontTable } from '../../../core/tradeoffs/front-table.ts';
import { describeInfeasible, policyOf, sizeOf, type Front } from '../../../core/tradeoffs/front.ts';
import { blackBoxSchema, describeSettings, type Settings } from '../../../core/tradeoffs/settings.ts';
import { action, type Cli } from '../action.ts';
import { wholeNumber, workerCount } from '../options.ts';
import { table } from '../table.ts';
import { addSearchOptions, givenSettings, settingsOf, type SearchOptions } from './search-options.ts';
import { printFront } from './search-output.ts';
import { stressCommands } from './search-stress.ts';

interface OptimizeOptions extends SearchOptions {
  readonly workers?: number;
  readonly resume?: boolean;
  readonly blackBox?: boolean;
  readonly out?: string;
}

function agrees(given: Partial<Settings>, saved: Settings): boolean {
  const plain = (value: unknown): unknown => (typeof value === 'string' ? nameKey(value) : JSON.stringify(value));
  const wanted = Object.entries({ blackBox: undefined, ...given }) as [keyof Settings, unknown][];
  return wanted.every(([key, value]) => plain(value) === plain(saved[key]));
}

/** The latest search that agrees with every option given. */
async function findToResume(cli: Cli, given: Partial<Settings>): Promise<string | undefined> {
  const saved = await cli.call('search.list');
  const found = saved.findLast(({ settings }) => agrees(given, settings));
  const last = saved.at(-1);
  if (found || given.blackBox) return found?.id;
  if (last)
    throw new InputError(`No saved search has those options. The last one was: ${describeSettings(last.settings)}.`);
  cli.warn('There is no search to resume, so a new one begins.');
  return undefined;
}

async function runOrResume(
  cli: Cli,
  options: OptimizeOptions,
  settings: Settings,
  given: Partial<Settings>,
): Promise<Front> {
  const { evaluations, workers } = options;
  const id = options.resume ? await findToResume(cli, given) : undefined;
  return id ? cli.call('search.resume', { id, evaluations, workers }) : cli.call('search.run', { settings, workers });
}

const optimize = addSearchOptions(new Command('optimize'))
  .description('Search the tunable numbers for the best trade-offs, and save the front in the project')
  .argument('<project>')
  .option('--workers <n>', 'threads to use; the front is the same for any number', workerCount)
  .option('--resume', 'take on the latest search with these options, up to --evaluations in all')
  .option('--black-box', 'then search a radial-basis policy on the same problem, and compare the two fronts')
  .option('--out <file>', 'write the front as .csv or .xlsx')
  .action(
    action(async (cli, path: string, options: OptimizeOptions) => {
      await cli.open(path, options.blackBox ? 'write' : 'either');
      const readOnly = (await cli.call('project.current'))?.readOnly;
      if (readOnly) cli.warn(`${readOnly} The search will not be saved in it.`);
      const front = await runOrResume(cli, options, settingsOf(options), givenSettings(options));
      if (options.blackBox && !cli.signal.aborted) {
        const settings = { ...front.settings, blackBox: blackBoxSchema.parse({}) };
        const { evaluations, ...given } = settings;
        try {
          const other = await runOrResume(cli, options, settings, given);
          const comparable = front.feasible && other.feasible && !cli.signal.aborted;
          const comparison = comparable ? await cli.call('search.compare', { ids: [front.id, other.id] }) : undefined;
          printFront(cli, front, { front: other, comparison });
        } catch (error) {
          if (!(error instanceof CancelledError)) throw error;
          printFront(cli, front);
        }
      } else printFront(cli, front);
      if (options.out === undefined) return;
      const format = options.out.toLowerCase().endsWith('.xlsx') ? 'xlsx' : 'csv';
      cli.writeFile(options.out, await writeTable(frontTable(front, range(sizeOf(front)), 'si'), format));
    }),
  );

const adopt = new Command('adopt')
  .description('Make a policy of a saved front the current rules, or put it on the shortlist')
  .argument('<project>')
  .option('--search <id>', 'the search (default: the latest with readable rules)')
  .option('--policy <n>', 'its number on the front, from 1 (default: the suggested compromise)', wholeNumber(1))
  .option('--shortlist <name>', 'save it under this name, and leave the current rules')
  .action(
    action(async (cli, path: string, options: { search?: string; policy?: number; shortlist?: string }) => {
      await cli.open(path, 'write');
      const saved = await cli.call('search.list');
      const id = options.search ?? saved.findLast(({ settings }) => !settings.blackBox)?.id;
      if (id === undefined) throw new InputError('The project has no search. Run "headrace optimize" first.');
      const front = await cli.call('search.get', { id });
      if (!front.feasible && options.policy === undefined && sizeOf(front) > 0)
        throw new InputError(`${describeInfeasible(front, 'si')} To take one of them anyway, name it with --policy.`);
      const policy = options.policy ?? (compromiseOf(front, range(sizeOf(front))) ?? 0) + 1;
      if (policy > sizeOf(front))
        throw new InputError(`Search ${id} has no policy ${policy}: it has ${sizeOf(front)}.`);
      if (saved.some((each) => each.id === id && each.outdated))
        cli.warn(`The project has changed since search ${id}. The policy brings the rules as they were then.`);
      const operation = policyOf(front, policy - 1);
      if (options.shortlist === undefined)
        await cli.call('search.adopt', { operation, scenario: front.settings.scenario });
      else await cli.call('search.shortlist', { operation, name: options.shortlist });
      const rows = operation.parameters.map(({ name, value }) => [name, value]);
      cli.print({ search: id, policy, parameters: Object.fromEntries(rows) }, () => {
        const done = options.shortlist === undefined ? 'Adopted' : 'Shortlisted';
        return `${done} policy ${policy} of search ${id}.\n${table(['Tunable number', 'Value'], rows)}`;
      });
    }),
  );

export const searchCommands = [optimize, adopt, ...stressCommands];
