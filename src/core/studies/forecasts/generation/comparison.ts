import { extent, mean, range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import { isoDate, toDay, type Day } from '../../../base/time.ts';
import { listInWords, plural } from '../../../base/units.ts';
import {
  CALENDAR_DAYS,
  createCalendar,
  observedSpan,
  recordOrigin,
  poolImportances,
  type DailyRecord,
} from '../../../inflows/learned.ts';
import {
  adjustedR2,
  lowestFirst,
  mape,
  meanError,
  mspe,
  completePairs,
  pearson,
  relativeErrors,
  rmse,
  skillScore,
  undefinedScoreWarnings,
  type Pairs,
} from '../../../numerics/learning.ts';
import { present, standardDeviation } from '../../../numerics/statistics.ts';
import { daysNearZero } from './fitting.ts';
import { GENERATION_LABELS, type GenerationModelId } from './models.ts';
import type { GenerationComparison, GenerationScores } from './results.ts';
import { yearEdges, type WindowResult } from './trials.ts';

function fitMeasures(
  pairs: Pairs,
  inputs: number,
): Pick<GenerationScores, 'days' | 'r' | 'adjustedR2' | 'mape' | 'mspe'> {
  return {
    days: pairs.observed.length,
    r: pearson(pairs),
    adjustedR2: adjustedR2(pairs, inputs),
    mape: mape(pairs),
    mspe: mspe(pairs),
  };
}

function nearZeroWarning(name: string, observed: Float64Array): string[] {
  const [near, zeros] = [daysNearZero(observed), observed.filter((value) => value === 0).length];
  if (near === 0) return [];
  const problem =
    zeros > 0
      ? `is zero on ${plural(zeros, 'test day')}, so MAPE and MSPE are not defined`
      : `is near zero on ${plural(near, 'test day')}, which makes MAPE and MSPE meaningless`;
  return [`“${name}” ${problem}. The models are ranked by RMSE instead.`];
}

/** `results` are of every window, oldest first, and include the calendar mean's. */
export function gatherGeneration(
  record: DailyRecord,
  settings: GenerationComparison['settings'],
  ids: readonly GenerationModelId[],
  results: readonly WindowResult[],
): GenerationComparison {
  const [{ dates }, { name, values }] = [record.calendar, record.channels[0]];
  const byModel = Map.groupBy(results, ({ id }) => id);
  const joined = (id: GenerationModelId): Float64Array => {
    const modelled = new Float64Array(values.length).fill(NaN);
    for (const window of byModel.get(id) ?? [])
      window.days.forEach((day, row) => (modelled[day] = window.modelled[row]));
    return modelled;
  };
  const [calendar, testFrom] = [joined('calendar'), toDay(settings.testFrom)];
  const { start, last, cut } = observedSpan(
    record,
    dates.findIndex((date) => date >= testFrom),
  );
  const edges = yearEdges(testFrom, dates[last]);
  const models = ids.map((id): GenerationScores => {
    const [windows, modelled] = [byModel.get(id) ?? [], joined(id)];
    const { inputs, members } = windows[windows.length - 1];
    const pairs = completePairs(values, modelled);
    if (pairs.observed.length === 0)
      throw new InputError(`From ${settings.testFrom} on, no day of “${name}” has all its drivers' values.`);
    const inYear = (year: number): Pairs =>
      completePairs(values, modelled, (day) => dates[day] >= edges[year] && dates[day] < edges[year + 1]);
    // The calendar mean has one input, the date.
    const inputCount = Math.max(inputs.length, 1);
    const calendarError = rmse(completePairs(values, calendar, (day) => !Number.isNaN(modelled[day])));
    return {
      id,
      ...fitMeasures(pairs, inputCount),
      rmse: rmse(pairs),
      bias: meanError(pairs),
      skill: skillScore(rmse(pairs) ** 2, calendarError ** 2, mean(pairs.observed) ** 2),
      members,
      years: range(edges.length - 1).map((year) => ({
        from: isoDate(edges[year]),
        ...fitMeasures(inYear(year), inputCount),
      })),
      importances: poolImportances(windows.flatMap(({ losses }) => losses)),
    };
  });
  const nearZero = nearZeroWarning(name, completePairs(values, calendar).observed);
  const rankedBy = nearZero.length > 0 ? 'rmse' : 'mape';
  const [fewest, most] = extent(models.map(({ days }) => days));
  const compared = ids.map(joined);
  const isShared = (day: number): boolean => compared.every((modelled) => !Number.isNaN(modelled[day]));
  const inputs = [...new Set(results.findLast(({ id }) => id !== 'calendar')?.inputs)];
  const isUnused = (driver: string): boolean =>
    inputs.length > 0 && !inputs.some((input) => input.startsWith(`${driver}, `));
  const unused = record.channels.slice(1).flatMap((driver) => (isUnused(driver.name) ? `“${driver.name}”` : []));
  return {
    origin: recordOrigin(record),
    settings,
    models: lowestFirst(models, ({ id }) => ({ mape, rmse })[rankedBy](completePairs(values, joined(id), isShared))),
    rankedBy,
    inputs,
    warnings: [
      ...nearZero,
      ...(fewest < most
        ? [
            `Gaps in the weather leave the models between ${fewest} and ${plural(most, 'test day')} each. Their errors are over their own days, and they are ranked on the days they share.`,
          ]
        : []),
      ...models.flatMap(({ id, r, adjustedR2: adjusted }) =>
        undefinedScoreWarnings(
          `“${GENERATION_LABELS[id]}”`,
          { R: r, 'Adjusted R²': adjusted },
          completePairs(values, joined(id)),
        ),
      ),
      ...(models.some(({ skill }) => Number.isNaN(skill))
        ? ['Skill is not defined: the calendar mean makes no error.']
        : []),
      ...(unused.length > 0 ? [`Too weakly correlated to be an input: ${listInWords(unused)}.`] : []),
    ],
    start,
    observed: cut(values),
    hindcasts: [...byModel.keys()].map((id) => ({ id, forecasts: cut(joined(id)) })),
  };
}

export function describeTest({ testFrom, yearsAhead }: GenerationComparison['settings']): string {
  if (!yearsAhead) return `trained before ${testFrom} and tested on all that follows`;
  return `tested on each year from ${testFrom}, trained afresh ${plural(yearsAhead, 'year')} ahead`;
}

export function describeGenerationModel({ id, members }: Pick<GenerationScores, 'id' | 'members'>): string {
  const share = (member: (typeof members)[number]): string =>
    `${Math.round(100 * member.weight)} % ${GENERATION_LABELS[member.id].toLowerCase()}`;
  return id === 'hybrid' ? `Hybrid: ${members.map(share).join(', ')}` : GENERATION_LABELS[id];
}

/** The mean and the standard deviation of |error / observed|, in %, on each of the year's 365 days. */
export function errorByCalendarDay(start: Day, pairs: Pairs): { means: number[]; deviations: number[] } {
  const [{ days }, errors] = [createCalendar(start, start + pairs.observed.length - 1), relativeErrors(pairs)];
  const groups = Map.groupBy(errors, (_, index) => days[index]);
  const byDay = range(CALENDAR_DAYS).map((day) =>
    present(Float64Array.from(groups.get(day) ?? [], (error) => 100 * error)),
  );
  return { means: byDay.map(mean), deviations: byDay.map(standardDeviation) };
}
