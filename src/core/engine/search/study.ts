/** From a project and the settings of a search to the problem that the search is given. */
import { describeProblem, InputError, refuseProblems } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { geneCount, type Goal, type SearchProblem } from '../../numerics/optimisers.ts';
import { checkStructure } from '../model/checks/structure.ts';
import type { Model, Operation, Period } from '../model/model.ts';
import { choose, pickOperation, choosePeriod, type Resolved } from '../model/scenario.ts';
import { describeObjectives, type ObjectiveInfo } from '../runs/objectives.ts';
import { currentParameters, tryToPrepare } from '../runs/prepare.ts';
import { resolveRequest } from '../runs/request.ts';
import { blackBoxOperation, defaultInputs, unusedInputs, warnOfUnseenHours } from './black-box.ts';
import { warnOfFit } from './fit-warnings.ts';
import { createFloodLimit } from './flood-limit.ts';
import { warnOfPlainRuns } from './likeness.ts';
import { describeCaveats } from './run-warnings.ts';
import { describeStatistic, SEARCH_LIMITS, type Settings } from './settings.ts';
import { parametersUsedBy, seriesToDraw, seriesUsedBy, decisionVariables } from './usage.ts';
import { listValveLevels, type ValveLevel } from './valve-order.ts';

export interface Study {
  /** With its periods named. */
  readonly settings: Settings;
  /** The rules that are tuned. */
  readonly operation: Operation;
  readonly objectives: ObjectiveInfo[];
  readonly problem: SearchProblem;
  readonly valves: ValveLevel[][];
  readonly warnings: string[];
}

type Setting = Pick<Settings, 'scenario' | 'period'>;

/** The project as its scenario has it, and under other rules if they are given. */
export function resolveSetting(
  model: Model,
  series: readonly AnySeries[],
  { scenario, period }: Setting,
  operation?: Operation,
): Resolved {
  return resolveRequest(model, series, { scenario, period, operation });
}

/** What a search of format 1, or a job that it sent to a cluster, has a fingerprint of. This must not change. */
export function format1Basis(model: Model, series: readonly AnySeries[], settings: Settings): object {
  const resolved = resolveSetting(model, series, settings);
  const { step, waterYearStart, elements, derivedSeries, zones, rules, parameters, objectives } = resolved.model;
  const used = parametersUsedBy(resolved.model);
  return {
    model: { step, waterYearStart, derivedSeries, zones, rules, objectives },
    elements: elements.map(({ position, note, guesses, ...element }) => element),
    ranges: parameters.filter(({ name }) => used.has(name)).map(({ name, min, max }) => ({ name, min, max })),
    periods: [resolved.period, model.periods.find(({ name }) => name === settings.testPeriod)],
    series: seriesUsedBy(resolved.model, resolved.series, settings.blackBox?.inputs).map(
      ({ name, start, members }) => ({ name, start, members }),
    ),
  };
}

export function isGoal({ use, limit }: ObjectiveInfo): boolean {
  return use === 'optimise' || limit !== undefined;
}

export function objectiveGoal({ use, direction, epsilon, limit }: ObjectiveInfo): Goal {
  const bound = direction === 'maximise' ? { atLeast: limit } : { atMost: limit };
  return use === 'optimise' ? { direction, epsilon, ...bound } : bound;
}

function defineSearchProblem(model: Model, objectives: readonly ObjectiveInfo[], fromCurrent: boolean): SearchProblem {
  const searched = objectives.filter(({ use }) => use === 'optimise').length;
  if (searched === 0) throw new InputError('There is no objective to optimise. Add one on the Objectives screen.');
  if (searched > SEARCH_LIMITS.objectives) {
    const advice = 'Set the others to be reported only, with a limit if they must be met.';
    throw new InputError(
      `A search optimises at most ${SEARCH_LIMITS.objectives} objectives, not ${searched}. ${advice}`,
    );
  }
  const problem = {
    variables: decisionVariables(model),
    goals: objectives.filter(isGoal).map(objectiveGoal),
    starts: fromCurrent ? [currentParameters(model)] : [],
  };
  if (geneCount(problem) > 0) return problem;
  throw new InputError('There is nothing to tune. Make a number in a rule tunable, and give it a range.');
}

