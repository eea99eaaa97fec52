/** Scores compare only if they are of the same system, years, noise and members. These say where they are not. */
import { listInWords, plural } from '../../base/units.ts';
import type { Operation } from '../model/model.ts';
import { describeStatistic, type Settings } from './settings.ts';

export function noisyRules({ rules }: Operation): string[] {
  return rules.flatMap((rule) => (rule.enabled && 'noise' in rule && rule.noise > 0 ? `“${rule.name}”` : []));
}

const TERMS: ((settings: Settings) => string)[] = [
  ({ scenario }) => (scenario === undefined ? 'for the project as it is' : `for the scenario “${scenario}”`),
  ({ period }) => `on “${period}”`,
  ({ syntheticMembers }) => `on ${syntheticMembers ? plural(syntheticMembers, 'synthetic member') : 'the record'}`,
  (settings) => `by ${describeStatistic(settings)} of the members`,
];

export interface Searched {
  readonly id: string;
  readonly settings: Settings;
  readonly basis: string;
  readonly outdated: boolean;
}

/** Why the searched scores of two fronts do not compare. Empty if they do. */
export function differencesInScoring(first: Searched, second: Searched): string[] {
  const terms = [...TERMS, ({ noise }: Settings) => `${noise ? 'with' : 'without'} random noise`];
  const differences = terms.flatMap((term) => {
    const [own, other] = [term(first.settings), term(second.settings)];
    return own === other ? [] : `Search ${first.id} was scored ${own}, and search ${second.id} ${other}.`;
  });
  const outdated = [first, second].filter((each) => each.outdated).map(({ id }) => `search ${id}`);
  if (outdated.length === 0 || first.basis === second.basis) return differences;
  return [
    ...differences,
    `The project has changed since ${listInWords(outdated)}, or the method has, so the two may be of other systems.`,
  ];
}

/** Why a plain run of one of its policies, as on the Rules screen, does not give the scores of the front. */
export function warnOfPlainRuns({ settings, operation }: { settings: Settings; operation: Operation }): string[] {
  const { noise, syntheticMembers, statistic } = settings;
  const noisy = noise ? [] : noisyRules(operation);
  const differences = [
    noisy.length > 0 && [`leave out the random noise of ${listInWords(noisy)}`, 'add it'],
    syntheticMembers !== undefined && [`are of ${plural(syntheticMembers, 'synthetic member')}`, 'are of the record'],
    statistic !== 'mean' && [`take ${describeStatistic(settings)} of any ensemble`, 'take its mean'],
  ];
  return differences.flatMap((each) =>
    each ? `The search’s scores ${each[0]}. The Rules screen and other runs ${each[1]}, so they can differ.` : [],
  );
}
