/** A scenario replays a reservoir's record by an override at the top of its stack, which belongs to no policy. */
import { InputError, type Problem } from '../../base/errors.ts';
import { ruleSchema, type Rule } from '../rules/registry.ts';
import { ofKind } from '../schema/elements/index.ts';
import { LIMITS } from '../schema/limits.ts';
import { stableId } from './ids.ts';
import type { Model } from './model.ts';

const REPLAY_ID = 'replay:';

export const isScenarioReplay = ({ id }: Rule): boolean => id.startsWith(REPLAY_ID);

/** A replay has no card, and moves the other rules down. The links of warnings must lead to their own cards. */
export function placedInPolicy(problems: readonly Problem[], { rules }: Model): Problem[] {
  const count = rules.filter(isScenarioReplay).length;
  return problems.map((problem) => {
    const [list, index, ...within] = problem.path ?? [];
    if (list !== 'rules' || typeof index !== 'number') return problem;
    return { ...problem, path: index < count ? undefined : [list, index - count, ...within] };
  });
}

interface ReleaseRecord {
  readonly variable: 'release' | 'outflow';
  readonly series: string;
}

/** That of the release itself is the better, since it leaves the spill to the physics. */
function findReleaseRecord({ observations }: Model, reservoir: string): ReleaseRecord | undefined {
  return (['release', 'outflow'] as const)
    .flatMap((variable) =>
      observations
        .filter(({ of }) => of.element === reservoir && of.variable === variable)
        .map(({ series }) => ({ variable, series })),
    )
    .at(0);
}

export function replayableReservoirs(model: Model): string[] {
  return ofKind(model.elements, 'reservoir').flatMap(({ name }) => (findReleaseRecord(model, name) ? name : []));
}

/** They hold in all the periods, since a search is tested in another than its own. */
export function replayRules(model: Model, reservoirs: readonly string[]): Rule[] {
  const dates = model.periods.flatMap(({ start, end }) => [start, end]).sort();
  return [...new Set(reservoirs)].map((name) => {
    const reservoir = ofKind(model.elements, 'reservoir').find((each) => each.name === name);
    if (!reservoir) throw new InputError(`There is no reservoir “${name}” to replay.`);
    const record = findReleaseRecord(model, name);
    if (!record) {
      throw new InputError(
        `${name} has no record of its release or its outflow to replay. Add one to the records of operation, on Objectives.`,
      );
    }
    return ruleSchema.parse({
      kind: 'override',
      id: (REPLAY_ID + stableId(reservoir)).slice(0, LIMITS.nameLength),
      name: 'Replay of the record',
      reservoir: name,
      first: dates.at(0),
      last: dates.at(-1),
      limit: 'exactly',
      flow: { kind: 'series', name: record.series },
      replays: record.variable,
    });
  });
}
