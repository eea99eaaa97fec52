/** A variable against its record: over the whole run, in each year and in each season. */
import { mean } from '../../../base/arrays.ts';
import { MONTH_NAMES, type Timeline } from '../../../base/time.ts';
import { completePairs, kge, nse, relativeBias, rmse } from '../../../numerics/learning.ts';
import type { ComparedVariable, Scores } from './result.ts';

const FIRST_MONTHS = [12, 3, 6, 9];
const shortName = (month: number): string => MONTH_NAMES[(month - 1) % 12].slice(0, 3);

/** A step counts in the year and the season in which it begins. A ratio of means says nothing where zero is a datum. */
export function scoreVariable(
  recorded: Float64Array,
  simulated: Float64Array,
  { dates, edges, first }: Timeline,
  { yearStart, hasDatum }: { yearStart: number; hasDatum: boolean },
): Pick<ComparedVariable, 'whole' | 'years' | 'seasons'> {
  function score(include?: (step: number) => boolean): Scores {
    const pairs = completePairs(recorded, simulated, include);
    return {
      steps: pairs.observed.length,
      recorded: mean(pairs.observed),
      simulated: mean(pairs.modelled),
      rmse: rmse(pairs),
      nse: nse(pairs),
      kge: hasDatum ? NaN : kge(pairs),
      bias: hasDatum ? NaN : relativeBias(pairs),
    };
  }
  const starts = Array.from(recorded, (_, step) => dates[edges[step] - first]);
  // A water year is named by the calendar year in which it ends.
  const years = starts.map(({ year, month }) => (yearStart > 1 && month >= yearStart ? year + 1 : year));
  const hasRecord = ({ steps }: Scores): boolean => steps > 0;
  return {
    whole: score(),
    years: [...new Set(years)].map((year) => ({ year, ...score((step) => years[step] === year) })).filter(hasRecord),
    seasons: FIRST_MONTHS.map((month) => ({
      season: `${shortName(month)}–${shortName(month + 2)}`,
      ...score((step) => (starts[step].month - month + 12) % 12 < 3),
    })).filter(hasRecord),
  };
}
