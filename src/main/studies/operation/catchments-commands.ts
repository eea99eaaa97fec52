import { Command, Option } from 'commander';
import { formatNumber, formatQuantity, withUnit } from '../../../core/base/units.ts';
import { settingsOf } from '../../../core/engine/model.ts';
import type { CalibrationOptions } from '../../../core/inflows/catchments.ts';
import { describeOrigins } from '../../../core/inflows/ensembles.ts';
import { action } from '../../terminal/action.ts';
import { date, decimal, wholeNumber } from '../../terminal/options.ts';
import { table } from '../../terminal/table.ts';
import { percent, withForecastOptions, type ForecastOptions } from './terminal-options.ts';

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
  .option('--save', 'put the parameters in the project')
  .action(
    action(async (cli, path: string, options: Partial<CalibrationOptions> & { flow?: string; save?: boolean }) => {
      await cli.open(path, options.save ? 'write' : 'read');
      const { catchment, warmUp, calibration, validation, warnings } = await cli.call('dispatch.calibrate', options);
      if (options.save) {
        const { model } = await cli.call('model.get');
        const settings = settingsOf(model);
        const catchments = settings.catchments.map((each) => (each.flow === catchment.flow ? catchment : each));
        await cli.call('model.set', {
          model: { ...model, dispatch: { ...settings, catchments } },
          label: `Calibrate ${catchment.flow}`,
        });
      }
      const fits = Object.entries({ Calibration: calibration, Validation: validation }).map(([name, fit]) => [
        name,
        fit.from,
        fit.to,
        fit.days,
        fit.kge,
        fit.nse,
        percent(fit.bias),
      ]);
      const { soilCapacity, exchange, routingCapacity, timeBase, snowInertia, meltRate, temperature } = catchment;
      const snow = temperature === undefined ? [] : [snowInertia, meltRate];
      cli.print({ catchment, warmUp, calibration, validation, warnings }, () =>
        [
          table(['Period', 'From', 'To', 'Days', 'KGE', 'NSE', 'Bias (%)'], fits),
          table(
            ['X1 (mm)', 'X2 (mm/day)', 'X3 (mm)', 'X4 (days)', 'CTG', 'Kf'],
            [[soilCapacity, exchange, routingCapacity, timeBase, ...snow]],
          ),
          ...warnings,
        ].join('\n\n'),
      );
    }),
  );

/** Beyond these, one lead a month is printed. */
const LEADS_LISTED = 15;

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
    const groups = [{ ...result, name: 'All' }, ...result.bySeason, ...result.byFlow];
    cli.print(result, () =>
      [
        `${result.forecasts} forecasts of the ${result.days}-day mean of ${result.flow}, from ${result.from} to ${result.to}, with ${result.fewestMembers} to ${result.mostMembers} members from ${describeOrigins([{ ...result, series: result.flow }])}.`,
        `CRPS ${formatQuantity(result.crps, result.quantity, 'si', 5)} against climatology’s ${formatNumber(result.climatologyCrps)}: a skill of ${formatNumber(result.skill, 2)}.`,
        table(
          ['Forecasts', 'Count', 'Relative bias (%)'],
          groups.map(({ name, forecasts, bias }) => [name, forecasts, forecasts > 0 ? percent(bias) : undefined]),
        ),
        table(
          ['Lead (days)', withUnit('CRPS of that day', result.quantity, 'si')],
          result.byLead
            .filter(({ lead }) => lead <= LEADS_LISTED || lead % 30 === 0)
            .map(({ lead, crps }) => [lead, crps]),
        ),
        table(
          ['Tenth of the ranks', 'Measured flows in it (%)'],
          result.rankHistogram.map((share, bin) => [bin + 1, percent(share)]),
        ),
        table(
          ['Chance given (%)', 'Came true (%)', 'Count'],
          result.reliability.map(({ chance, frequency, forecasts }) => [
            percent(chance),
            percent(frequency),
            forecasts,
          ]),
        ),
      ].join('\n\n'),
    );
  }),
);
