import { z } from 'zod';
import { range } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { CancelledError, parseOrRefuse } from '../../../core/base/protocol.ts';
import { nameSchema, pickOperation, policySchema, signalSchema } from '../../../core/engine/model.ts';
import {
  bestCompromise,
  describeBrokenLimits,
  describeInfeasible,
  differencesInScoring,
  findPolicy,
  mergeSeedFronts,
  haveSameObjectives,
  isFinished,
  policyOperation,
  resolveSetting,
  policyRow,
  listSeeds,
  settingsSchema,
  countPolicies,
  warnOfPlainRuns,
  withAdopted,
  withSavedPolicy,
  type Front,
  type Searched,
} from '../../../core/engine/search.ts';
import { seedOutcomeSchema, suitsProblem, type SeedOutcome } from '../../../core/numerics/optimisers.ts';
import { searchStudy } from '../../../core/studies/search.ts';
import { handler, job, noInput, workerCountSchema, type Context } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { freshProvenance } from '../../workbench/results/saved.ts';
import { advanceSeeds, refuseUnscored, runNewSearch, runSearch, startSeed } from '../../workbench/search/run.ts';
import { isRunning, loadFront, removeSearch, saveSearch, searchIds, withSearch } from '../../workbench/search/saved.ts';
import { completeFront, openSession } from '../../workbench/search/session.ts';
import { runStressTest, stressSchema } from './stress-handlers.ts';

const id = z.string().max(20);
const settings = settingsSchema;
const workers = workerCountSchema;
const live = z.boolean().default(false);
const operation = policySchema.omit({ name: true });
const POLICIES_PROBED = 40;

function loadCurrentFront({ project }: Pick<Context, 'project'>, id: string): Front {
  const { provenance, ...front } = loadFront(project, id);
  const undo = provenance.changed.includes('method') ? '' : ', or undo the change';
  if (provenance.outOfDate) throw new InputError(`Search ${id}: ${provenance.outOfDate} Start a new search${undo}.`);
  return front;
}

