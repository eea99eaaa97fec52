import { instantAtPosition, isUnderADay, type TimeZone } from '../../../core/base/time.ts';
import { isInstantaneous, VARIABLES, type Variable } from '../../../core/engine/model.ts';
import type { RunView } from '../../../core/engine/runs.ts';
import { stepAt, type TimeLine } from '../../ui/charts/time-lines.ts';

type Run = Pick<RunView, 'step' | 'edges' | 'traces'>;

/** A run's values over other steps. NaN where its own steps do not make one up exactly. */
function overSteps(
  { step, edges: own, traces }: Run,
  edges: Float64Array,
  variable: Variable,
  zone: TimeZone,
): Float64Array {
  const values = traces.get(variable)?.values;
  const lengthOf = (from: number, to: number): number =>
    instantAtPosition(own[to], zone) - instantAtPosition(own[from], zone);
  return new Float64Array(edges.length - 1).map((_, index) => {
    const [first, end] = [stepAt(own, edges[index]), stepAt(own, edges[index + 1])];
    if (!values || own[first] !== edges[index] || own[end] !== edges[index + 1]) return NaN;
    if (end - first > 1 && !isUnderADay(step)) return NaN;
    if (end - first === 1 || isInstantaneous(VARIABLES[variable].quantity)) return values[end - 1];
    let total = 0;
    for (let at = first; at < end; at++) total += values[at] * lengthOf(at, at + 1);
    return total / lengthOf(first, end);
  });
}

/** One run less another. Steps under a day are taken together into the other run's, where those are longer. */
export function differenceLine(
  run: Run,
  base: Run,
  variable: Variable,
  zone: TimeZone,
): Pick<TimeLine, 'edges'> & { values: Float64Array } {
  const isFiner = isUnderADay(run.step) && (!isUnderADay(base.step) || run.step.minutes < base.step.minutes);
  const { edges } = isFiner ? base : run;
  const subtracted = overSteps(base, edges, variable, zone);
  return { edges, values: overSteps(run, edges, variable, zone).map((value, step) => value - subtracted[step]) };
}
