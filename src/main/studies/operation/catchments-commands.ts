import { Command, Option } from 'commander';
import { formatNumber, formatQuantity, formatShown } from '../../../core/base/units.ts';
import { InputError } from '../../../core/base/errors.ts';
import type { Catchment } from '../../../core/engine/model.ts';
import type { CalibrationOptions } from '../../../core/inflows/catchments.ts';
import { describeOrigins } from '../../../core/inflows/ensembles.ts';
import {
  calibrationTable,
  catchmentParametersTable,
  verificationTables,
} from '../../../core/studies/operation/index.ts';
import { action } from '../../terminal/action.ts';
import { between, date, decimal, quantityOption, wholeNumber } from '../../terminal/options.ts';
import { withCatchment } from './catchments-handlers.ts';
import { withForecastOptions, type ForecastOptions } from './terminal-options.ts';

type NewCatchment = Pick<Catchment, 'flow' | 'area' | 'precipitation' | 'temperature' | 'evaporation'> & {
  latitude?: number;
};
type CalibrateOptions = Partial<CalibrationOptions & NewCatchment> & { save?: boolean };

function newCatchment({
  flow,
  area,
  precipitation,
  temperature,
  evaporation,
  latitude,
}: CalibrateOptions): NewCatchment | undefined {
  if ([area, precipitation, temperature, evaporation, latitude].every((each) => each === undefined)) return undefined;
  if (flow === undefined || area === undefined || precipitation === undefined)
    throw new InputError(
      'A new catchment model needs its flow (--flow), its area (--area) and its precipitation (--precipitation).',
    );
  return { flow, area, precipitation, temperature, evaporation, latitude };
}

export const calibrateCommand = new Command('calibrate')
  .description('Fit a catchment model to its measured flow')
  .argument('<project>')
  .option('--flow <name>', 'the catchment’s flow (default: the first catchment’s)')
  .addOption(new Option('--measure <measure>', 'what to maximise (default: kge)').choices(['kge', 'nse']))
  .option('--from <date>', 'the first day of the calibration, a year or more into the weather', date)
  .option('--validate-from <date>', 'the first day of the validation (default: halfway)', date)
  .option('--to <date>', 'the last day of the validation', date)
  .option('--evaluations <n>', 'steps of the search (default: 1000)', wholeNumber(10))
  .option('--seed <s>', 'the seed of the search', wholeNumber())
  .option(
    '--area <km²>',
    'with --flow and --precipitation, begin a new model of a catchment this large',
    quantityOption('area'),
  )
  .option('--precipitation <series>', 'of the new model')
  .option('--temperature <series>', 'of the new model, for its snow')
  .option('--evaporation <series>', 'potential, of the new model (default: from the temperature)')
  .option('--latitude <degrees>', 'for evaporation from the temperature (default: 45)', between(-90, 90))
  .option('--save', 'put the parameters in the project')
  .action(
    action(async (cli, path: string, options: CalibrateOptions) => {
      await cli.open(path, options.save ? 'write' : 'read');
      const { catchment, warmUp, calibration, validation, warnings } = await cli.call('dispatch.calibrate', {
        ...options,
        catchment: newCatchment(options),
      });
      if (options.save) {
        const { model } = await cli.call('model.get');
        await cli.call('model.set', {
          model: withCatchment(model, catchment),
          label: `Calibrate ${catchment.flow}`,
        });
      }
      const found = { catchment, warmUp, calibration, validation, warnings };
      const tables = [calibrationTable(found), catchmentParametersTable(found)];
      cli.print(found, () => [...tables.map(cli.table), ...warnings].join('\n\n'));
    }),
  );

type VerifyOptions = ForecastOptions & {
  flow?: string;
  from?: string;
  to?: string;
  days?: number;
  every?: number;
  bias?: number;
};

export const verifyCommand = withForecastOptions(
  new Command('verify-ensemble')
    .description('Score the ensemble forecasts that past dates would have had')
    .argument('<project>')
    .option('--flow <name>', 'the series (default: the first that feeds an inflow)')
    .option('--from <date>', 'the first forecast (default: halfway through the record)', date)
    .option('--to <date>', 'the last forecast', date)
    .option('--days <n>', 'the days whose mean flow is judged (default: the horizon)', wholeNumber(1, 366))
    .option('--every <days>', 'the time between forecasts (default: 15)', wholeNumber(1, 366))
    .option('--bias <factor>', 'multiply the forecast, such as by 1.05', decimal),
).action(
  action(async (cli, path: string, options: VerifyOptions) => {
    await cli.open(path, 'read');
    const result = await cli.call('dispatch.verify', options);
    cli.print(result, () =>
      [
        `${result.forecasts} forecasts of the ${result.days}-day mean of ${result.flow}, from ${result.from} to ${result.to}, with ${result.fewestMembers} to ${result.mostMembers} members from ${describeOrigins([{ ...result, series: result.flow }])}.`,
        `CRPS ${formatQuantity(result.crps, result.quantity, cli.units, 5)} against climatology’s ${formatShown(result.climatologyCrps, result.quantity, cli.units)}: a skill of ${formatNumber(result.skill, 2)}.`,
        ...verificationTables(result, result.quantity).map(cli.table),
      ].join('\n\n'),
    );
  }),
);
