import { Option, type Command } from 'commander';
import { ENSEMBLE_STATISTICS, SEARCH_LIMITS, settingsSchema, type Settings } from '../../../core/engine/search.ts';
import { ALGORITHM_NAMES } from '../../../core/numerics/optimisers.ts';
import { wholeNumber } from '../../terminal/options.ts';

export interface SearchOptions extends Partial<Omit<Settings, 'testPeriod' | 'blackBox'>> {
  readonly evaluations: number;
  readonly testPeriod?: string | false;
}

export function addSearchOptions(command: Command): Command {
  const { evaluations, seed, seeds, members } = SEARCH_LIMITS;
  const statistic = 'how the members of an ensemble become one score (default: mean)';
  return command
    .requiredOption('--evaluations <n>', 'policies to try, for each seed', wholeNumber(1, evaluations))
    .option('--period <name>', 'the period to search on (default: the first)')
    .option('--test-period <name>', 'the period to score the front on again (default: the first that does not overlap)')
    .option('--no-test-period', 'score the front on no other period')
    .option('--scenario <name>', 'search the system and the rules of this scenario')
    .option('--flood <name>', 'a saved flood in which no policy may overtop a dam')
    .option('--seed <s>', 'the first seed (default: 1)', wholeNumber(0, seed))
    .option('--seeds <n>', 'how many seeds to merge into one front (default: 1)', wholeNumber(1, seeds))
    .addOption(new Option('--algorithm <name>', 'the way of searching (default: adaptive)').choices(ALGORITHM_NAMES))
    .option('--no-noise', 'switch off the random noise of rules')
    .option('--no-from-current', 'do not try the current rules first')
    .option('--synthetic-members <n>', 'search on this many synthetic versions of the period', wholeNumber(1, members))
    .addOption(new Option('--statistic <name>', statistic).choices(ENSEMBLE_STATISTICS))
    .option('--percentile <p>', 'score what this percentage of the members meet or beat', wholeNumber(1, 99));
}

/** Only what the user has typed: commander gives a `--no-` flag the value true when it is absent. */
export function givenSettings(options: SearchOptions): Partial<Settings> {
  const { scenario, period, testPeriod, seed, seeds, algorithm, syntheticMembers, percentile, flood } = options;
  const given = {
    ...{ scenario, period, seed, seeds, algorithm, syntheticMembers, percentile, flood },
    testPeriod: testPeriod === false ? null : testPeriod,
    statistic: options.statistic ?? (percentile === undefined ? undefined : 'percentile'),
    noise: options.noise === false ? false : undefined,
    fromCurrent: options.fromCurrent === false ? false : undefined,
  };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

export function settingsOf(options: SearchOptions): Settings {
  return settingsSchema.parse({ ...givenSettings(options), evaluations: options.evaluations });
}
