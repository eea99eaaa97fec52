import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import { listInWords } from '../../../core/base/units.ts';
import { METHOD_NAMES, testBedTables, type Method } from '../../../core/studies/operation/index.ts';
import { action } from '../../terminal/action.ts';
import { commaList, date, decimal } from '../../terminal/options.ts';
import { withDecisionOptions, type DecisionOptions } from './terminal-options.ts';

const MINIMUM_GENERATION = { on: [true], off: [false], both: [true, false] };

interface Options extends DecisionOptions {
  from?: string;
  to?: string;
  methods?: Method[];
  percentiles?: number[];
  biases?: number[];
  minimumGeneration: keyof typeof MINIMUM_GENERATION;
  resume?: boolean;
}

const decimals = (text: string): number[] => commaList(text).map(decimal);

function methods(text: string): Method[] {
  return commaList(text).map((name) => {
    const method = METHOD_NAMES.find((each) => each === name);
    if (!method) throw new InvalidArgumentError(`Expected ${listInWords(METHOD_NAMES, 'or')}.`);
    return method;
  });
}

export const testBedCommand = withDecisionOptions(
  new Command('test-bed')
    .description('Roll through past years, and compare ways to dispatch with perfect foresight and the rules')
    .argument('<project>')
    .option('--from <date>', 'the first day', date)
    .option('--to <date>', 'the last day', date)
    .option('--methods <list>', `of ${METHOD_NAMES.join(', ')} (default: the last three)`, methods)
    .option('--percentiles <list>', 'such as 20,50,80 (default: 50)', decimals)
    .option('--biases <list>', 'factors, such as 0.93,1,1.07 (default: 1)', decimals)
    .addOption(
      new Option('--minimum-generation <when>', 'whether it is kept')
        .choices(Object.keys(MINIMUM_GENERATION))
        .default('on'),
    )
    .addOption(
      new Option('--resume', 'go on with the latest test bed, as it was asked for').conflicts([
        'from',
        'to',
        'methods',
        'percentiles',
        'biases',
      ]),
    ),
).action(
  action(async (cli, path: string, options: Options) => {
    const { from = '', to = '', resume, workers } = options;
    if (!resume && (!from || !to)) testBedCommand.error('error: give --from and --to, or --resume');
    await cli.open(path, 'either');
    const plan = resume
      ? (await cli.call('dispatch.latestTestBed'))?.plan
      : { ...options, from, to, minimumGeneration: MINIMUM_GENERATION[options.minimumGeneration] };
    if (!plan) throw new InputError('The project has no test bed to resume.');
    const result = await cli.call('dispatch.testBed', { ...plan, workers });
    const cases = result.cases.map(({ summary, ...rest }) => ({ ...rest, ...summary }));
    cli.print({ from: plan.from, to: plan.to, steps: result.stepCount, cases, warnings: result.warnings }, () =>
      [...testBedTables(result).map(cli.titledTable), ...result.warnings].join('\n\n'),
    );
  }),
);
