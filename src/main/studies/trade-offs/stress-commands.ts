import { Command } from 'commander';
import { MONTH_NAMES } from '../../../core/base/time.ts';
import { inSi, listInWords, plural, withUnit } from '../../../core/base/units.ts';
import { SEARCH_LIMITS } from '../../../core/engine/search.ts';
import { SUMMARY_FIGURES } from '../../../core/inflows/synthetic.ts';
import { spreadOf } from '../../../core/studies/trade-offs/index.ts';
import type { Input, Output } from '../../api/api.ts';
import { action } from '../../terminal/action.ts';
import { repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';
import { table } from '../../terminal/table.ts';

function stressText({ objectives, policies, changes, wetMonths, ...test }: Output<'search.stress'>): string {
  const labels = objectives.map(({ name, quantity }) => withUnit(name, quantity, 'si'));
  const rows = objectives.flatMap((objective, index) =>
    policies.map(({ name, values, climates }) => {
      const { mean, reachedBy90, worst, members } = spreadOf(values[index], objective);
      const last = changes.length - 1;
      const figures = [mean, reachedBy90, worst, climates[index][0][0], climates[index][last][last]];
      return [labels[index], name, ...figures.map((value) => inSi(value, objective.quantity)), members];
    }),
  );
  const [drier, wetter] = [changes[0], changes[changes.length - 1]].map((change) => Math.round(100 * Math.abs(change)));
  return [
    `${plural(test.years, 'synthetic year')}, as ${plural(test.members, 'version')} of “${test.period}”${test.scenario ? `, in “${test.scenario}”` : ''}${test.noise ? '' : ', without random noise'}.`,
    table(
      [
        'Objective',
        'Policy',
        'Mean',
        '90 % reach',
        'Worst',
        `${drier} % drier`,
        `${wetter} % wetter`,
        'Members scored',
      ],
      rows,
    ),
    `--json gives every member and the whole grid of climates. Its wet months are ${listInWords(wetMonths.map((month) => MONTH_NAMES[month]))}.`,
  ].join('\n');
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
  .option(...WORKERS_OPTION)
  .action(
    action(async (cli, path: string, options: Input<'search.stress'> & { policy?: string[] }) => {
      await cli.open(path, 'read');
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
              { ...spreadOf(values[index], objective), values: values[index], climates: climates[index] },
            ]),
          ),
        })),
      };
      cli.print(document, () => stressText(test));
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
      const rows = check.record.flatMap((real, site) =>
        SUMMARY_FIGURES.map(({ key, label, hasUnit }) => [
          real.name,
          hasUnit ? withUnit(label, real.quantity, 'si') : label,
          ...[real, check.synthetic[site]].map((summary) => inSi(summary[key], hasUnit ? real.quantity : 'number')),
        ]),
      );
      cli.print(check, () => table(['Series', 'Statistic', 'Record', `${check.years} synthetic years`], rows));
    }),
  );

export const stressCommands = [stress, synthetic];
