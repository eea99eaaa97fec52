import { Command } from 'commander';
import { comparisonTables, type ComparisonRequest } from '../../../core/studies/fitting/index.ts';
import { action } from '../../terminal/action.ts';
import { between, repeated } from '../../terminal/options.ts';

export const compareRecordCommand = new Command('compare-record')
  .description('Score a run against the records of operation, and find where operation departed from the rules')
  .argument('<project>')
  .option('--period <name>', 'the period to run')
  .option('--scenario <name>', 'run a scenario, in place of the current rules on the project’s own system')
  .option('--replay <reservoir>', 'release what was recorded there in the free run; may be repeated', repeated)
  .option(
    '--tolerance <share>',
    'of the mean recorded flow, within which the two agree (default: 0.1)',
    between(0.001, 10),
  )
  .action(
    action(async (cli, path: string, flags: Partial<ComparisonRequest>) => {
      await cli.open(path, 'either');
      const result = await cli.call('fitting.compare', flags);
      const variables = result.variables.map(({ of: { element = null, variable }, run, whole, years, seasons }) => ({
        ...{ element, variable, run },
        ...{ whole, years, seasons },
      }));
      cli.print({ period: result.period, variables, reservoirs: result.reservoirs }, () =>
        comparisonTables(result).map(cli.titledTable).join('\n\n'),
      );
    }),
  );
