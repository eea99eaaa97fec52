/** The checks of a model, and what only running it can show. */
import { InputError, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { checkModel, isLeftToScenarios, stopsARun } from '../model/check.ts';
import type { Model, Period } from '../model/model.ts';
import { listSubjects, placesOfAmounts } from '../model/subjects.ts';
import { faultsProbe } from './faults.ts';
import { objectivesProbe } from './objectives.ts';
import { prepare, runProbe } from './prepare.ts';

/** The first alone: after a formula has had no value, the rest of the run means nothing. */
function firstFault(model: Model, series: readonly AnySeries[], period: Period): Problem[] {
  try {
    const prepared = prepare(model, series, { period });
    // This builds the objectives' formulas, so that they are watched too.
    objectivesProbe(prepared);
    return runProbe(prepared, faultsProbe(prepared)).flat().slice(0, 1);
  } catch (error) {
    if (error instanceof InputError) return [{ where: 'Run', message: error.message }];
    throw error;
  }
}

/** A model with formulas is run in each period, until one of them has no value. */
export function checkByTrial(model: Model, series: readonly AnySeries[]): Problem[] {
  const problems = checkModel(model, series);
  const formulas = placesOfAmounts(listSubjects(model), ({ kind }) => kind === 'formula');
  if (problems.some(stopsARun) || formulas.length === 0) return problems;
  for (const period of model.periods.filter((each) => !isLeftToScenarios(model, each))) {
    const faults = firstFault(model, series, period);
    const inPeriod = model.periods.length > 1 ? `, in the period “${period.name}”` : '';
    if (faults.length > 0)
      return [...faults.map((fault) => ({ ...fault, where: fault.where + inPeriod })), ...problems];
  }
  return problems;
}