export const searchHandlers = {
  'search.run': job('Searching', z.strictObject({ settings, workers, live }), runNewSearch),

  /** To its own number of evaluations, or to another. It ends as it would have without the break. */
  'search.resume': job(
    'Searching',
    z.strictObject({ id, evaluations: settings.shape.evaluations.optional(), workers, live }),
    (input, context: Context<Front>) =>
      withSearch(context.project, input.id, async (id) => {
        const resumed = loadCurrentFront(context, id);
        const wanted = { ...resumed.settings, evaluations: input.evaluations ?? resumed.settings.evaluations };
        const session = await openSession(context.project, context.workers(input.workers), wanted, resumed.operation);
        return runSearch(session, { id, resumed, live: input.live }, context);
      }),
  ),

  /** One of the seeds, for `search.merge`. Nothing is saved. */
  'search.seed': job(
    'Searching',
    z.strictObject({ settings, seed: z.int(), workers }),
    async (input, context): Promise<SeedOutcome> => {
      const session = await openSession(context.project, context.workers(input.workers), input.settings);
      const outcome = startSeed(session, input.seed);
      await advanceSeeds(session, [outcome], context);
      if (outcome.state.evaluations < input.settings.evaluations) throw new CancelledError();
      return outcome;
    },
  ),

  'search.merge': job(
    'Merging seeds',
    z.strictObject({ settings, outcomes: z.array(z.unknown()), workers }),
    (input, context) =>
      withSearch(context.project, undefined, async (id) => {
        const session = await openSession(context.project, context.workers(input.workers), input.settings);
        const { study, basis } = session;
        const given = input.outcomes.map((each, index) =>
          parseOrRefuse(seedOutcomeSchema, each, `Result ${index + 1}`),
        );
        const outcomes = listSeeds(study.settings).map((seed) => {
          const outcome = given.find(({ state }) => state.seed === seed);
          if (!outcome) throw new InputError(`There is no result for seed ${seed}.`);
          const { algorithm, evaluations } = outcome.state;
          const isSame = algorithm === study.settings.algorithm && evaluations === study.settings.evaluations;
          if (isSame && suitsProblem(outcome, study.problem)) return outcome;
          throw new InputError(`The result for seed ${seed} is of another search.`);
        });
        refuseUnscored(session, outcomes);
        const merged = mergeSeedFronts(study, outcomes, { id, basis, seconds: 0, convergence: [] });
        const front = await completeFront(session, merged, outcomes);
        saveSearch(context.project, session.contents, front, outcomes);
        return { ...front, provenance: freshProvenance(session.contents, searchStudy, front) };
      }),
  ),

  /** Oldest first. */
  'search.list': handler(noInput, (_, { project }) =>
    searchIds(project).map((id) => {
      const front = loadFront(project, id);
      const { settings, basis, evaluations, objectives, provenance } = front;
      const state = {
        finished: isFinished(front),
        running: isRunning(project, id),
        outdated: provenance.outOfDate !== undefined,
      };
      return { id, settings, basis, evaluations, objectives, provenance, policies: countPolicies(front), ...state };
    }),
  ),

  'search.get': handler(z.strictObject({ id }), (input, { project }) => loadFront(project, input.id)),

  /** One policy of a front, counted from 1, with the reasons to doubt its scores. By default, the compromise. */
  'search.policy': handler(z.strictObject({ id, policy: z.int().min(1).optional() }), (input, { project }) => {
    const front = loadFront(project, input.id);
    if (!front.feasible && input.policy === undefined && countPolicies(front) > 0)
      throw new InputError(
        `${describeInfeasible(front, project.model)} To take one of them anyway, name it (--policy).`,
      );
    const policy = input.policy ?? (bestCompromise(front, range(countPolicies(front))) ?? 0) + 1;
    if (policy > countPolicies(front))
      throw new InputError(`Search ${front.id} has no policy ${policy}: it has ${countPolicies(front)}.`);
    const changed =
      front.provenance.changed.join() === 'method'
        ? `The method has changed since search ${front.id}, so the policy may score differently now.`
        : `The project has changed since search ${front.id}. The policy brings the rules as they were then.`;
    const warnings = [
      ...(front.provenance.outOfDate ? [changed] : []),
      ...(front.feasible ? [] : [describeInfeasible(front, project.model.units)]),
      ...describeBrokenLimits(front, policy - 1, project.model.units),
      ...warnOfPlainRuns(front),
    ];
    return { policy, settings: front.settings, operation: policyOperation(front, policy - 1), warnings };
  }),

  /** If the current rules are a policy of a saved search: why they score otherwise there than in a plain run. */
  'search.ofCurrentRules': handler(noInput, (_, { project }) => {
    const fronts = searchIds(project).map((each) => loadFront(project, each));
    const origin = fronts.findLast(
      (front) => front.settings.scenario === undefined && findPolicy(front, project.model) !== undefined,
    );
    const warnings = origin ? warnOfPlainRuns(origin) : [];
    return { warnings: warnings.map((line) => `These rules are a policy of search ${origin?.id}. ${line}`) };
  }),

  'search.remove': handler(z.strictObject({ id }), (input, { project }) =>
    withSearch(project, input.id, async (id) => removeSearch(project, id)),
  ),

  'search.compare': handler(z.strictObject({ ids: z.tuple([id, id]) }), ({ ids }, context) => {
    const [first, second] = ids.map((each) => loadFront(context.project, each));
    if (!haveSameObjectives(first, second)) throw new InputError('The two searches have different objectives.');
    const dated = (front: typeof first): Searched => ({ ...front, outdated: front.provenance.outOfDate !== undefined });
    const differences = differencesInScoring(dated(first), dated(second));
    if (differences.length > 0) throw new InputError(`The two fronts do not compare. ${differences.join(' ')}`);
    const empty = [first, second].find((front) => !front.feasible);
    if (empty) throw new InputError(`Search ${empty.id} has no feasible policy to compare.`);
    return context.workers(1).run('search.compare', { fronts: [first, second] });
  }),

  /** By parameter and objective, at policies spread over the front. */
  'search.influence': job('Measuring what matters', z.strictObject({ id }), (input, context) => {
    const { model, series } = context.project;
    const front = loadCurrentFront(context, input.id);
    const count = Math.min(POLICIES_PROBED, countPolicies(front));
    if (count === 0) throw new InputError(`Search ${front.id} has found no policy yet.`);
    const policies = range(count).map((index) =>
      policyRow(front.parameters, Math.floor(((index + 0.5) * countPolicies(front)) / count)),
    );
    const plan = share({ model, settings: front.settings, operation: front.operation });
    return context.workers(1).run('search.influence', { plan, series: share(series), policies });
  }),

  /** The current rules, the saved policies and recorded operation, scored as that search scores its own. */
  'search.marks': handler(z.strictObject({ settings }), async (input, context) => {
    const { model, series } = context.project;
    const current = pickOperation(resolveSetting(model, series, input.settings).model);
    const operations = [current, ...model.policies.map(pickOperation)];
    const shared = { model: share(model), series: share(series) };
    const scores = await context.workers(1).run('search.marks', { ...shared, ...input, operations });
    const names = ['The current rules', ...model.policies.map(({ name }) => `“${name}”`), 'Recorded operation'];
    return {
      warnings: scores.flatMap(({ problem }, index) =>
        problem ? `${names[index]} cannot be marked on this front. ${problem}` : [],
      ),
      current: { ...scores[0], operation: current },
      saved: model.policies.map(({ name }, index) => ({
        ...scores[index + 1],
        name,
        operation: operations[index + 1],
      })),
      recorded: scores[operations.length],
    };
  }),

  'search.trace': handler(
    z.strictObject({ settings, operation, period: nameSchema.optional(), signals: z.array(signalSchema).max(20) }),
    (input, { project, interactive, progress }) =>
      interactive.run(
        'search.trace',
        { model: share(project.model), series: share(project.series), ...input },
        progress,
      ),
  ),

  'search.adopt': handler(z.strictObject({ operation, scenario: nameSchema.optional() }), (input, { project }) =>
    project.edit({
      label: 'Adopt a policy',
      model: withAdopted(project.model, project.series, input.operation, input.scenario),
    }),
  ),

  'search.shortlist': handler(z.strictObject({ operation, name: nameSchema.trim().min(1) }), (input, { project }) =>
    project.edit({ label: 'Shortlist a policy', model: withSavedPolicy(project.model, input.name, input.operation) }),
  ),

  'search.stress': job('Stress-testing', stressSchema, runStressTest),

  'search.checkGenerator': job(
    'Fitting the generator',
    z.strictObject({ scenario: nameSchema.optional(), seed: settings.shape.seed }),
    (input, { project, workers }) =>
      workers(1).run('search.checkGenerator', { model: share(project.model), series: share(project.series), ...input }),
  ),
};
