/** The three criteria of Hashimoto, Stedinger and Loucks (1982). A failure is a step below the target. */
import { variableOf } from '../../schema/values.ts';
import { VARIABLES } from '../../schema/variables.ts';
import { mapProbe, type Probe } from '../../scope/probe.ts';
import { evenedOut, type Caveat, type RunCalendar } from '../caveats.ts';
import { defineObjective, type ObjectiveScope, type Start } from '../definition.ts';
import { spellsBeyond, supplyTarget, targetFields, type Spells, type Target } from '../spells.ts';

const common = {
  fields: targetFields,
  caveats: (_: Target, run: RunCalendar): Caveat[] => [evenedOut(run)],
  create: (start: Start): Target =>
    start.diversion === undefined && start.power > 0
      ? { of: variableOf(undefined, 'power'), target: start.power }
      : supplyTarget(start),
};

/** Time is counted step by step. Failures are counted on days, or there would be more of them at a shorter step. */
function failures(judgedOn: 'days' | 'steps', from: (spells: Spells, runDays: number) => number) {
  return ({ of, target }: Target, scope: ObjectiveScope): Probe<number> =>
    mapProbe(spellsBeyond(scope, of, 'below', target, judgedOn), (spells) => from(spells, scope.timeline.length));
}

export const reliability = defineObjective({
  ...common,
  kind: 'reliability',
  title: 'Reliability',
  group: 'Supply',
  help: 'The share of the time without failure.',
  sentence: 'The share of the time that {of} reaches {target}.',
  direction: () => 'maximise',
  quantity: () => 'fraction',
  score: failures('steps', ({ days }, runDays) => Math.max(1 - days / runDays, 0)),
});

export const resilience = defineObjective({
  ...common,
  kind: 'resilience',
  title: 'Resilience',
  group: 'Supply',
  help: 'How soon a failure ends: one over the mean length of the failures, in steps, or in days where steps are shorter. With none it is 100 %.',
  sentence: 'The chance that {of} recovers in the next step, when it is below {target}.',
  direction: () => 'maximise',
  quantity: () => 'fraction',
  score: failures('days', ({ count, steps }) => (steps === 0 ? 1 : count / steps)),
});

export const vulnerability = defineObjective({
  ...common,
  kind: 'vulnerability',
  title: 'Vulnerability',
  group: 'Supply',
  help: 'How deep a failure goes: the worst shortfall of each, averaged over the failures, and on daily values where steps are shorter. With none it is 0.',
  sentence: 'How far {of} falls below {target} at the worst of a failure.',
  direction: () => 'minimise',
  quantity: ({ of }) => VARIABLES[of.variable].quantity,
  score: failures('days', ({ count, depth }) => (count === 0 ? 0 : depth / count)),
});
