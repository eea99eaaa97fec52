/** Values that were filled in from later ones carry the future back, so they are filled again from what came before. */
import { unlessRefused } from '../../base/errors.ts';
import { lastDay, markedSteps, marksOfMember, valuesBetween, type Filled, type Series } from '../../base/series.ts';
import { plural } from '../../base/units.ts';
import { fillSeries, observedValues, type Fill } from '../../numerics/statistics.ts';
import type { Caveat } from '../catchments/caveats.ts';

/** Projects hold how a value was filled only in these words. */
const BRIDGED = /^(Interpolated|Mean of 28 February and 1 March)/;
const FITTED = /^(Seasonal mean|Regression on )/;

/** The fills to try in place of a fitted one, best first. */
function refits(method: string, others: readonly Series[]): Fill['method'][] {
  const listed = `, ${/^Regression on (.*), efficiency/.exec(method)?.[1] ?? ''}, `;
  const isListed = (name: string): boolean =>
    [`, ${name}, `, `, ${name} and `, ` and ${name}, `].some((words) => listed.includes(words));
  const names = others.map(({ name }) => name).filter(isListed);
  return [...(names.length > 0 ? [{ kind: 'regression' as const, names }] : []), { kind: 'seasonal' }];
}

function asObserved(series: Series): Series {
  return { ...series, members: series.members.map((_, member) => observedValues(series, member)), filled: [] };
}

function refitted(observed: Series, method: Fill['method'], others: readonly Series[]): Series {
  const sources = method.kind === 'regression' ? others.filter(({ name }) => method.names.includes(name)) : [];
  return unlessRefused(() => fillSeries(observed, { method }, sources.map(asObserved)).series) ?? observed;
}

/** `series` and `others` end where the morning has cut them. */
export function refilledFromThePast(series: Series, others: () => readonly Series[], caveats: Caveat[]): Series {
  const last = lastDay(series);
  const usesLaterValues = (mark: Filled): boolean =>
    FITTED.test(mark.method) || (BRIDGED.test(mark.method) && mark.last >= last);
  const lookAheadFills = series.filled?.filter(usesLaterValues) ?? [];
  if (lookAheadFills.length === 0) return series;

  const all = others();
  const observed = asObserved(series);
  const estimates = new Map(
    [...new Set(lookAheadFills.map(({ method }) => method))].map((method) => [
      method,
      FITTED.test(method) ? refits(method, all).map((each) => refitted(observed, each, all)) : [],
    ]),
  );
  let count = 0;
  const members = series.members.map((given, member) => {
    const values = given.slice();
    for (const mark of marksOfMember(lookAheadFills, member).toSorted((a, b) => a.first - b.first)) {
      const [from, to] = markedSteps(series, mark);
      const candidates = estimates.get(mark.method)?.map((each) => valuesBetween(each, member, mark.first, mark.last));
      for (let step = from; step < to; step++, count++)
        values[step] = candidates?.map((each) => each[step - from]).find(Number.isFinite) ?? values[step - 1] ?? NaN;
    }
    return values;
  });
  caveats.push({
    topic: `refilled ${series.name}`,
    text: `In “${series.name}”, ${plural(count, 'value')} had been filled in with the help of later ones. Only earlier values are used for that: a mean or a regression is fitted again, and an interpolation holds the last value.`,
    size: count,
  });
  return { ...series, members };
}
