import { Command, Option } from 'commander';
import { InputError } from '../../../core/base/errors.ts';
import type { Series } from '../../../core/base/series.ts';
import { isoDate } from '../../../core/base/time.ts';
import { formatQuantity, plural } from '../../../core/base/units.ts';
import {
  designSchema,
  refuseImpossible,
  sizingRequestSchema,
  storageCurveTable,
  type SizingInput,
  type SizingStep,
} from '../../../core/studies/sizing/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { addReadingOptions, hintsOf, unusedOnProject, type ReadingOptions } from '../../terminal/data-options.ts';
import { date, decimal, wholeNumber } from '../../terminal/options.ts';
import { alternativesCommand } from './alternatives-commands.ts';

interface SizeOptions extends SizingInput, ReadingOptions {
  readonly curve?: boolean;
  readonly add?: string;
  readonly fullLevel?: number;
  readonly outlets?: number;
  readonly swing?: number;
  readonly peakMonth?: number;
}

function stepText({ title, result, working, explanation, findings }: SizingStep, index: number): string {
  const remarks = findings.map(({ severity, message }) => `${severity === 'note' ? 'Note' : 'Warning'}: ${message}`);
  return [
    `${index + 1}. ${title}: ${result}`,
    ...[...working, explanation, ...remarks].map((line) => `   ${line}`),
  ].join('\n');
}

async function openFlow(
  cli: Cli,
  path: string,
  options: SizeOptions,
): Promise<{ series?: Series; warnings: string[] }> {
  if (cli.isProject(path)) {
    await cli.open(path, options.add === undefined ? 'read' : 'write');
    return { warnings: unusedOnProject(options) };
  }
  const file = cli.readFile(path);
  const needsProject = options.add !== undefined ? '--add' : options.reservoir !== undefined && '--reservoir';
  if (needsProject) throw new InputError(`${needsProject} needs a project, and "${path}" is not one.`);
  return cli.call('sizing.readFlow', { file, hints: hintsOf(options), column: options.inflow });
}

async function size(cli: Cli, path: string, options: SizeOptions): Promise<void> {
  const { add: name, fullLevel, outlets, swing, peakMonth } = options;
  if (name === undefined && [fullLevel, outlets, swing, peakMonth].some((value) => value !== undefined)) {
    sizeCommand.error('error: --full-level, --outlets, --swing and --peak-month go with --add');
  }
  const { error } = sizingRequestSchema.safeParse(options);
  if (error) throw new InputError(`${error.issues[0].message}.`);
  const { series, warnings } = await openFlow(cli, path, options);
  const request = { ...options, inflow: series?.name ?? options.inflow };
  const { sizing, findings, steps, proposal, ...sized } = await cli.call('sizing.size', {
    request,
    series,
    units: cli.units.units,
  });
  refuseImpossible(findings);
  cli.warnOf(warnings);
  const curve = options.curve ? await cli.call('sizing.curves', { request, series }) : undefined;
  const added =
    name === undefined
      ? undefined
      : await cli.call('sizing.addAlternative', { request, design: { name, fullLevel, outlets, swing, peakMonth } });

  const { record, criticalPeriod, storage, head, fewestOutlets, mostOutlets } = sizing;
  const document = {
    ...{ yield: sizing.yield, storage, head, fewestOutlets, mostOutlets },
    ...{ inflow: record.name, start: isoDate(record.first), end: isoDate(record.last), meanInflow: record.meanFlow },
    floodFlow: sizing.floodFlow,
    criticalPeriod: criticalPeriod ? { start: isoDate(criticalPeriod.first), end: isoDate(criticalPeriod.last) } : null,
    cyclicStorage: sizing.cyclicStorage,
    storageByReliability: sizing.storageByReliability,
    highestDam: sizing.highestDam ?? null,
    damForHead: sizing.damForHead ?? null,
    ...{ proposal, curve, added: added && designSchema.parse(added) },
    findings: findings.map(({ id, severity, message }) => ({ id, severity, message })),
    warnings: [...warnings, ...sized.warnings],
  };
  const outcome =
    added &&
    `Added “${added.name}”: full at ${formatQuantity(added.fullLevel, 'level', cli.units)}, with ${plural(added.outlets, 'outlet')}.`;
  cli.print(document, () =>
    [...steps.map(stepText), curve && cli.table(storageCurveTable(curve)), outcome].filter(Boolean).join('\n\n'),
  );
}

const sizeCommand: Command = addReadingOptions(
  new Command('size')
    .description('Size a dam: the storage for a yield, the head for a power target, and the number of outlets')
    .argument('<file-or-project>', 'a data file, or a project, whose reservoir then describes the valley')
    .requiredOption('--inflow <name>', 'the column or series of flows')
    .requiredOption('--power <MW>', 'the power target', decimal)
    .option('--yield-percentile <p>', 'the share of the flows, in %, that lie below the yield (default: 45)', decimal)
    .addOption(new Option('--yield <m3/s>', 'the yield as a flow').argParser(decimal).conflicts('yieldPercentile'))
    .option('--efficiency <e>', 'from 0 to 1 (default: 0.9)', decimal)
    .option('--flood-percentile <p>', 'the flow that the most outlets pass (default: 95)', decimal)
    .option('--outlet-area <m2>', 'of one outlet (default: 0.2463)', decimal)
    .option('--from <date>', 'the first day to use', date)
    .option('--to <date>', 'the last day to use', date)
    .option('--member <n>', 'the member of an ensemble, counted from 1', wholeNumber(1))
    .option('--curve', 'also give the whole storage–yield–reliability curve')
    .optionsGroup('The valley (levels are above the river bed, or as in the reservoir’s table):')
    .option('--reservoir <name>', 'whose table describes it (default: the first that the inflow reaches)')
    .option('--lake-area <km2>', 'of a lake with upright sides', decimal)
    .option('--valley-level <m>', 'the highest crest that it allows', decimal)
    .option('--dead-level <m>', 'below which no water is released', decimal)
    .option('--freeboard <m>', 'from the full level to the crest (default: 4)', decimal)
    .optionsGroup('Making an alternative of it, in a project:')
    .option('--add <name>', 'add the dam as a scenario with a valve policy of its own')
    .option('--full-level <m>', 'in place of the proposed one', decimal)
    .option('--outlets <n>', 'in place of the proposed number', wholeNumber(1))
    .option('--swing <share>', 'how far the demand varies over the year, from 0 to 1 (default: 0.1)', decimal)
    .option('--peak-month <m>', 'the month of the highest demand (default: 1)', wholeNumber(1, 12)),
).action(action(size));

export const sizingCommands = [sizeCommand, alternativesCommand];
