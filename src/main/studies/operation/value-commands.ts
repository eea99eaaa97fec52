import { Command } from 'commander';
import { describeValues, valuesTable } from '../../../core/studies/operation/index.ts';
import { action } from '../../terminal/action.ts';
import { date, WORKERS_OPTION } from '../../terminal/options.ts';

interface Options {
  date: string;
  minimumGeneration: boolean;
  addRules?: boolean;
  workers?: number;
}

export const waterValuesCommand = new Command('water-values')
  .description('Work out what one more hm³ in each reservoir is worth on a date, by storage')
  .argument('<project>')
  .requiredOption('--date <date>', 'the values hold at the start of this day', date)
  .option('--no-minimum-generation', 'leave out the minimum generation')
  .option('--add-rules', 'have each plant generate when the price is above the value, in place of its strategies')
  .option(...WORKERS_OPTION)
  .action(
    action(async (cli, path: string, { addRules, ...request }: Options) => {
      await cli.open(path, addRules ? 'write' : 'either');
      const result = await cli.call('dispatch.waterValues', request);
      const added = addRules ? await cli.call('dispatch.addValueRules') : undefined;
      const { reservoirs, dates, wetness, years, convergence } = result;
      const warnings = [...result.warnings, ...(added?.warnings ?? [])];
      cli.print({ reservoirs, date: request.date, dates, wetness, years, convergence, warnings }, () =>
        [cli.table(valuesTable(result)), ...describeValues(result), ...warnings].join('\n\n'),
      );
    }),
  );
