import { describeProblem, InputError, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { onOrAt } from '../../base/time.ts';
import { createSeriesReader, type SeriesReader } from '../scope/series-reader.ts';
import type { SeriesUse } from './checks/context.ts';
import { checkStructure } from './checks/structure.ts';
import type { Model, Period, Scenario } from './model.ts';
import { inPeriod, timelineOf } from './periods.ts';
import { resolveScenario } from './scenario.ts';

export const stopsARun = ({ warning }: Problem): boolean => !warning;

const isOfOperation = ({ path }: Problem): boolean => path?.[0] === 'rules' || path?.[0] === 'zones';

/** Reads every series that a run will, and says where one is too short or has a gap. */
export function checkCoverage(uses: readonly SeriesUse[], reader: SeriesReader): Problem[] {
  // One gap is one problem, however many rules read the series.
  const problems = new Map<string, Problem>();
  for (const { where, path, expression, archive, refuses } of uses) {
    try {
      if (archive !== undefined) {
        reader.archive(archive);
        continue;
      }
      for (const values of reader.read(expression).filter(() => refuses)) {
        const step = values.findIndex((value) => refuses?.(value) !== undefined);
        if (step >= 0)
          throw new InputError(`In its series ${onOrAt(reader.timeline, step)}, ${refuses?.(values[step])}`);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!problems.has(error.message)) problems.set(error.message, { where, path, message: error.message });
    }
  }
  const skipped = reader.members().skipped.map((message) => ({ where: 'Ensemble', message, warning: true }));
  return [...problems.values(), ...skipped];
}

/** Such as a design flood's, which the project's own series need not cover. It is checked with each scenario. */
export function isLeftToScenarios({ periods, scenarios }: Model, period: Period): boolean {
  const bringsInflows = ({ inflows, changes }: Scenario): boolean => inflows !== undefined || changes.length > 0;
  return period !== periods[0] && scenarios.some((each) => each.period === period.name && bringsInflows(each));
}

function checkPeriods(model: Model, series: readonly AnySeries[]): Problem[] {
  const { problems, uses } = checkStructure(model, series);
  if (problems.some(stopsARun)) return problems;
  const known = new Set(problems.map(describeProblem));
  const coverage = model.periods.flatMap((period) => {
    if (isLeftToScenarios(model, period)) return [];
    // What suits the project's step may not suit the period's own.
    const atItsStep = period.step ? checkStructure(inPeriod(model, period), series).problems : [];
    const reader = createSeriesReader(series, model.derivedSeries, timelineOf(model, period));
    return [...atItsStep.filter((problem) => !known.has(describeProblem(problem))), ...checkCoverage(uses, reader)].map(
      (problem) =>
        model.periods.length > 1 ? { ...problem, where: `${problem.where}, in the period “${period.name}”` } : problem,
    );
  });
  return [...problems, ...coverage];
}

/** Every problem of the model in each of its periods. Those of a scenario are warnings: they stop only that one. */
export function checkModel(model: Model, series: readonly AnySeries[]): Problem[] {
  const problems = checkPeriods(model, series);
  if (problems.some(stopsARun)) return problems;
  const known = new Set(problems.map(describeProblem));
  const ofScenarios = model.scenarios.flatMap((scenario, index) => {
    const place = { where: `Scenario “${scenario.name}”`, path: ['scenarios', index], warning: true };
    try {
      const resolved = resolveScenario(model, series, scenario);
      const found = checkPeriods({ ...resolved.model, periods: [resolved.period] }, resolved.series).filter(
        (problem) => stopsARun(problem) || (isOfOperation(problem) && !known.has(describeProblem(problem))),
      );
      return [...resolved.warnings, ...found].map(({ where, message }) => ({
        ...place,
        message: `${where}: ${message}`,
      }));
    } catch (error) {
      if (error instanceof InputError) return { ...place, message: error.message };
      throw error;
    }
  });
  return [...problems, ...ofScenarios];
}
