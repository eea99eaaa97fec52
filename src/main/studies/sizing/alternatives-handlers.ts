/** Alternatives are the project's scenarios, and their fronts are its saved searches. */
import { z } from 'zod';
import { InputError, messageOf } from '../../../core/base/errors.ts';
import { CancelledError } from '../../../core/base/protocol.ts';
import { formatNumber, plural } from '../../../core/base/units.ts';
import { choose, dailySeries, choosePeriod, type Scenario } from '../../../core/engine/model.ts';
import {
  describeBrokenLimits,
  describeInfeasible,
  isFinished,
  policyOperation,
  resolveSetting,
  settingsSchema,
  countPolicies,
  decisionVariables,
  warnOfPlainRuns,
  type Front,
} from '../../../core/engine/search.ts';
import { geneCount } from '../../../core/numerics/optimisers.ts';
import {
  choiceSchema,
  chosenPolicyIndex,
  buildScorecard,
  withScenarioPolicy,
  type Choice,
  type Entrant,
} from '../../../core/studies/sizing/index.ts';
import { handler, job, workerCountSchema, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import type { Project } from '../../store/project.ts';
import { runSearch } from '../../workbench/search/run.ts';
import { loadFront, searchIds, withSearch } from '../../workbench/search/saved.ts';
import { openSession } from '../../workbench/search/session.ts';

export interface Alternative {
  readonly name: string;
  /** Whether its policy has a number to search. */
  readonly isTunable: boolean;
  /** The latest search that still describes it. */
  readonly front?: Front;
  /** It has been searched, but has changed since. */
  readonly isOutdated: boolean;
  /** What has changed is only the method. */
  readonly byMethod?: true;
}

/** By default, all. */
const names = z.array(z.string()).optional();

const selectionSchema = z.object({
  names,
  choice: choiceSchema.default({ kind: 'compromise' }),
  /** The design flood. */
  flood: z.string().optional(),
  /** Policies picked from a front, which overrule the choice. */
  picks: z.array(z.object({ search: z.string(), policy: z.int().min(0) })).default([]),
});

function isTunable({ model, series }: Project, scenario: string): boolean {
  try {
    const variables = decisionVariables(resolveSetting(model, series, { scenario }).model);
    return geneCount({ variables, goals: [], starts: [] }) > 0;
  } catch (error) {
    // The scorecard says what is wrong with it.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function alternativesOf(project: Project, wanted?: readonly string[]): Alternative[] {
  const { scenarios, periods } = project.model;
  const chosen = wanted ? [...new Set(wanted.map((name) => choose(scenarios, name, 'alternative')))] : scenarios;
  const fronts = searchIds(project).map((id) => loadFront(project, id));
  // A front of other rules or of other years is no measure of the scenario as it stands.
  const isOf = ({ name, period }: Scenario, { settings }: Front): boolean =>
    settings.scenario === name &&
    !settings.blackBox &&
    settings.syntheticMembers === undefined &&
    periods.some((each) => each.name === settings.period) &&
    settings.period === (period ?? choosePeriod(project.model).name);
  return chosen.map((scenario) => {
    const own = fronts.filter((front) => isOf(scenario, front) && countPolicies(front) > 0);
    const front = own.findLast(({ provenance }) => !provenance.outOfDate);
    const { name } = scenario;
    const isOutdated = own.length > 0 && !front;
    const byMethod = isOutdated && own.at(-1)?.provenance.changed.join() === 'method';
    return { name, isTunable: isTunable(project, name), front, isOutdated, ...(byMethod && { byMethod }) };
  });
}

interface Chosen extends Entrant {
  /** The policy's place on the alternative's front. */
  readonly place?: number;
  readonly front?: Front;
  /** Why its policy, or its place beside the others, may not be what was asked for. */
  readonly doubts: string[];
}

function describeChoice({ model }: Project, choice: Choice): string {
  if (choice.kind !== 'best') return 'compromise';
  const objective = model.objectives.find(({ id }) => id === choice.objective);
  if (objective) return `best for ${objective.name.toLowerCase()}`;
  const ids = model.objectives.map(({ id }) => id).join(', ');
  throw new InputError(`There is no objective with the id “${choice.objective}”. The ids are ${ids}.`);
}

/** `longest` is the most evaluations that any of the alternatives has had. */
function doubtSearch({ model }: Project, alternative: Alternative, longest: number): string[] {
  const { front, isTunable, isOutdated, byMethod } = alternative;
  if (isOutdated)
    return [`${byMethod ? 'The method' : 'It'} has changed since it was searched, so its saved policy is shown.`];
  if (!front)
    return isTunable && longest > 0 ? ['It has not been searched, as others have, so its saved policy is shown.'] : [];
  return [
    describeInfeasible(front, model.units),
    front.evaluations < longest &&
      `Its search had ${plural(front.evaluations, 'evaluation')}, and another’s had ${formatNumber(longest)}.`,
    ...warnOfPlainRuns(front),
  ].flatMap((doubt) => doubt || []);
}

function entrantsOf(project: Project, { names, choice, picks }: z.infer<typeof selectionSchema>): Chosen[] {
  const described = describeChoice(project, choice);
  const alternatives = alternativesOf(project, names);
  const longest = Math.max(0, ...alternatives.map(({ front }) => front?.evaluations ?? 0));
  return alternatives.map((alternative) => {
    const { name, front, isTunable } = alternative;
    const picked = picks.find(({ search, policy }) => search === front?.id && policy < countPolicies(front))?.policy;
    const place = picked ?? (front && chosenPolicyIndex(front, choice));
    const doubts = choice.kind === 'saved' && picked === undefined ? [] : doubtSearch(project, alternative, longest);
    if (!front || place === undefined) {
      if (front && choice.kind === 'best')
        doubts.push(`Its front has no policy that is ${described}, so its saved policy is shown.`);
      return { name, front, doubts, policy: isTunable ? 'saved policy' : 'nothing to tune' };
    }
    return {
      name,
      front,
      place,
      doubts: [...doubts, ...describeBrokenLimits(front, place, project.model.units)],
      operation: policyOperation(front, place),
      policy: picked === undefined ? described : 'picked',
    };
  });
}

const searchSchema = z.object({
  names,
  evaluations: settingsSchema.shape.evaluations,
  seed: settingsSchema.shape.seed,
  workers: workerCountSchema,
  live: z.boolean().default(false),
});

/** One search for each alternative that lacks one. Cancelled, it keeps what it has, and goes on from there next time. */
async function searchAlternatives(input: z.infer<typeof searchSchema>, context: Context<Front>): Promise<Front[]> {
  const { project } = context;
  const { evaluations, seed, live } = input;
  if (project.readOnly) throw new InputError(`${project.readOnly} A search could not be kept.`);
  const isSameSeed = (front: Front): boolean => front.settings.seed === seed && front.settings.seeds === 1;
  const pending = alternativesOf(project, input.names).filter(
    ({ isTunable, front }) =>
      isTunable && !(front && isSameSeed(front) && isFinished(front) && front.evaluations >= evaluations),
  );
  const workers = context.workers(input.workers);
  const found: Front[] = [];
  for (const [index, { name, front }] of pending.entries()) {
    if (context.signal.aborted) break;
    const progress: Context<Front>['progress'] = ({ fraction, message, partial }) =>
      context.progress({
        fraction: fraction === undefined ? undefined : (index + fraction) / pending.length,
        message: message && `${name}: ${message}`,
        partial,
      });
    const own = { ...context, progress };
    const resumed = front && isSameSeed(front) && front.evaluations < evaluations ? front : undefined;
    const settings = {
      ...(resumed?.settings ?? settingsSchema.parse({ scenario: name, seed, evaluations })),
      evaluations,
    };
    try {
      const search = async (id: string): Promise<Front> =>
        runSearch(await openSession(project, workers, settings, resumed?.operation), { id, resumed, live }, own);
      found.push(await withSearch(project, resumed?.id, search));
    } catch (error) {
      if (error instanceof CancelledError) break;
      throw error instanceof InputError ? new InputError(`${name}: ${messageOf(error)}`) : error;
    }
  }
  return found;
}

export const alternativeHandlers = {
  'sizing.alternatives': handler(z.object({ names }), (input, { project }) => alternativesOf(project, input.names)),

  'sizing.search': job('Searching the alternatives', searchSchema, searchAlternatives),

  /** Runs each alternative under its chosen policy. Those from a front have `places` on it, and `operations`. */
  'sizing.scorecard': handler(selectionSchema, async (input, context) => {
    const { model, series } = context.project;
    const chosen = entrantsOf(context.project, input);
    const flood = input.flood && choose(model.floods ?? [], input.flood, 'flood').name;
    const workers = context.workers();
    const columns = await Promise.all(
      chosen.map(async ({ front, place, doubts, ...entrant }) => {
        const column = await workers.run('sizing.score', {
          model: share(model),
          series: share(series),
          entrant: { ...entrant, flood },
        });
        return { ...column, warnings: [...doubts, ...column.warnings] };
      }),
    );
    const [places, operations] = [chosen.map(({ place }) => place), chosen.map(({ operation }) => operation)];
    return { ...buildScorecard(model, series, columns), places, operations };
  }),

  /** The chosen policies become those that the scenarios run under everywhere. */
  'sizing.keep': handler(selectionSchema, (input, { project }) => {
    const kept = entrantsOf(project, input).flatMap(({ name, operation }) => (operation ? { name, operation } : []));
    if (kept.length === 0) throw new InputError('No alternative has a searched policy to keep. Search them first.');
    const model = kept.reduce(
      (sofar, { name, operation }) => withScenarioPolicy(sofar, dailySeries(project), name, operation),
      project.model,
    );
    project.edit({ label: 'Keep the chosen policies', model });
    return kept.map(({ name }) => name);
  }),
};
