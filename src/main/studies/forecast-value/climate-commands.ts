import { Command, Option } from 'commander';
import { inflowFactorsTable } from '../../../core/studies/forecast-value/index.ts';
import { action } from '../../terminal/action.ts';
import { commaList, wholeNumber } from '../../terminal/options.ts';

export const months = (text: string): number[] => commaList(text).map(wholeNumber(1, 12));

interface ClimateOptions {
  reservoir?: string;
  period?: string;
  screen?: number[];
  misses?: number;
  correct?: number[];
  correction?: 'change' | 'flow';
}

export const climateCommand = new Command('climate')
  .description('Make sets of future inflows from climate models’ monthly changes')
  .argument('<project>')
  .argument(
    '<file>',
    'a table of Model, Future, Jan … Dec: changes in %, or flows in m³/s where the future is "historical"',
  )
  .option('--reservoir <name>', 'whose inflow the models simulated')
  .option('--period <name>', 'of the record that they are held against')
  .option('--screen <months>', 'the months to screen in, such as 6,7,8,9 (default: the four wettest)', months)
  .option('--misses <n>', 'months outside the historical range that leave a model out (default: 2)', wholeNumber(1, 12))
  .option('--correct <months>', 'the months to scale by simulated / observed flow', months)
  .addOption(
    new Option('--correction <of>', 'scale the change (default), or the whole future flow').choices(['change', 'flow']),
  )
  .action(
    action(
      async (
        cli,
        path: string,
        file: string,
        { reservoir, period, screen, misses, correct, correction }: ClimateOptions,
      ) => {
        await cli.open(path, 'write');
        const models = await cli.call('value.readClimateModels', { file: cli.readFile(file) });
        const treatment = { screenedMonths: screen, misses, correctedMonths: correct, correction };
        const { futures, screening, notes } = await cli.call('value.adoptClimate', {
          reservoir,
          period,
          models,
          treatment,
        });
        const leftOut = screening.filter(({ kept }) => !kept).map(({ name }) => name);
        cli.print({ inflowSets: futures, leftOut, notes }, () =>
          [cli.table(inflowFactorsTable(futures)), `Left out: ${leftOut.join(', ') || 'none'}.`, ...notes].join('\n'),
        );
      },
    ),
  );
