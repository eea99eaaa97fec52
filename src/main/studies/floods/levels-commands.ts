import { Command, Option } from 'commander';
import { writeStep } from '../../../core/base/time.ts';
import { DISTRIBUTIONS } from '../../../core/numerics/extremes.ts';
import {
  describeSampling,
  FLOOD_COUNTS,
  levelTable,
  overtoppingTable,
  policyLabel,
  RETURN_PERIODS,
  type LevelRequest,
} from '../../../core/studies/floods/index.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { commaList, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';
import { addFitOptions } from './frequency-commands.ts';

type LevelOptions = Partial<LevelRequest> & Pick<LevelRequest, 'series'> & { readonly workers?: number };

async function levelFrequency(cli: Cli, path: string, { workers, ...options }: LevelOptions): Promise<void> {
  await cli.open(path, 'either');
  const { model } = await cli.call('model.get');
  const policies = options.policies ?? model.policies.map(({ name }) => name);
  const result = await cli.call('floods.levels', { request: { ...options, policies }, workers });
  const { reservoir, floods, recordYears, limit, step, curves } = result;
  const document = {
    ...{ reservoir, floods, recordYears, overtopsAt: limit.level, step: writeStep(step) },
    policies: curves.map((curve) => ({
      name: policyLabel(curve),
      overtopping: curve.overtopping ?? null,
      levels: curve.levels
        .filter(({ years }) => RETURN_PERIODS.includes(years))
        .map(({ high = null, ...rest }) => ({ ...rest, high })),
    })),
  };
  cli.print(document, () =>
    [describeSampling(result), ...[overtoppingTable(result), levelTable(result)].map(cli.titledTable)].join('\n\n'),
  );
}

export const levelFrequencyCommand = addFitOptions(
  new Command('level-frequency')
    .description('Route sampled floods: how often a lake gets how high, and its chance of overtopping')
    .argument('<project>')
    .requiredOption('--series <name>', 'the record of flows, or of annual peaks, that the floods are drawn from')
    .option('--reservoir <name>', 'the lake to study (default: the first that the series reaches)')
    .option('--scenario <name>', 'take the system and the rules of this scenario')
    .option('--policies <names>', 'saved policies to route beside the current rules (default: all)', commaList)
    .option('--days <n>', 'the duration whose volume is sampled (default: 3)', wholeNumber(1, 120))
    .addOption(new Option('--distribution <id>', 'of the volumes (default: lp3)').choices(DISTRIBUTIONS))
    .option('--shapes <names>', 'saved floods to take as shapes (default: the record’s greatest)', commaList)
    .option(
      '--floods <n>',
      `how many to route (default: ${FLOOD_COUNTS.usual})`,
      wholeNumber(FLOOD_COUNTS.least, FLOOD_COUNTS.most),
    )
    .option(...WORKERS_OPTION),
).action(action(levelFrequency));
