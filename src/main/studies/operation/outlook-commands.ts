import { Command } from 'commander';
import { isoDate } from '../../../core/base/time.ts';
import { plural } from '../../../core/base/units.ts';
import { LONGEST_HORIZON } from '../../../core/engine/model.ts';
import type { FlowOutlook, InflowOutlook } from '../../../core/inflows/ensembles.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { date, repeated, wholeNumber } from '../../terminal/options.ts';
import {
  adjustmentsFrom,
  withAdjustmentOptions,
  withForecastOptions,
  type AdjustmentOptions,
  type ForecastOptions,
} from './terminal-options.ts';

type Options = ForecastOptions & AdjustmentOptions & { date: string; horizon?: number; knownAhead?: string[] };

function flowText(cli: Cli, { edges }: InflowOutlook, { series, quantity, parts, fan, verdict }: FlowOutlook): string {
  const percentiles = ['5 %', '25 %', 'Median', '75 %', '95 %'].map((label) => ({ label, quantity }));
  const { p5, p25, p50, p75, p95 } = fan;
  const rows = p50.map((_, step) => [
    isoDate(edges[step]),
    edges[step + 1] - edges[step],
    ...[p5, p25, p50, p75, p95].map((values) => values[step]),
  ]);
  return [
    cli.titledTable({ name: series, columns: [{ label: 'From' }, { label: 'Days' }, ...percentiles], rows }),
    [...parts.map(({ from, to, origin }) => `${isoDate(from)} to ${isoDate(to)}: ${origin}.`), verdict].join('\n'),
  ].join('\n\n');
}

export function outlookDocument({ edges, flows, ...rest }: InflowOutlook): object {
  return {
    date: isoDate(edges[0]),
    steps: edges.slice(0, -1).map((day, step) => ({ from: isoDate(day), to: isoDate(edges[step + 1] - 1) })),
    inflows: flows.map((flow) => ({
      ...flow,
      parts: flow.parts.map(({ from, to, origin }) => ({ from: isoDate(from), to: isoDate(to), origin })),
    })),
    ...rest,
  };
}

export const outlookCommand = withAdjustmentOptions(
  withForecastOptions(
    new Command('outlook')
      .description('Forecast a morning’s inflows, and say how the recent forecasts did')
      .argument('<project>')
      .requiredOption('--date <date>', 'the first day to forecast', date)
      .option('--horizon <steps>', 'steps to look ahead (default: the project’s)', wholeNumber(1, LONGEST_HORIZON))
      .option(
        '--known-ahead <series>',
        'read this series beyond the morning, as a schedule; may be repeated',
        repeated,
      ),
  ),
).action(
  action(async (cli, path: string, options: Options) => {
    await cli.open(path, 'read');
    const outlook = await cli.call('dispatch.forecast', { ...options, ...adjustmentsFrom(options) });
    cli.print(outlookDocument(outlook), () =>
      [
        `The outlook on ${options.date} has ${plural(outlook.members, 'member')}.`,
        ...outlook.adjustments,
        ...outlook.flows.map((flow) => flowText(cli, outlook, flow)),
        ...outlook.warnings,
      ].join('\n\n'),
    );
  }),
);
