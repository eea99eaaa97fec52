import { Command } from 'commander';
import { range } from '../../../core/base/arrays.ts';
import { describeProblem, InputError } from '../../../core/base/errors.ts';
import { CancelledError } from '../../../core/base/protocol.ts';
import { nameKey } from '../../../core/base/series.ts';
import type { Operation } from '../../../core/engine/model.ts';
import {
  blackBoxSchema,
  describeSettings,
  freePolicyName,
  parseSignal,
  SEARCH_LIMITS,
  countPolicies,
  type BlackBox,
  type Front,
  type Settings,
} from '../../../core/engine/search.ts';
import { frontFacts, frontTable } from '../../../core/studies/trade-offs/index.ts';
import { writeTableFile } from '../../terminal/about.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { ABOUT_OPTION, endingsFor, formatFor } from '../../terminal/formats.ts';
import { repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';
import { stressCommands } from './stress-commands.ts';
import { addSearchOptions, givenSettings, settingsOf, type SearchOptions } from './terminal-options.ts';
import { printFront } from './terminal-output.ts';

interface OptimizeOptions extends SearchOptions {
  readonly workers?: number;
  readonly resume?: boolean;
  readonly blackBox?: boolean;
  readonly blackBoxInput?: string[];
  readonly blackBoxFunctions?: number;
  readonly blackBoxSeason: boolean;
  readonly out?: string;
  readonly about?: boolean;
}

function agrees(given: Partial<Settings>, saved: Settings): boolean {
  const plain = (value: unknown): unknown => (typeof value === 'string' ? nameKey(value) : JSON.stringify(value));
  const wanted = Object.entries({ blackBox: undefined, ...given }) as [keyof Settings, unknown][];
  return wanted.every(([key, value]) => plain(value) === plain(saved[key]));
}

/** The latest search that agrees with every option given. */
async function findToResume(cli: Cli, given: Partial<Settings>): Promise<string | undefined> {
  const saved = await cli.call('search.list');
  const found = saved.findLast(({ settings, outdated }) => agrees(given, settings) && !(given.blackBox && outdated));
  const last = saved.at(-1);
  if (found || given.blackBox) return found?.id;
  if (last)
    throw new InputError(`No saved search has those options. The last one was: ${describeSettings(last.settings)}.`);
  cli.warnOf(['There is no search to resume, so a new one begins.']);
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

/** Any of its options asks for a black box. They are read before the first search, so that a slip costs no time. */
async function blackBoxOf(cli: Cli, options: OptimizeOptions): Promise<BlackBox | undefined> {
  if (!wantsBlackBox(options)) return undefined;
  const [{ model }, series] = [await cli.call('model.get'), await cli.call('runs.series')];
  const inputs = options.blackBoxInput?.map((text) => parseSignal(text, model, series));
  return blackBoxSchema.parse({ inputs, season: options.blackBoxSeason, functions: options.blackBoxFunctions });
}

function wantsBlackBox({ blackBox, blackBoxInput, blackBoxFunctions, blackBoxSeason }: OptimizeOptions): boolean {
  return Boolean(blackBox || blackBoxInput || blackBoxFunctions || !blackBoxSeason);
}

const optimize = addSearchOptions(new Command('optimize'))
  .description('Search the tunable numbers for the best trade-offs, and save the front in the project')
  .argument('<project>')
  .option(...WORKERS_OPTION)
  .option('--resume', 'take on the latest search with these options, up to --evaluations in all')
  .option('--black-box', 'then search a radial-basis policy on the same problem, and compare the two fronts')
  .option(
    '--black-box-input <name>',
    'a series, ELEMENT.variable or SYSTEM.variable for it to see; may be repeated (default: what the tunable rules see)',
    repeated,
  )
  .option('--black-box-functions <n>', 'its number of functions (default: 4)', wholeNumber(1, SEARCH_LIMITS.functions))
  .option('--no-black-box-season', 'leave the time of year out of its inputs')
  .option('--out <file>', `write the front as ${endingsFor('tables')}`)
  .option(...ABOUT_OPTION)
  .action(
    action(async (cli, path: string, options: OptimizeOptions) => {
      await cli.open(path, wantsBlackBox(options) ? 'write' : 'either');
      const format = options.out === undefined ? undefined : formatFor('tables', options.out);
      const blackBox = await blackBoxOf(cli, options);
      const readOnly = (await cli.call('project.current'))?.readOnly;
      if (readOnly) cli.warnOf([`${readOnly} The search will not be saved in it.`]);
      if (options.percentile !== undefined && (options.statistic ?? 'percentile') !== 'percentile')
        cli.warnOf([`--percentile is not used with --statistic ${options.statistic}.`]);
      const front = await runOrResume(cli, options, settingsOf(options), givenSettings(options));
      if (blackBox && !cli.signal.aborted) {
        const settings = { ...front.settings, blackBox };
        const { evaluations, ...given } = settings;
        try {
          const other = await runOrResume(cli, options, settings, given);
          const comparable = front.feasible && other.feasible && !cli.signal.aborted;
          const comparison = comparable ? await cli.call('search.compare', { ids: [front.id, other.id] }) : undefined;
          if (!comparable) cli.warnOf(['The fronts are not compared: one was stopped, or has no feasible policy.']);
          printFront(cli, front, { front: other, comparison });
        } catch (error) {
          if (!(error instanceof CancelledError)) throw error;
          printFront(cli, front);
        }
      } else printFront(cli, front);
      if (options.out === undefined || !format) return;
      const { scenario, period } = front.settings;
      const file = { path: options.out, format, about: options.about };
      await writeTableFile(cli, file, frontTable(front, range(countPolicies(front)), true), {
        title: `The front of search ${front.id}`,
        facts: { Scenario: scenario, Period: period, ...frontFacts(front) },
      });
    }),
  );

/** What a run of the policy warns of, which the search did not look for. */
async function warningsOf(cli: Cli, settings: Settings, operation: Operation): Promise<string[]> {
  try {
    return (await cli.call('search.trace', { settings, operation, signals: [] })).warnings.map(describeProblem);
  } catch (error) {
    if (error instanceof InputError) return [`The policy could not be run. ${error.message}`];
    throw error;
  }
}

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
      const { policy, settings, operation } = await cli.call('search.policy', { id, policy: options.policy });
      const warnings = await warningsOf(cli, settings, operation);
      const name = options.shortlist && freePolicyName((await cli.call('model.get')).model, options.shortlist.trim());
      if (name === undefined) await cli.call('search.adopt', { operation, scenario: settings.scenario });
      else await cli.call('search.shortlist', { operation, name });
      const parameters = Object.fromEntries(operation.parameters.map((each) => [each.name, each.value]));
      cli.warnOf(warnings);
      cli.print({ search: id, policy, parameters, shortlisted: name, warnings }, () => {
        const which = `policy ${policy} of search ${id}`;
        const rows = operation.parameters.map(({ name, value, quantity }) => [
          name,
          { value, quantity, showsUnit: true },
        ]);
        return `${name ? `Shortlisted ${which} as “${name}”` : `Adopted ${which}`}.\n${cli.list(['Tunable number', 'Value'], rows)}`;
      });
    }),
  );

export const searchCommands = [optimize, adopt, ...stressCommands];
