import { Option, type Command } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import { LONGEST_HORIZON } from '../../../core/engine/model.ts';
import {
  SOURCE_CHOICES,
  USUAL_SKILL,
  type Adjustment,
  type PredictionOptions,
} from '../../../core/inflows/ensembles.ts';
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
        'of the forecast (default: joined for outlook; otherwise best, which is imported, or else catchment, or else history)',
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

type OfFlow = { flow?: string; value: number };
export interface AdjustmentOptions {
  bias?: number;
  scale?: OfFlow[];
  delay?: OfFlow[];
  forecastNote?: string;
}

/** For an option `[SERIES=]NUMBER` that may be given many times. */
function ofFlow(text: string, earlier: readonly OfFlow[] = []): OfFlow[] {
  const at = text.lastIndexOf('=');
  return [
    ...earlier,
    { flow: text.slice(0, Math.max(at, 0)).trim() || undefined, value: decimal(text.slice(at + 1).trim()) },
  ];
}

export function withAdjustmentOptions(command: Command): Command {
  return command
    .option('--bias <factor>', 'multiply the forecast, such as by 1.05', decimal)
    .option('--scale <[series=]factor>', 'multiply the forecast of one inflow, or of all; may be repeated', ofFlow)
    .option('--delay <[series=]hours>', 'delay the forecast of one inflow, or of all; may be repeated', ofFlow)
    .option('--forecast-note <text>', 'why the forecast is changed');
}

/** With a note, the bias is listed among the adjustments, so that it carries the note. */
export function adjustmentsFrom(options: AdjustmentOptions): { bias?: number; adjustments?: Adjustment[] } {
  const { bias, scale = [], delay = [], forecastNote: note = '' } = options;
  const factors = note && bias !== undefined ? [{ value: bias }, ...scale] : scale;
  const adjustments = [
    ...factors.map(({ flow, value }: OfFlow) => ({ flow, factor: value, delayHours: 0, note })),
    ...delay.map(({ flow, value }) => ({ flow, factor: 1, delayHours: value, note })),
  ];
  if (note && adjustments.length === 0)
    throw new InputError('--forecast-note says why the forecast is changed. Give --bias, --scale or --delay with it.');
  return { bias: note ? undefined : bias, adjustments: adjustments.length > 0 ? adjustments : undefined };
}
