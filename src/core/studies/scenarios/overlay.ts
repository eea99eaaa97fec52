/** Scenarios drawn over one another, or as their differences from the first. */
import type { OnProgress } from '../../base/protocol.ts';
import { placeAmong, type AnySeries } from '../../base/series.ts';
import { instantAtPosition, isUnderADay, type Position, type TimeZone } from '../../base/time.ts';
import { isInstantaneous, VARIABLES, type Model, type Variable } from '../../engine/model.ts';
import { attemptRun, compileView, currentParameters, thinTogether, type RunView } from '../../engine/runs.ts';
import { knownProbe } from '../../engine/simulation.ts';
import { succeeded } from './report.ts';

const OVERLAID: readonly Variable[] = ['level', 'storage', 'outflow', 'delivered', 'power'];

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
    const [first, end] = [placeAmong(own, edges[index]), placeAmong(own, edges[index + 1])];
    if (!values || own[first] !== edges[index] || own[end] !== edges[index + 1]) return NaN;
    if (end - first > 1 && !isUnderADay(step)) return NaN;
    if (end - first === 1 || isInstantaneous(VARIABLES[variable].quantity)) return values[end - 1];
    let total = 0;
    for (let at = first; at < end; at++) total += values[at] * lengthOf(at, at + 1);
    return total / lengthOf(first, end);
  });
}

/** One run less another. Steps under a day are taken together into the other run's, where those are longer. */
export function differenceOfRuns(run: Run, base: Run, zone: TimeZone): Run {
  const isFiner = isUnderADay(run.step) && (!isUnderADay(base.step) || run.step.minutes < base.step.minutes);
  const { step, edges } = isFiner ? base : run;
  const traces = OVERLAID.filter((variable) => run.traces.has(variable)).map((variable) => {
    const subtracted = overSteps(base, edges, variable, zone);
    const values = overSteps(run, edges, variable, zone).map((value, at) => value - subtracted[at]);
    return [variable, { values }] as const;
  });
  return { step, edges, traces: new Map(traces) };
}

/** Each view with only what an overlay draws. As differences, the first has nothing. */
export function overlaidViews(views: readonly RunView[], asDifferences: boolean, zone: TimeZone): RunView[] {
  return views.map((view, index) => {
    const plain = { ...view, fillings: [], parts: undefined, governing: undefined };
    if (!asDifferences)
      return { ...plain, traces: new Map([...view.traces].filter(([variable]) => OVERLAID.includes(variable))) };
    const drawn = index === 0 ? { traces: new Map() } : differenceOfRuns(view, views[0], zone);
    return { ...plain, ...drawn, observed: new Map(), zones: [] };
  });
}

export interface OverlayRequest {
  readonly scenarios: readonly string[];
  readonly element?: string;
  readonly asDifferences: boolean;
  readonly zoom?: readonly [Position, Position];
}

/** Every step of the last overlay, since a zoom asks again for the same runs. */
let last: { model: Model; stored: readonly AnySeries[]; asked: string; views: RunView[] } | undefined;

/** For runs too long to send whole. Differences are taken at every step, and only then thinned. */
export function thinnedOverlay(
  model: Model,
  stored: readonly AnySeries[],
  { scenarios, element, asDifferences, zoom }: OverlayRequest,
  onProgress?: OnProgress,
): RunView[] {
  const asked = JSON.stringify([scenarios, element, asDifferences]);
  if (last?.model !== model || last.stored !== stored || last.asked !== asked) {
    last = undefined;
    const views = scenarios.map((scenario, index) =>
      succeeded(
        scenario,
        attemptRun(model, stored, { scenario }, (prepared, series) => {
          const draw = compileView(prepared, series, element, knownProbe(0));
          return draw(currentParameters(prepared.model), (done) => onProgress?.((index + done) / scenarios.length))
            .view;
        }),
      ),
    );
    last = { model, stored, asked, views: overlaidViews(views, asDifferences, model.timeZone) };
  }
  return thinTogether(last.views, zoom);
}