/** A period that was asked for must run. One that was only the default is dropped with a warning. `known` warnings are not repeated. */
function chooseTestPeriod(
  { model, series, period }: Resolved,
  asked: Settings['testPeriod'],
  known: readonly string[],
): [string | null, string[]] {
  const isApart = ({ start, end }: Period): boolean => end < period.start || start > period.end;
  const test = typeof asked === 'string' ? choosePeriod(model, asked) : model.periods.find(isApart);
  if (asked === null || !test) return [null, []];
  const prepared = tryToPrepare(model, series, { period: test.name });
  if (!('problems' in prepared)) {
    const overlap = `The test period “${test.name}” overlaps “${period.name}”, so its scores are no independent test.`;
    const own = describeCaveats(prepared)
      .filter((warning) => !known.includes(warning))
      .map((warning) => (warning.includes(`“${test.name}”`) ? warning : `On “${test.name}”: ${warning}`));
    return [test.name, isApart(test) ? own : [overlap, ...own]];
  }
  const problems = prepared.problems.map((each) => ({ ...each, where: `${each.where}, in the period “${test.name}”` }));
  if (asked !== undefined) refuseProblems(problems);
  return [null, [`The front is not scored on a test period. ${describeProblem(problems[0])}`]];
}

/** Refuses whatever would stop the search or its test later. `saved` are the rules of a search that is resumed. */
export function planStudy(project: Model, stored: readonly AnySeries[], settings: Settings, saved?: Operation): Study {
  const resolved = resolveSetting(project, stored, settings, saved);
  const { series, period } = resolved;
  refuseProblems(checkStructure(resolved.model, series).problems);
  const model =
    settings.blackBox && !saved
      ? { ...resolved.model, ...blackBoxOperation(resolved, settings.blackBox) }
      : { ...resolved.model, ...saved };
  const prepared = tryToPrepare(model, series, { period: period.name });
  if ('problems' in prepared) refuseProblems(prepared.problems);
  const blackBoxInputs = settings.blackBox
    ? (settings.blackBox.inputs ?? defaultInputs(resolveSetting(project, stored, settings).model, series))
    : [];
  const flood = createFloodLimit(project, stored, settings, pickOperation(model));
  const objectives = [...describeObjectives(model, series), ...(flood?.objectives ?? [])];
  const problem = defineSearchProblem(model, objectives, settings.fromCurrent);
  const ofRuns = 'warnings' in prepared ? describeCaveats(prepared) : [];
  const [testPeriod, ofTest] = chooseTestPeriod({ ...resolved, model }, settings.testPeriod, ofRuns);
  const isEnsemble = settings.syntheticMembers !== undefined || ('members' in prepared && prepared.members.length > 1);
  const isStatisticIdle = !isEnsemble && settings.statistic !== 'mean';
  const scenario = settings.scenario && choose(project.scenarios, settings.scenario, 'scenario').name;
  const planned = { ...settings, scenario, period: period.name, testPeriod, ...(flood && { flood: flood.name }) };
  return {
    settings: planned,
    operation: pickOperation(model),
    objectives,
    problem,
    valves: listValveLevels(model),
    warnings: [
      ...warnOfPlainRuns({ settings, operation: model }),
      ...resolved.warnings.map(describeProblem),
      ...ofRuns,
      ...ofTest,
      ...(flood?.warnings ?? []),
      ...(settings.syntheticMembers === undefined ? [] : warnOfFit(seriesToDraw(resolved), model.timeZone)),
      ...(isStatisticIdle
        ? [`There is no ensemble to take ${describeStatistic(settings)} of: each score is of one run.`]
        : []),
      ...(settings.blackBox ? warnOfUnseenHours(resolveSetting(project, stored, settings).model) : []),
      ...unusedInputs(model, blackBoxInputs),
    ],
  };
}
