import { Command } from 'commander';
import { MONTH_NAMES } from '../../../core/base/time.ts';
import { listInWords, plural } from '../../../core/base/units.ts';
import { SEARCH_LIMITS } from '../../../core/engine/search.ts';
import {
  generatorTable,
  spreadOverMembers,
  stressSummary,
  stressTables,
} from '../../../core/studies/trade-offs/index.ts';
import type { Input, Output } from '../../api/api.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';

function stressText(cli: Cli, test: Output<'search.stress'>): string {
  return [
    `${plural(test.years, 'synthetic year')}, as ${plural(test.members, 'version')} of “${test.period}”${test.scenario ? `, in “${test.scenario}”` : ''}${test.noise ? '' : ', without random noise'}.`,
    ...[...stressTables(test), stressSummary(test)].map(cli.titledTable),
    `--json gives every member and the whole grid of climates. Its wet months are ${listInWords(test.wetMonths.map((month) => MONTH_NAMES[month]))}.`,
  ].join('\n\n');
}

const stress = new Command('stress')
  .description('Test the current rules and saved policies on synthetic years, and in drier and wetter climates')
  .argument('<project>')
  .option('--policy <name>', 'a saved policy to test as well; may be repeated', repeated)
  .option('--years <n>', 'synthetic years (default: 1000)', wholeNumber(1, SEARCH_LIMITS.years))
  .option('--period <name>', 'the period that each member stands for (default: the first)')
  .option('--scenario <name>', 'test on the system of this scenario')
  .option(
    '--seed <s>',
    'of the synthetic years (default: 2, which no search has seen)',
    wholeNumber(0, SEARCH_LIMITS.seed),
  )
  .option('--no-noise', 'switch off the random noise of rules')
  .option('--keep', 'save the test in the project, as the window does')
  .option(...WORKERS_OPTION)
  .action(
    action(async (cli, path: string, options: Input<'search.stress'> & { policy?: string[]; keep?: boolean }) => {
      await cli.open(path, options.keep ? 'write' : 'read');
      const { policy: policies, years, period, scenario, seed, noise, workers } = options;
      const test = await cli.call('search.stress', { policies, years, period, scenario, seed, noise, workers });
      const { objectives, wetMonths, ...rest } = test;
      const document = {
        ...rest,
        wetMonths: wetMonths.map((month) => month + 1),
        policies: test.policies.map(({ name, values, climates }) => ({
          name,
          objectives: Object.fromEntries(
            objectives.map((objective, index) => [
              objective.id,
              { ...spreadOverMembers(values[index], objective), values: values[index], climates: climates[index] },
            ]),
          ),
        })),
      };
      cli.print(document, () => stressText(cli, test));
    }),
  );

const synthetic = new Command('synthetic')
  .description("Fit the synthetic generator to the project's series, and compare its statistics with the record's")
  .argument('<project>')
  .option('--seed <s>', 'of the synthetic years (default: 1)', wholeNumber(0, SEARCH_LIMITS.seed))
  .action(
    action(async (cli, path: string, { seed }: { seed?: number }) => {
      await cli.open(path, 'read');
      const check = await cli.call('search.checkGenerator', { seed });
      const tables = check.record.map((record, site) => generatorTable(record, check.synthetic[site], check.years));
      cli.print(check, () => tables.map(cli.titledTable).join('\n\n'));
    }),
  );

export const stressCommands = [stress, synthetic];
