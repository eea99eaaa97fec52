import { InvalidArgumentError, Option, type Command } from 'commander';
import { LONGEST_HORIZON } from '../../../core/engine/model.ts';
import { SOURCE_CHOICES, USUAL_SKILL, type PredictionOptions } from '../../../core/inflows/ensembles.ts';
import { END_VALUES, type EndValueKind } from '../../../core/studies/operation/index.ts';
import { between, decimal, repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';

export type ForecastOptions = Partial<Omit<PredictionOptions, 'bias' | 'adjustments'>>;
export type DecisionOptions = ForecastOptions & {
  horizon?: number;
  endValue?: EndValueKind;
  workers?: number;
  knownAhead?: string[];
};

export function withForecastOptions(command: Command): Command {
  return command
    .option('--members <n>', 'reduce the ensemble to this many weighted members', wholeNumber(1))
    .option('--spread <factor>', 'scale each member’s distance from the mean', decimal)
    .addOption(
      new Option(
        '--source <source>',
        'of the forecast (default: best, which is imported, or else catchment, or else history)',
      ).choices(Object.keys(SOURCE_CHOICES)),
    )
    .addOption(
      new Option('--skill <r>', `of a synthetic forecast, from 0 to 1 (default: ${USUAL_SKILL})`)
        .argParser(between(0, 1))
        .implies({ source: 'synthetic' }),
    )
    .option('--seed <s>', 'of a synthetic forecast (default: 1)', wholeNumber())
    .option('--no-nudge', 'do not start the forecast from the latest measured flow');
}

export function withDecisionOptions(command: Command): Command {
  return withForecastOptions(command)
    .option('--horizon <steps>', 'steps to look ahead (default: the project’s)', wholeNumber(1, LONGEST_HORIZON))
    .addOption(
      new Option('--end-value <kind>', 'how the water left at the end is valued (default: dynamic)').choices(
        Object.keys(END_VALUES),
      ),
    )
    .option('--known-ahead <series>', 'read this series beyond the morning, as a schedule; may be repeated', repeated)
    .option(...WORKERS_OPTION);
}

/** For an option `NAME=NUMBER` that may be given many times. */
export function namedNumbers(text: string, earlier: readonly [string, number][] = []): [string, number][] {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Expected RESERVOIR=NUMBER.');
  return [...earlier, [text.slice(0, at).trim(), decimal(text.slice(at + 1).trim())]];
}
